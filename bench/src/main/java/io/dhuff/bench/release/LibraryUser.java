package io.dhuff.bench.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dhuff.Carrier;
import io.dhuff.client.DhuffClient;
import io.dhuff.codebook.Codebook;
import io.dhuff.messaging.DhuffConnection;
import io.dhuff.messaging.RequestException;
import io.dhuff.netty.DhuffCoder;
import io.dhuff.netty.DhuffContext;
import io.dhuff.server.DhuffServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** A user's program, which {@code .ci/release} compiles against the release and then runs on each build. */
public final class LibraryUser {
    private static final Duration HEARTBEAT = Duration.ofMillis(400);
    private static final Duration GRACE = Duration.ofSeconds(20);
    private static final String REFUSE = "refuse this";
    private static final String LEAVE = "tell me to leave";

    private LibraryUser() {}

    public static void main(String[] args) {
        try {
            switch (args.length == 0 ? "" : args[0]) {
                case "serve" -> serve(Carrier.valueOf(args[1]));
                case "call" -> call(Carrier.valueOf(args[1]), Integer.parseInt(args[2]), Path.of(args[3]));
                case "hash" ->
                    System.out.println(Codebook.read(Path.of(args[1])).hash());
                case "frames" ->
                    System.out.write(DhuffCoder.of(Codebook.read(Path.of(args[1])), Integer.parseInt(args[2]))
                            .encode(System.in.readAllBytes()));
                default ->
                    throw new IllegalArgumentException(
                            "usage: serve CARRIER | call CARRIER PORT FILE | hash BOOK | frames BOOK ARITY");
            }
            System.out.flush();
        } catch (Exception e) {
            System.err.println("FAILED: " + e);
            System.exit(1);
        }
    }

    /** Prints each message and pushes it back, answers requests, and drains when it is asked to. */
    private static void serve(Carrier carrier) throws IOException {
        CompletableFuture<DhuffConnection> leaving = new CompletableFuture<>();
        DhuffServer server = DhuffServer.builder()
                .context(DhuffContext.forServer().carrier(carrier).build())
                .heartbeat(HEARTBEAT.multipliedBy(3))
                .listener((connection, message) -> {
                    System.out.writeBytes(message);
                    System.out.println();
                    connection.send(message);
                })
                .requestHandler((connection, request) -> {
                    String text = new String(request, UTF_8);
                    if (text.equals(REFUSE)) {
                        throw new RequestException("refused");
                    }
                    if (text.equals(LEAVE)) {
                        leaving.complete(connection);
                    }
                    return CompletableFuture.completedFuture(request);
                })
                .bind(0);
        System.err.println("listening on 127.0.0.1:" + server.address().getPort());
        DhuffConnection connection = leaving.join();
        server.shutdown(GRACE).join();
        connection.closed().join();
    }

    private static void call(Carrier carrier, int port, Path file) throws IOException, InterruptedException {
        List<byte[]> messages =
                Files.readAllLines(file).stream().map(LibraryUser::bytes).toList();
        BlockingQueue<byte[]> pushes = new LinkedBlockingQueue<>();
        DhuffClient client = DhuffClient.builder()
                .context(DhuffContext.forClient()
                        .carrier(carrier)
                        .shareCodebook(true)
                        .build())
                .heartbeat(HEARTBEAT)
                .listener((connection, message) -> pushes.add(message))
                .connect("127.0.0.1", port)
                .join();
        DhuffConnection connection = client.connection();
        messages.forEach(client::send);
        connection.confirm().join();
        for (byte[] message : messages) {
            check(Arrays.equals(message, pushes.poll(GRACE.toSeconds(), TimeUnit.SECONDS)), "a push is wrong");
        }

        connection
                .changeCodebook(Codebook.of(new byte[][] {messages.get(0)}, new long[] {1000}))
                .join();
        for (byte[] request : List.of(messages.get(0), new byte[0], Files.readAllBytes(file))) {
            check(Arrays.equals(request, client.request(request).join()), "a reply is wrong");
        }
        Throwable refusal =
                client.request(bytes(REFUSE)).handle((reply, e) -> e).join();
        check(refusal instanceof RequestException, "a refusal came as " + refusal);

        // Only the server's heartbeats keep the connection through this.
        Thread.sleep(4 * HEARTBEAT.toMillis());
        client.request(bytes(LEAVE)).join();
        connection.closed().join();
        client.close();
    }

    private static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }

    private static void check(boolean holds, String failure) {
        if (!holds) {
            throw new IllegalStateException(failure);
        }
    }
}
