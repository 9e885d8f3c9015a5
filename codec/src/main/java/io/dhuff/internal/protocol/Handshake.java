package io.dhuff.internal.protocol;

import io.dhuff.internal.proto.Choice;
import io.dhuff.internal.proto.Control;
import io.dhuff.internal.proto.Welcome;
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
abstract sealed class Handshake permits ClientHandshake, ServerHandshake {
    final Config config;
    final Wire wire;
    final Outbox outbox;
    private final Consumer<Agreement> agreed;

    PeerCodebooks.@Nullable Lease lease;
    int maxControlBytes = Limits.SMALL_CONTROL_BYTES;

    private Control.KindCase awaited = Control.KindCase.KIND_NOT_SET;
    private Consumer<Control> next = control -> {};

    Handshake(Config config, Wire wire, Outbox outbox, Consumer<Agreement> agreed) {
        this.config = config;
        this.wire = wire;
        this.outbox = outbox;
        this.agreed = agreed;
    }

    abstract void start();

    final void receive(Control control) {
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

    final void agree(Peer peer, Welcome welcome, Agreement.Codes codes) {
        boolean server = config.server();
        CodeInUse fromServer = CodeInUse.chosen(
                server ? codes.sending() : codes.receiving(), welcome.getServerSends(), Choice.Owner.SERVER);
        CodeInUse fromClient = CodeInUse.chosen(
                server ? codes.receiving() : codes.sending(), welcome.getClientSends(), Choice.Owner.CLIENT);
        agreed.accept(new Agreement(
                peer, checksums(peer), server ? fromServer : fromClient, server ? fromClient : fromServer));
    }
}
