package io.dhuff.cli.transfer;

import io.dhuff.cli.io.MessageFiles;
import io.dhuff.cli.io.MessageReader;
import io.dhuff.cli.io.Split;
import io.dhuff.messaging.DhuffConnection;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads files into a connection, no faster than it takes them, and with no wait for input that has not come. */
final class Feeder {
    /** One frame. A batch is also what shares a flush, and so a TLS record or a run of full line blocks. */
    private static final int BATCH_BYTES = 64 << 10;

    private static final int MAX_BATCH_MESSAGES = 2048;

    /** A confirmation is asked for this often, so that on a slow link Ctrl-C still has a recent count to give. */
    private static final long CONFIRM_NANOS = TimeUnit.SECONDS.toNanos(1);

    private static final long LAST_CONFIRM_SECONDS = 3;

    private record Count(long messages, long bytes) {}

    private final DhuffConnection connection;
    private final Consumer<byte[]> observer;
    private final List<byte[]> batch = new ArrayList<>();
    private long batchBytes;
    private long messages;
    private volatile boolean finished;
    private volatile boolean stopped;

    // The event loop writes these.
    private volatile Count sent = new Count(0, 0);
    private volatile Count confirmed = sent;
    private CompletableFuture<Void> confirming = CompletableFuture.completedFuture(null);
    private long askedNanos = System.nanoTime();

    Feeder(DhuffConnection connection, Consumer<byte[]> observer) {
        this.connection = connection;
        this.observer = observer;
    }

    static boolean takesStreams(DhuffConnection connection) {
        return connection.terms().peerMaxMessageBytes() == Integer.MAX_VALUE;
    }

    /** Whether all the input has been read. */
    boolean isFinished() {
        return finished;
    }

    /** Sends no more, waits a little for the server, and says in words how much it has confirmed. */
    String stop(boolean stream) {
        stopped = true;
        CompletableFuture.supplyAsync(this::confirm, connection.channel().eventLoop())
                .thenCompose(confirmation -> confirmation)
                .orTimeout(LAST_CONFIRM_SECONDS, TimeUnit.SECONDS)
                .exceptionally(failure -> null)
                .join();
        Count sure = confirmed;
        long unsure = stream ? sent.bytes() - sure.bytes() : sent.messages() - sure.messages();
        return "the first "
                + (stream ? "" : sure.messages() + " messages, of ")
                + sure.bytes() + " bytes"
                + (unsure > 0
                        ? "; up to " + unsure + (stream ? " more bytes" : " more messages") + " may have arrived"
                        : "");
    }

    private CompletableFuture<Void> confirm() {
        Count asked = sent;
        askedNanos = System.nanoTime();
        confirming = connection.confirm().thenRun(() -> confirmed = asked);
        return confirming;
    }

    /** Returns how many messages there were. A stream counts as one for each file. */
    long feed(MessageFiles files) throws IOException {
        if (files.split() == Split.FILE && takesStreams(connection)) {
            for (int i = 0; i < files.count(); i++) {
                try (InputStream in = files.openBytes(i)) {
                    feedStream(in);
                }
                messages++;
            }
        } else {
            int limit = connection.terms().peerMaxMessageBytes();
            try (MessageReader reader = files.open(limit)) {
                feedMessages(reader);
            }
        }
        finished = true;
        return messages;
    }

    private void feedMessages(MessageReader reader) throws IOException {
        while (addNext(reader)) {
            messages++;
            if (batchBytes >= BATCH_BYTES || batch.size() >= MAX_BATCH_MESSAGES || !reader.isReady()) {
                flush();
            }
        }
        flush();
    }

    private boolean addNext(MessageReader reader) throws IOException {
        byte[] message = next(reader);
        if (message != null) {
            add(message);
        }
        return message != null;
    }

    private byte @Nullable [] next(MessageReader reader) throws IOException {
        try {
            return reader.next();
        } catch (IOException e) {
            // What came before the fault is sent, however the input happened to be batched.
            flush();
            if (String.valueOf(e.getMessage()).contains("longer than the limit")) {
                throw new IOException(
                        e.getMessage() + ", which is the server's; give --stream to both serve and send for data of any"
                                + " size, or raise the server's --max-message-bytes",
                        e);
            }
            throw e;
        }
    }

    private void feedStream(InputStream in) throws IOException {
        byte[] buffer = new byte[BATCH_BYTES];
        for (int length = in.read(buffer); length >= 0; length = in.read(buffer)) {
            add(Arrays.copyOf(buffer, length));
            flush();
        }
    }

    private void add(byte[] message) {
        observer.accept(message);
        batch.add(message);
        batchBytes += message.length;
    }

    /**
     * Sends the batch, and waits for room before more is read, so that two large messages are never held at once. Throws
     * unchecked if the connection refuses.
     */
    private void flush() {
        if (batch.isEmpty()) {
            return;
        }
        CompletableFuture<Void> last = CompletableFuture.supplyAsync(
                        this::sendBatch, connection.channel().eventLoop())
                .join();
        // A refusal is immediate, and holds for all that follows, so the last of the batch shows it.
        if (last.isCompletedExceptionally()) {
            last.join();
        }
        connection.ready().exceptionally(closing -> null).join();
    }

    /** Runs on the event loop, which therefore cannot flush half a batch. */
    private CompletableFuture<Void> sendBatch() {
        if (stopped) {
            return CompletableFuture.failedFuture(new InterruptedIOException());
        }
        batch.subList(0, batch.size() - 1).forEach(connection::send);
        CompletableFuture<Void> last = connection.send(batch.get(batch.size() - 1));
        sent = new Count(sent.messages() + batch.size(), sent.bytes() + batchBytes);
        if (confirming.isDone() && System.nanoTime() - askedNanos > CONFIRM_NANOS) {
            confirm();
        }
        batch.clear();
        batchBytes = 0;
        return last;
    }
}
