package io.dhuff.internal.handshake;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.carrier.Wire;
import io.dhuff.internal.coding.CodeFamily;
import io.dhuff.internal.history.HistoryCode;
import io.dhuff.internal.proto.Choice;
import io.dhuff.internal.proto.Choice.Obstacle;
import io.dhuff.internal.proto.Choice.Owner;
import io.dhuff.internal.proto.CodebookSummary;
import io.dhuff.internal.proto.Control;
import io.dhuff.internal.proto.Finished;
import io.dhuff.internal.proto.Hello;
import io.dhuff.internal.proto.Welcome;
import io.dhuff.internal.protocol.ArityList;
import io.dhuff.internal.protocol.Config;
import io.dhuff.internal.protocol.HistoryPolicy;
import io.dhuff.internal.protocol.Limits;
import io.dhuff.internal.protocol.LocalCodebook;
import io.dhuff.internal.protocol.Outbox;
import io.dhuff.internal.protocol.Peer;
import io.dhuff.internal.protocol.PeerCodebooks;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The server decides the terms. Each side sends with its own codebook if the other holds it or may be given it; else
 * with the other's, on the same condition; else with the built-in one.
 */
final class ServerHandshake extends Handshake {
    // The variants of the two codebooks that were last considered. Of Hello only this is kept: parsed, one that is
    // full of ranges takes many times its size.
    private @Nullable LocalCodebook own;
    private CodebookSummary clientsSummary = CodebookSummary.getDefaultInstance();

    /** The client's codebook, once this side holds it. */
    private @Nullable CodeFamily clients;

    ServerHandshake(Config config, Wire wire, Outbox outbox) {
        super(config, wire, outbox);
    }

    @Override
    protected void begin() {
        await(Control.KindCase.HELLO, control -> greeted(control.getHello()));
    }

    private void greeted(Hello hello) {
        Peer peer = Peer.of(hello.getSettings());
        ArityList offered = ArityList.fromRanges(hello.getSettings().getAritiesList());
        ArityList common = offered.commonWith(config.arities());
        if (common.isEmpty()) {
            throw new DhuffException(
                    ErrorCode.NO_COMMON_ARITY,
                    "no common arity: offered %s; accepted %s".formatted(offered, config.arities()));
        }
        Welcome welcome = decide(hello, peer, common.first());
        if (welcome.getWantsCodebook()) {
            sendWelcome(welcome, peer, common);
            maxControlBytes += clientsSummary.getPackedBytes();
            await(Control.KindCase.FINISHED, control -> unpack(control.getFinished(), peer, welcome));
            return;
        }
        prepare(welcome, codes -> {
            sendWelcome(welcome.toBuilder().setDigests(codes.digests(true)).build(), peer, common);
            await(Control.KindCase.FINISHED, control -> {
                codes.check(control.getFinished().getDigests(), true);
                agree(peer, amended(welcome, control.getFinished()), codes);
            });
        });
    }

    private Welcome decide(Hello hello, Peer peer, int arity) {
        HistoryPolicy history = config.history();
        Welcome.Builder welcome = Welcome.newBuilder()
                .setSettings(config.toSettings())
                .setArity(arity)
                .setServerHistoryBytes(
                        lesser(history.sendBytes(), hello.getSettings().getMaxHistoryBytes()));
        int clientHistory = lesser(history.acceptBytes(), hello.getHistoryBytes());
        if (clientHistory > 0 && historyShare.cover(clientHistory, false)) {
            welcome.setClientHistoryBytes(clientHistory);
        }
        Obstacle toOurs = chooseOwn(hello, peer, welcome);
        Obstacle toTheirs = chooseClients(hello, welcome);
        boolean ours = toOurs == Obstacle.NO_OBSTACLE;
        boolean theirs = toTheirs == Obstacle.NO_OBSTACLE;
        welcome.setServerSends(choice(ours ? Owner.SERVER : theirs ? Owner.CLIENT : Owner.BUILT_IN, toOurs, hello))
                .setClientSends(choice(theirs ? Owner.CLIENT : ours ? Owner.SERVER : Owner.BUILT_IN, toTheirs, hello))
                .setWantsCodebook(theirs && clients == null);
        // Codes that adapt need more room, and only now is it known whether they will.
        if (welcome.getClientHistoryBytes() > 0
                && !historyShare.cover(clientHistory, adapts(welcome.getClientSends()))) {
            historyShare.release();
            welcome.clearClientHistoryBytes();
        }
        return welcome.build();
    }

    private boolean adapts(Choice choice) {
        return choice.getOwner() == Owner.CLIENT
                ? LocalCodebook.isBuiltIn(clientsSummary.getHash())
                : HistoryCode.adapts(resolve(choice).alphabet());
    }

    /** With history it tries the variant with the weights for that, and then the other. So does {@link #chooseClients}. */
    private Obstacle chooseOwn(Hello hello, Peer peer, Welcome.Builder welcome) {
        LocalCodebook codebook = config.codebook();
        if (codebook == null) {
            return Obstacle.HAS_NONE;
        }
        Obstacle obstacle = offerOwn(codebook.variant(hasHistory(welcome)), hello, peer, welcome);
        return obstacle == Obstacle.NO_OBSTACLE ? obstacle : offerOwn(codebook.variant(false), hello, peer, welcome);
    }

