package example;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dhuff.client.DhuffClient;
import io.dhuff.messaging.RequestException;
import io.dhuff.netty.DhuffContext;
import io.dhuff.server.DhuffServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.concurrent.CompletionException;

/** Starts the server on loopback, asks it two questions through dhuff, and reads its metrics over plain HTTP. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws IOException {
        try (DhuffServer server = PriceServer.start(DhuffContext.forServer().build(), 0);
                DhuffClient client = DhuffClient.builder()
                        .connect("127.0.0.1", server.address().getPort())
                        .join()) {
            ask(client, "TEA");
            ask(client, "SALT");
            printMetrics(server.address().getPort());
        }
    }

    private static void ask(DhuffClient client, String name) {
        try {
            Quote quote = client.request(PriceServer.QUOTE, Symbol.newBuilder().setName(name).build())
                    .join();
            System.out.println(name + ": " + quote.getCents() + " cents");
        } catch (CompletionException failure) {
            if (!(failure.getCause() instanceof RequestException refusal)) {
                throw failure;
            }
            System.out.println(name + ": " + refusal.status() + ", " + refusal.getMessage());
        }
    }

    private static void printMetrics(int port) throws IOException {
        try (InputStream page =
                URI.create("http://127.0.0.1:" + port + "/metrics").toURL().openStream()) {
            new String(page.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> line.startsWith("dhuff_connections") || line.startsWith("dhuff_messages"))
                    .forEach(System.out::println);
        }
    }
}
