package io.dhuff.cli.transfer;

import io.dhuff.cli.io.MessageWriter;
import io.dhuff.cli.io.Split;
import io.dhuff.messaging.DhuffConnection;
import io.netty.util.AttributeKey;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Writes connections' messages to standard output on a thread of its own, since that can block.
 *
 * <p>A connection is paused from when it hands over a batch until the batch is flushed. So nothing is confirmed early,
 * a blocked output holds one batch for each connection, and the event loops stay free for heartbeats.
 */
final class Output implements AutoCloseable {
    private static final AttributeKey<Lane> LANE = AttributeKey.valueOf(Output.class, "lane");
    private static final int BATCH_BYTES = 256 << 10;
    private static final int OVERHEAD_BYTES = 32;

    /** A client that has left cannot be paused, so its last messages wait here; up to this much over all clients. */
    private static final long MAX_WAITING_BYTES =
            Math.min(128 << 20, Runtime.getRuntime().maxMemory() / 3);

    private final MessageWriter writer;
    private final boolean takeTurns;
    private final ExecutorService thread =
            Executors.newSingleThreadExecutor(new DefaultThreadFactory("dhuff-output", true));
    private final AtomicLong waitingBytes = new AtomicLong();
    private final CompletableFuture<Void> broken = new CompletableFuture<>();
    private CompletableFuture<Void> lastTurn = CompletableFuture.completedFuture(null);

    /** With {@code takeTurns}, a connection has the output from its first byte to its close, and others wait. */
    Output(OutputStream out, Split split, boolean takeTurns) {
        writer = new MessageWriter(out, split);
        this.takeTurns = takeTurns;
    }

    /** Fails when a write does. It never succeeds. */
    CompletableFuture<Void> broken() {
        return broken;
    }

    void add(DhuffConnection connection, byte[] message) {
        Lane lane = connection.channel().attr(LANE).get();
        if (lane == null) {
            lane = new Lane();
            connection.channel().attr(LANE).set(lane);
            if (takeTurns) {
                lane.written = nextTurn(lane.finished);
            }
        }
        lane.batch.add(message);
        lane.batchBytes += message.length + OVERHEAD_BYTES;
        if (lane.batchBytes >= BATCH_BYTES) {
            flush(connection);
        }
    }

    private synchronized CompletableFuture<Void> nextTurn(CompletableFuture<Void> finished) {
        CompletableFuture<Void> turn = lastTurn;
        lastTurn = finished;
        return turn;
    }

    void flush(DhuffConnection connection) {
        Lane lane = connection.channel().attr(LANE).get();
        if (lane == null || lane.batch.isEmpty()) {
            return;
        }
        List<byte[]> batch = lane.batch;
        long bytes = lane.batchBytes;
        lane.batch = new ArrayList<>();
        lane.batchBytes = 0;
        if (lane.dropped > 0 || (!connection.channel().isActive() && waitingBytes.get() > MAX_WAITING_BYTES)) {
            lane.dropped += batch.size();
            return;
        }
        waitingBytes.addAndGet(bytes);
        lane.written = lane.written.thenComposeAsync(unused -> write(batch, bytes), thread);
        connection.pauseUntil(lane.written);
    }

    private CompletableFuture<Void> write(List<byte[]> batch, long bytes) {
        waitingBytes.addAndGet(-bytes);
        if (broken.isDone()) {
            return broken;
        }
        try {
            for (byte[] message : batch) {
                writer.write(message);
            }
            writer.flush();
            return CompletableFuture.completedFuture(null);
        } catch (IOException e) {
            broken.completeExceptionally(e);
            return broken;
        }
    }

    /** Called when a connection has closed. Succeeds once all its messages are written. */
    CompletableFuture<Void> finish(DhuffConnection connection) {
        Lane lane = connection.channel().attr(LANE).get();
        if (lane == null) {
            return CompletableFuture.completedFuture(null);
        }
        lane.written.whenComplete((unused, failure) -> lane.finished.complete(null));
        return lane.dropped == 0
                ? lane.written
                : lane.written.thenCompose(unused -> CompletableFuture.failedFuture(new IOException(
                        "it left while standard output was blocked, so %d unconfirmed messages were dropped"
                                .formatted(lane.dropped))));
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }

    /** One connection's messages on their way out. Its event loop owns this. */
    private static final class Lane {
        final CompletableFuture<Void> finished = new CompletableFuture<>();
        CompletableFuture<Void> written = CompletableFuture.completedFuture(null);
        List<byte[]> batch = new ArrayList<>();
        long batchBytes;
        long dropped;
    }
}
