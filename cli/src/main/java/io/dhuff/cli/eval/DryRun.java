package io.dhuff.cli.eval;

import io.dhuff.codebook.Codebook;
import io.dhuff.netty.DhuffContext;
import io.dhuff.netty.DhuffHandler;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** A connection in memory and in virtual time, which counts what its sender writes after the handshake. */
final class DryRun implements AutoCloseable {
    private final EmbeddedChannel sender = new EmbeddedChannel();
    private final EmbeddedChannel receiver = new EmbeddedChannel();
    private final DhuffHandler handler;
    private final long handshakeBytes;

    /** After the handshake only a sender that learns needs answers, so the others are spared the decoding. */
    private boolean delivers = true;

    DryRun(Mode mode, Codebook codebook, int arity) {
        DhuffContext.Builder client = DhuffContext.forClient().arities(arity).executor(Runnable::run);
        DhuffContext.Builder server = DhuffContext.forServer().arities(arity).executor(Runnable::run);
        if (mode.trained()) {
            client.codebook(codebook);
            server.codebook(codebook);
        }
        handler = client.history(mode.historyBytes())
                .learn(mode.learns())
                .pauseWhileLearning(mode.learns())
                .build()
                .newHandler();
        sender.freezeTime();
        receiver.freezeTime();
        sender.pipeline().addLast(handler);
        receiver.pipeline().addLast(server.build().newHandler());
        await(handler.handshakeFuture());
        handshakeBytes = handler.sent().wireBytes();
        delivers = mode.learns();
    }

    void send(byte[] message) {
        await(sender.writeAndFlush(Unpooled.wrappedBuffer(message)));
    }

    long wireBytes() {
        return handler.sent().wireBytes() - handshakeBytes;
    }

    private void await(Future<?> step) {
        while (exchange() || !step.isDone()) {
            if (!step.isDone()) {
                // The receiver may be holding back its answer to an offer.
                receiver.advanceTimeBy(10, TimeUnit.MILLISECONDS);
                receiver.runPendingTasks();
                sender.runPendingTasks();
            }
        }
        if (!step.isSuccess()) {
            throw new IllegalStateException("a connection in memory failed: " + step.cause(), step.cause());
        }
    }

    /** Returns whether anything passed. */
    private boolean exchange() {
        if (!delivers) {
            sender.releaseOutbound();
            return false;
        }
        boolean forth = pass(sender, receiver);
        receiver.releaseInbound();
        return pass(receiver, sender) || forth;
    }

    private static boolean pass(EmbeddedChannel from, EmbeddedChannel to) {
        boolean any = false;
        for (ByteBuf bytes = from.readOutbound(); bytes != null; bytes = from.readOutbound()) {
            to.writeInbound(bytes);
            any = true;
        }
        return any;
    }

    @Override
    public void close() {
        sender.finishAndReleaseAll();
        receiver.finishAndReleaseAll();
    }
}
