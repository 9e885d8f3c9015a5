package example;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dhuff.client.DhuffClient;
import io.dhuff.server.DhuffServer;
import java.util.concurrent.CompletableFuture;

/** Starts a server on loopback, asks it one question, and prints the answer. */
public final class Main {
    public static void main(String[] args) throws Exception {
        try (DhuffServer server = DhuffServer.builder()
                        .requestHandler((connection, name) -> CompletableFuture.completedFuture(
                                ("hello, " + new String(name, UTF_8)).getBytes(UTF_8)))
                        .bind(0);
                DhuffClient client = DhuffClient.builder()
                        .connect("127.0.0.1", server.address().getPort())
                        .join()) {
            System.out.println(new String(client.request("world".getBytes(UTF_8)).join(), UTF_8));
        }
    }
}
