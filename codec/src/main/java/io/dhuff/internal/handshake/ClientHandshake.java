package io.dhuff.internal.handshake;

import com.google.protobuf.ByteString;
import io.dhuff.internal.carrier.Wire;
import io.dhuff.internal.coding.CodeFamily;
import io.dhuff.internal.history.HistoryCode;
import io.dhuff.internal.proto.Choice;
import io.dhuff.internal.proto.Control;
import io.dhuff.internal.proto.Finished;
import io.dhuff.internal.proto.Hello;
import io.dhuff.internal.proto.Welcome;
import io.dhuff.internal.protocol.ArityList;
import io.dhuff.internal.protocol.Config;
import io.dhuff.internal.protocol.Faults;
import io.dhuff.internal.protocol.HistoryPolicy;
import io.dhuff.internal.protocol.Limits;
import io.dhuff.internal.protocol.LocalCodebook;
import io.dhuff.internal.protocol.Outbox;
import io.dhuff.internal.protocol.Peer;
import io.dhuff.internal.protocol.PeerCodebooks;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The client says what it has, and checks the terms that the server decides. */
final class ClientHandshake extends Handshake {
    /** Each adds 34 bytes to Hello. */
    private static final int MAX_CACHED_HASHES = 4;

    /** Held here, since the cache may drop them before the server answers. */
    private final Map<ByteString, CodeFamily> cached;

    ClientHandshake(Config config, Wire wire, Outbox outbox) {
        super(config, wire, outbox);
        cached = config.peerCodebooks().recent(MAX_CACHED_HASHES);
    }

    @Override
    protected void begin() {
        Hello.Builder hello =
                Hello.newBuilder().setSettings(config.toSettings()).addAllCachedHashes(cached.keySet());
        LocalCodebook own = config.codebook();
        if (own != null) {
            hello.setCodebook(own.variant(false).announcement(config.sharesCodebooks()));
        }
        HistoryPolicy history = config.history();
        hello.setHistoryBytes(history.sendBytes());
        if (own != null && own.hasHistoryWeights() && (history.sendBytes() > 0 || history.acceptBytes() > 0)) {
            hello.setCodebookWithHistory(own.announcement(config.sharesCodebooks()));
        }
        outbox.send(Control.newBuilder().setHello(hello));
        if (config.acceptsCodebooks()) {
            maxControlBytes = config.limits().controlBytes();
        }
        await(Control.KindCase.WELCOME, control -> welcomed(control.getWelcome()));
    }

    private void welcomed(Welcome welcome) {
        Peer peer = Peer.of(welcome.getSettings());
        ArityList common = config.arities()
                .commonWith(ArityList.fromRanges(welcome.getSettings().getAritiesList()));
        wire.agree(common.isEmpty() ? config.arities() : common, checksums(peer));
        if (!common.contains(welcome.getArity())) {
            throw Faults.violation("the server chose arity %d; both sides allow %s"
                    .formatted(Integer.toUnsignedLong(welcome.getArity()), common));
        }
        if (welcome.getWantsCodebook() && (config.codebook() == null || !config.sharesCodebooks())) {
            throw Faults.violation("the server asks for a codebook that was not offered");
        }
        checkHistory(welcome.getClientHistoryBytes(), config.history().sendBytes());
        checkHistory(welcome.getServerHistoryBytes(), config.history().acceptBytes());
        ByteString hash = hashOf(Choice.Owner.SERVER, welcome);
        if (welcome.getCodebook().isEmpty()) {
            prepare(peer, welcome, held(hash));
        } else if (config.acceptsCodebooks()) {
            Limits limits = config.limits();
            outbox.offload(
                    () -> PeerCodebooks.unpack(
                            welcome.getCodebook(), null, hash, limits.phrases(), limits.phraseBytes()),
                    family -> prepare(peer, welcome, keep(family, welcome)));
        } else {
            throw Faults.violation("the server sent a codebook, though this side accepts none");
        }
    }

    private static void checkHistory(int chosen, int most) {
        if (lesser(most, chosen) != chosen) {
            throw Faults.violation("the server chose a history of %d bytes; the limit is %d"
                    .formatted(Integer.toUnsignedLong(chosen), most));
        }
    }

    /** The variant of this side's codebook that the server means. */
    private @Nullable LocalCodebook own(Welcome welcome) {
        LocalCodebook own = config.codebook();
        return own == null ? null : own.variant(own.hash().equals(hashOf(Choice.Owner.CLIENT, welcome)));
    }

    private static ByteString hashOf(Choice.Owner owner, Welcome welcome) {
        Choice choice = welcome.getServerSends();
        return (choice.getOwner() == owner ? choice : welcome.getClientSends()).getHash();
    }

    private @Nullable CodeFamily held(ByteString hash) {
        LocalCodebook own = config.codebook();
        LocalCodebook same = own == null ? null : own.withHash(hash);
        return same != null ? same.family() : cached.get(hash);
    }

    /** A client chose its server, so with no room it still uses the codebook, and only does not cache it. */
    private CodeFamily keep(CodeFamily family, Welcome welcome) {
        lease = config.peerCodebooks().keep(family, welcome.getArity());
        if (lease != null && hasHistory(welcome)) {
            lease = lease.withHistoryTables(family.alphabet().phraseCount());
        }
        CodeFamily shared = lease == null ? null : lease.family();
        return shared == null ? family : shared;
    }

    private void prepare(Peer peer, Welcome welcome, @Nullable CodeFamily servers) {
        CodeFamily sending = resolve(welcome.getClientSends(), own(welcome), servers);
        CodeFamily receiving = resolve(welcome.getServerSends(), own(welcome), servers);
        boolean refuses = welcome.getServerHistoryBytes() > 0
                && !historyShare.cover(welcome.getServerHistoryBytes(), HistoryCode.adapts(receiving.alphabet()));
        Welcome terms = refuses ? welcome.toBuilder().clearServerHistoryBytes().build() : welcome;
        CodePair.prepare(sending, receiving, terms, false, outbox, codes -> finish(peer, terms, codes, refuses));
    }

    private static CodeFamily resolve(Choice choice, @Nullable LocalCodebook own, @Nullable CodeFamily servers) {
        CodeFamily family = switch (choice.getOwner()) {
            case BUILT_IN -> LocalCodebook.builtIn();
            case CLIENT -> own == null ? null : own.family();
            case SERVER -> servers;
            case UNRECOGNIZED -> null;
        };
        if (family == null) {
            throw Faults.violation("the server chose a codebook that this side does not hold");
        }
        return family;
    }

    private void finish(Peer peer, Welcome welcome, CodePair codes, boolean refusesHistory) {
        Finished.Builder finished =
                Finished.newBuilder().setDigests(codes.digests(false)).setRefusesHistory(refusesHistory);
        LocalCodebook own = own(welcome);
        if (own != null && welcome.getWantsCodebook()) {
            outbox.send(Control.newBuilder().setFinished(finished.setCodebook(own.packed())));
            await(Control.KindCase.FINISHED, control -> {
                codes.check(control.getFinished().getDigests(), false);
                agree(peer, welcome, codes);
            });
        } else {
            codes.check(welcome.getDigests(), false);
            outbox.send(Control.newBuilder().setFinished(finished));
            agree(peer, welcome, codes);
        }
    }
}
