package io.dhuff.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** A command that runs on a thread of its own until it ends or is closed. */
public final class Background implements AutoCloseable {
    public final CompletableFuture<Integer> status = new CompletableFuture<>();

    private final ByteArrayOutputStream err = new ByteArrayOutputStream();
    private final Thread thread;

    public Background(InputStream in, OutputStream out, String... args) {
        thread = new Thread(() ->
                status.complete(Main.run(new Streams(in, out, new PrintStream(err, true, UTF_8)), args)));
        thread.start();
    }

    /** Returns once it listens. */
    public static Background serve(OutputStream out, String... options) {
        return listening(out, "serve", options);
    }

    /** Starts a command on a port of its choice, and returns once it listens. */
    public static Background listening(OutputStream out, String command, String... options) {
        String[] args = Stream.concat(Stream.of(command, "--port", "0"), Stream.of(options))
                .toArray(String[]::new);
        Background server = new Background(InputStream.nullInputStream(), out, args);
        waitUntil(() -> server.err.toString(UTF_8).contains("\n"));
        assertFalse(server.errLines().get(0).startsWith("dhuff:"), server.errLines()::toString);
        return server;
    }

    public String address() {
        return errLines().get(0).replace("listening on ", "");
    }

    public int port() {
        return Integer.parseInt(address().replace("127.0.0.1:", ""));
    }

    public List<String> errLines() {
        return err.toString(UTF_8).lines().toList();
    }

    public static void waitUntil(BooleanSupplier condition) {
        try {
            while (!condition.getAsBoolean()) {
                Thread.sleep(1);
            }
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    @Override
    public void close() {
        thread.interrupt();
        status.join();
    }
}