    /** Puts the server's codebook into {@code welcome} if the client lacks it and may be given it. */
    private Obstacle offerOwn(LocalCodebook variant, Hello hello, Peer peer, Welcome.Builder welcome) {
        own = variant;
        if (variant.hash().equals(hello.getCodebook().getHash())
                || variant.hash().equals(hello.getCodebookWithHistory().getHash())
                || hello.getCachedHashesList().contains(variant.hash())) {
            return Obstacle.NO_OBSTACLE;
        }
        Obstacle obstacle = obstacleToGiving(
                variant.announcement(config.sharesCodebooks()), peer.acceptsCodebooks(), peer.limits());
        if (obstacle == Obstacle.NO_OBSTACLE) {
            welcome.setCodebook(variant.packed());
        }
        return obstacle;
    }

    private Obstacle chooseClients(Hello hello, Welcome.Builder welcome) {
        if (!hello.hasCodebook()) {
            return Obstacle.HAS_NONE;
        }
        boolean withWeights = hasHistory(welcome)
                && hello.hasCodebookWithHistory()
                && acquireClients(hello.getCodebookWithHistory(), welcome) == Obstacle.NO_OBSTACLE;
        return withWeights ? Obstacle.NO_OBSTACLE : acquireClients(hello.getCodebook(), welcome);
    }

    /** Finds the client's codebook, or else reserves room for it. */
    private Obstacle acquireClients(CodebookSummary summary, Welcome.Builder welcome) {
        clientsSummary = summary;
        LocalCodebook codebook = config.codebook();
        LocalCodebook same = codebook == null ? null : codebook.withHash(summary.getHash());
        if (same != null) {
            clients = same.family();
            return Obstacle.NO_OBSTACLE;
        }
        lease = config.peerCodebooks().find(summary.getHash(), welcome.getArity());
        if (lease == null) {
            Obstacle obstacle = obstacleToGiving(summary, config.acceptsCodebooks(), config.limits());
            if (obstacle != Obstacle.NO_OBSTACLE) {
                return obstacle;
            }
            lease = config.peerCodebooks().reserve(summary);
        }
        if (lease != null && hasHistory(welcome)) {
            lease = lease.withHistoryTables(summary.getPhrases());
        }
        clients = lease == null ? null : lease.family();
        return lease == null ? Obstacle.NO_ROOM : Obstacle.NO_OBSTACLE;
    }

    private static Obstacle obstacleToGiving(CodebookSummary codebook, boolean accepted, Limits limits) {
        if (codebook.getPackedBytes() == 0) {
            return Obstacle.NOT_SHARED;
        }
        if (!accepted) {
            return Obstacle.NOT_ACCEPTED;
        }
        return limits.admit(codebook) ? Obstacle.NO_OBSTACLE : Obstacle.TOO_LARGE;
    }

    private Choice choice(Owner owner, Obstacle obstacle, Hello hello) {
        Choice.Builder choice = Choice.newBuilder().setOwner(owner).setObstacle(obstacle);
        if (owner == Owner.SERVER) {
            choice.setHash(Objects.requireNonNull(own).hash());
        } else if (owner == Owner.CLIENT && !clientsSummary.equals(hello.getCodebook())) {
            choice.setHash(clientsSummary.getHash());
        }
        return choice.build();
    }

    private static Welcome amended(Welcome welcome, Finished finished) {
        return finished.getRefusesHistory()
                ? welcome.toBuilder().clearServerHistoryBytes().build()
                : welcome;
    }

    private void sendWelcome(Welcome welcome, Peer peer, ArityList common) {
        outbox.send(Control.newBuilder().setWelcome(welcome));
        wire.agree(common, checksums(peer));
    }

    private void unpack(Finished finished, Peer peer, Welcome welcome) {
        outbox.offload(() -> PeerCodebooks.unpack(finished.getCodebook(), null, clientsSummary), family -> {
            clients = Objects.requireNonNull(lease).fill(family, welcome.getArity(), true);
            prepare(welcome, codes -> {
                codes.check(finished.getDigests(), true);
                outbox.send(
                        Control.newBuilder().setFinished(Finished.newBuilder().setDigests(codes.digests(true))));
                agree(peer, amended(welcome, finished), codes);
            });
        });
    }

    private void prepare(Welcome welcome, Consumer<CodePair> next) {
        CodePair.prepare(
                resolve(welcome.getServerSends()), resolve(welcome.getClientSends()), welcome, true, outbox, next);
    }

    private CodeFamily resolve(Choice choice) {
        return switch (choice.getOwner()) {
            case SERVER -> Objects.requireNonNull(own).family();
            case CLIENT -> Objects.requireNonNull(clients);
            case BUILT_IN, UNRECOGNIZED -> LocalCodebook.builtIn();
        };
    }
}
