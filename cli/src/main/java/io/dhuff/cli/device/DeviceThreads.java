package io.dhuff.cli.device;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.Arrays;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;

/**
 * The blocking side of one connection: a thread that captures, and one that plays. Each opens its own direction, so two
 * programs that share two FIFOs cannot wait for each other.
 */
final class DeviceThreads {
    /** Is called on those threads. */
    interface Events {
        /** Answers one {@link #read}. */
        void captured(ByteBuffer bytes);

        void played();

        void inputEnded();

        void failed(IOException cause, boolean input);
    }

    private interface Work {
        void run() throws IOException, InterruptedException;
    }

    /** Enough to catch up in a few reads after a pause. */
    private static final int READ_BYTES = 64 << 10;

    private final SampleDevice device;
    private final Events events;
    private final BlockingQueue<ByteBuffer> toPlay = new LinkedBlockingQueue<>();
    private final CompletableFuture<Closeable> input = new CompletableFuture<>();
    private final CompletableFuture<Closeable> output = new CompletableFuture<>();
    private final BlockingQueue<Boolean> readAsked = new ArrayBlockingQueue<>(1);
    private final Thread player;
    private volatile boolean closed;

    DeviceThreads(SampleDevice device, Events events) {
        this.device = device;
        this.events = events;
        player = thread("dhuff-play", false, this::playAll);
    }

    void start() {
        thread("dhuff-capture", true, this::captureAll).start();
        player.start();
    }

    /** Asks for the next bytes. Nothing is read unasked, so a source without a clock cannot fill the memory. */
    void read() {
        readAsked.offer(true);
    }

    void play(ByteBuffer bytes) {
        toPlay.add(bytes);
    }

    /** Does not block. What has not been played yet is dropped. */
    void close() {
        closed = true;
        read();
        player.interrupt();
        thread("dhuff-close", true, () -> {
                    close(output, false);
                    close(input, true);
                })
                .start();
    }

    private void close(CompletableFuture<Closeable> direction, boolean isInput) {
        if (!direction.isDone()) {
            device.cancelOpening(isInput);
        }
        direction.thenAccept(opened -> {
            try {
                opened.close();
            } catch (IOException ignored) {
                // The connection is over, and has given its own account.
            }
        });
    }

    private void captureAll() throws IOException, InterruptedException {
        ReadableByteChannel in = device.openInput();
        input.complete(in);
        ByteBuffer bytes = ByteBuffer.allocate(READ_BYTES);
        while (readAsked.take() && !closed && in.read(bytes.clear()) >= 0) {
            events.captured(ByteBuffer.wrap(Arrays.copyOf(bytes.array(), bytes.position())));
        }
        events.inputEnded();
    }

    private void playAll() throws IOException, InterruptedException {
        WritableByteChannel out = device.openOutput();
        output.complete(out);
        while (!closed) {
            ByteBuffer bytes = toPlay.take();
            while (bytes.hasRemaining()) {
                out.write(bytes);
            }
            events.played();
        }
    }

    private Thread thread(String name, boolean isInput, Work work) {
        Thread thread = new Thread(
                () -> {
                    try {
                        work.run();
                    } catch (IOException e) {
                        if (!closed) {
                            events.failed(e, isInput);
                        }
                    } catch (InterruptedException | RejectedExecutionException over) {
                        // The channel has closed, or its event loop has ended.
                    }
                },
                name);
        thread.setDaemon(true);
        return thread;
    }
}
