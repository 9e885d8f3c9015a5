package io.dhuff.internal.handshake;

import io.dhuff.internal.carrier.Wire;
import io.dhuff.internal.proto.Choice;
import io.dhuff.internal.proto.Control;
import io.dhuff.internal.proto.Welcome;
import io.dhuff.internal.proto.WelcomeOrBuilder;
import io.dhuff.internal.protocol.Agreement;
import io.dhuff.internal.protocol.CodeInUse;
import io.dhuff.internal.protocol.Config;
import io.dhuff.internal.protocol.Faults;
import io.dhuff.internal.protocol.HistoryBudget;
import io.dhuff.internal.protocol.Limits;
import io.dhuff.internal.protocol.Outbox;
import io.dhuff.internal.protocol.Peer;
import io.dhuff.internal.protocol.PeerCodebooks;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One side's part in the handshake.
 *
 * <pre>
 * client                               server
 * Hello     ------------------------>
 *           <------------------------  Welcome, with its codebook if the client needs it
 * Finished, with its codebook if wanted ->
 *           <------------------------  Finished, only if that codebook was wanted
 * </pre>
 *
 * A side builds its tables while the other waits for its turn, so messages never pile up behind a build.
 */
public abstract sealed class Handshake permits ClientHandshake, ServerHandshake {
    final Config config;
    final Wire wire;
    final Outbox outbox;
    final HistoryBudget.Share historyShare;

    PeerCodebooks.@Nullable Lease lease;
    int maxControlBytes = Limits.SMALL_CONTROL_BYTES;

    private Control.KindCase awaited = Control.KindCase.KIND_NOT_SET;
    private Consumer<Control> next = control -> {};
    private @Nullable Agreement agreement;

    Handshake(Config config, Wire wire, Outbox outbox) {
        historyShare = config.history().budget().newShare();
        this.config = config;
        this.wire = wire;
        this.outbox = outbox;
    }

    /** Starts this side's part. A client speaks at once. */
    public static Handshake start(Config config, Wire wire, Outbox outbox) {
        Handshake handshake =
                config.server() ? new ServerHandshake(config, wire, outbox) : new ClientHandshake(config, wire, outbox);
        handshake.begin();
        return handshake;
    }

    protected abstract void begin();

    /** The outcome, once this side's part is over. */
    public final @Nullable Agreement agreement() {
        return agreement;
    }

    /** The room that the peer's codebook takes, if any. Whoever drops the handshake must see to its release. */
    public final PeerCodebooks.@Nullable Lease lease() {
        return lease;
    }

    /** The same for the room that the peer's history takes. */
    public final HistoryBudget.Share historyShare() {
        return historyShare;
    }

    /** The most bytes that the next control frame may have. */
    public final int maxControlBytes() {
        return maxControlBytes;
    }

    public final void receive(Control control) {
        if (control.getKindCase() != awaited) {
            throw Faults.outOfTurn(control);
        }
        awaited = Control.KindCase.KIND_NOT_SET;
        maxControlBytes = Limits.SMALL_CONTROL_BYTES;
        next.accept(control);
    }

    final void await(Control.KindCase kind, Consumer<Control> then) {
        awaited = kind;
        next = then;
    }

    final boolean checksums(Peer peer) {
        return config.wantsChecksums() || peer.wantsChecksums();
    }

    static boolean hasHistory(WelcomeOrBuilder welcome) {
        return welcome.getServerHistoryBytes() != 0 || welcome.getClientHistoryBytes() != 0;
    }

    /** The lesser of our own limit and the peer's, which is unsigned. */
    static int lesser(int ours, int theirs) {
        return (int) Math.min(ours, Integer.toUnsignedLong(theirs));
    }

    final void agree(Peer peer, Welcome welcome, CodePair codes) {
        boolean server = config.server();
        CodeInUse fromServer = CodeInUse.chosen(
                server ? codes.sending() : codes.receiving(),
                welcome.getServerSends(),
                Choice.Owner.SERVER,
                welcome.getServerHistoryBytes());
        CodeInUse fromClient = CodeInUse.chosen(
                server ? codes.receiving() : codes.sending(),
                welcome.getClientSends(),
                Choice.Owner.CLIENT,
                welcome.getClientHistoryBytes());
        agreement = new Agreement(
                peer, checksums(peer), server ? fromServer : fromClient, server ? fromClient : fromServer);
    }
}
