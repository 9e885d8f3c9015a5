package io.dhuff.netty;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.codebook.Codebook;
import io.dhuff.codebook.CodebookTrainer;
import io.netty.channel.ChannelHandler;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;

/** A client and a server joined in memory. After each test, both must close with nothing leaked. */
abstract class PairTestBase {
    static final Codebook TRADES = train(trades(0, 400));
    static final Codebook READINGS = train(IntStream.range(0, 400)
            .mapToObj(i -> "sensor=boiler-" + i % 7 + ";celsius=" + i * 37 % 100)
            .toList());

    private final List<End> ends = new ArrayList<>();

    End client;
    End server;

    @AfterEach
    final void nothingLeaks() {
        ends.forEach(End::finish);
    }

    /** Makes both ends, with channels that are not active yet. */
    final void create(DhuffContext forClient, DhuffContext forServer) {
        client = new End(forClient);
        server = new End(forServer);
        ends.addAll(List.of(client, server));
    }

    final End newEnd(ChannelHandler codec) {
        End end = new End(codec);
        ends.add(end);
        return end;
    }

    /** Starts both ends, and passes nothing between them yet. */
    final void open(DhuffContext.Builder forClient, DhuffContext.Builder forServer) {
        create(forClient.build(), forServer.build());
        client.start();
        server.start();
    }

    final void connect(DhuffContext forClient, DhuffContext forServer) {
        create(forClient, forServer);
        client.start();
        server.start();
        exchange();
        assertTrue(client.handler.handshakeFuture().isSuccess(), client.handler.handshakeFuture()::toString);
        assertTrue(server.handler.handshakeFuture().isSuccess(), server.handler.handshakeFuture()::toString);
    }

    final void connect(DhuffContext.Builder forClient, DhuffContext.Builder forServer) {
        connect(forClient.build(), forServer.build());
    }

    final void connect() {
        connect(DhuffContext.forClient(), DhuffContext.forServer());
    }

    /** Passes bytes both ways until there are none. */
    final void exchange() {
        while (pass(client, server) + pass(server, client) > 0) {}
    }

    static int pass(End from, End to) {
        byte[] bytes = from.takeOutput();
        to.feed(bytes);
        return bytes.length;
    }

    static List<String> trades(int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(i -> "{\"side\":\"%s\",\"venue\":\"harbour-exchange\",\"price\":%d}"
                        .formatted(i % 3 == 0 ? "buy" : "sell", 1000 + i * 7919 % 613))
                .toList();
    }

    static String noise(int length) {
        byte[] bytes = new byte[length];
        new SplittableRandom(length).nextBytes(bytes);
        return new String(bytes, ISO_8859_1);
    }

    static String text(int length) {
        return "the water in the river was there ".repeat(length / 33 + 1).substring(0, length);
    }

    static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits.replace(" ", ""));
    }

    static Codebook train(List<String> messages) {
        CodebookTrainer trainer = new CodebookTrainer();
        messages.forEach(message -> trainer.add(message.getBytes(ISO_8859_1)));
        return trainer.train();
    }

    static Codebook bytesOnly(String sample) {
        return new CodebookTrainer()
                .bytesOnly(true)
                .add(sample.getBytes(ISO_8859_1))
                .train();
    }
}
