package io.dhuff.internal.handshake;

import com.google.protobuf.ByteString;
import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.carrier.Wire;
import io.dhuff.internal.coding.CodeFamily;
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
            // Only this is kept: parsed, a hello full of ranges takes many times its size.
            CodebookSummary summary = hello.getCodebook();
            maxControlBytes += summary.getPackedBytes();
            await(Control.KindCase.FINISHED, control -> unpack(control.getFinished(), summary, peer, welcome));
            return;
        }
        prepare(welcome, codes -> {
            sendWelcome(welcome.toBuilder().setDigests(codes.digests(true)).build(), peer, common);
            await(Control.KindCase.FINISHED, control -> {
                codes.check(control.getFinished().getDigests(), true);
                agree(peer, welcome, codes);
            });
        });
    }

    private Welcome decide(Hello hello, Peer peer, int arity) {
        Welcome.Builder welcome =
                Welcome.newBuilder().setSettings(config.toSettings()).setArity(arity);
        Obstacle toOurs = offerOwn(hello, peer, welcome);
        Obstacle toTheirs = acquireClients(hello, arity);
        boolean ours = toOurs == Obstacle.NO_OBSTACLE;
        boolean theirs = toTheirs == Obstacle.NO_OBSTACLE;
        return welcome.setServerSends(choice(ours ? Owner.SERVER : theirs ? Owner.CLIENT : Owner.BUILT_IN, toOurs))
                .setClientSends(choice(theirs ? Owner.CLIENT : ours ? Owner.SERVER : Owner.BUILT_IN, toTheirs))
                .setWantsCodebook(theirs && clients == null)
                .build();
    }

    /** Puts the server's codebook into {@code welcome} if the client lacks it and may be given it. */
    private Obstacle offerOwn(Hello hello, Peer peer, Welcome.Builder welcome) {
        LocalCodebook own = config.codebook();
        if (own == null) {
            return Obstacle.HAS_NONE;
        }
        if (own.hash().equals(hello.getCodebook().getHash())
                || hello.getCachedHashesList().contains(own.hash())) {
            return Obstacle.NO_OBSTACLE;
        }
        ByteString packed = config.sharesCodebooks() ? own.packed() : ByteString.EMPTY;
        Obstacle obstacle = obstacleToGiving(own.summary(packed), peer.acceptsCodebooks(), peer.limits());
        if (obstacle == Obstacle.NO_OBSTACLE) {
            welcome.setCodebook(packed);
        }
        return obstacle;
    }

    /** Finds the client's codebook, or else reserves room for it. */
    private Obstacle acquireClients(Hello hello, int arity) {
        if (!hello.hasCodebook()) {
            return Obstacle.HAS_NONE;
        }
        CodebookSummary summary = hello.getCodebook();
        LocalCodebook own = config.codebook();
        if (own != null && own.hash().equals(summary.getHash())) {
            clients = own.family();
            return Obstacle.NO_OBSTACLE;
        }
        lease = config.peerCodebooks().find(summary.getHash(), arity);
        if (lease != null) {
            clients = lease.family();
            return Obstacle.NO_OBSTACLE;
        }
        Obstacle obstacle = obstacleToGiving(summary, config.acceptsCodebooks(), config.limits());
        if (obstacle != Obstacle.NO_OBSTACLE) {
            return obstacle;
        }
        lease = config.peerCodebooks().reserve(summary);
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

    private Choice choice(Owner owner, Obstacle obstacle) {
        LocalCodebook own = config.codebook();
        return Choice.newBuilder()
                .setOwner(owner)
                .setHash(own != null && owner == Owner.SERVER ? own.hash() : ByteString.EMPTY)
                .setObstacle(obstacle)
                .build();
    }

    private void sendWelcome(Welcome welcome, Peer peer, ArityList common) {
        outbox.send(Control.newBuilder().setWelcome(welcome));
        wire.agree(common, checksums(peer));
    }

    private void unpack(Finished finished, CodebookSummary summary, Peer peer, Welcome welcome) {
        outbox.offload(() -> PeerCodebooks.unpack(finished.getCodebook(), null, summary), family -> {
            clients = Objects.requireNonNull(lease).fill(family, welcome.getArity(), true);
            prepare(welcome, codes -> {
                codes.check(finished.getDigests(), true);
                outbox.send(
                        Control.newBuilder().setFinished(Finished.newBuilder().setDigests(codes.digests(true))));
                agree(peer, welcome, codes);
            });
        });
    }

    private void prepare(Welcome welcome, Consumer<CodePair> next) {
        CodePair.prepare(
                resolve(welcome.getServerSends()), resolve(welcome.getClientSends()), welcome.getArity(), outbox, next);
    }

    private CodeFamily resolve(Choice choice) {
        return switch (choice.getOwner()) {
            case SERVER -> Objects.requireNonNull(config.codebook()).family();
            case CLIENT -> Objects.requireNonNull(clients);
            case BUILT_IN, UNRECOGNIZED -> LocalCodebook.builtIn();
        };
    }
}
