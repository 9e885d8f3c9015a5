package io.dhuff.cli.transfer;

import io.dhuff.cli.io.MessageReader;
import io.dhuff.cli.io.Split;
import io.dhuff.messaging.DhuffConnection;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads files into a connection, no faster than it takes them, and with no wait for input that has not come. */
final class Feeder {
    /** One frame. A batch is also what shares a flush, and so a TLS record or a run of full line blocks. */
    private static final int BATCH_BYTES = 64 << 10;

    private static final int MAX_BATCH_MESSAGES = 2048;

    private final DhuffConnection connection;
    private final Consumer<byte[]> observer;
    private List<byte[]> batch = new ArrayList<>();
    private long batchBytes;
    private long messages;
    private volatile boolean finished;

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

    /** Returns how many messages there were. A stream counts as one for each file. */
    long feed(List<String> files, Split split, InputStream standardInput) throws IOException {
        if (split == Split.FILE && takesStreams(connection)) {
            for (String file : files) {
                feedStream(file, standardInput);
                messages++;
            }
        } else {
            int limit = connection.terms().peerMaxMessageBytes();
            try (MessageReader reader = new MessageReader(files, split, standardInput, limit)) {
                feedMessages(reader);
            }
        }
        finished = true;
        return messages;
    }

    private void feedMessages(MessageReader reader) throws IOException {
        for (byte[] message = next(reader); message != null; message = next(reader)) {
            add(message);
            messages++;
            if (batchBytes >= BATCH_BYTES || batch.size() >= MAX_BATCH_MESSAGES || !reader.isReady()) {
                flush();
            }
        }
        flush();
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

    private void feedStream(String file, InputStream standardInput) throws IOException {
        if (file.equals("-")) {
            feedStream(standardInput);
        } else {
            try (InputStream in = new FileInputStream(file)) {
                feedStream(in);
            }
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

    /** Sending from the event loop keeps it from flushing half a batch. Throws unchecked if the connection refuses. */
    private void flush() {
        if (batch.isEmpty()) {
            return;
        }
        List<byte[]> messages = batch;
        batch = new ArrayList<>();
        batchBytes = 0;
        connection.ready().join();
        CompletableFuture<Void> last = CompletableFuture.supplyAsync(
                        () -> {
                            messages.subList(0, messages.size() - 1).forEach(connection::send);
                            return connection.send(messages.get(messages.size() - 1));
                        },
                        connection.channel().eventLoop())
                .join();
        // A refusal is immediate, and holds for all that follows, so the last of the batch shows it.
        if (last.isCompletedExceptionally()) {
            last.join();
        }
    }
}
