package io.dhuff.bench.fuzz;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.dhuff.codebook.Codebook;
import java.util.Arrays;
import java.util.List;

/** Codebooks so small that their tables are quick to build, and a message that they shrink. */
final class Books {
    static final byte[] MESSAGE = "{\"side\":\"sell\",\"price\":1000,\"size\":1010}".getBytes(US_ASCII);

    static final Codebook TRADES =
            of("{\"side\":\"", "{\"side\":\"sell\",\"price\":", "buy", "\",\"", ",\"size\":", "0", "1", "10", "}");
    static final Codebook ORDERS = of("{\"side\":\"", "sell", "\",\"price\":", "size", "00", "0".repeat(255), "1");
    static final Codebook BYTES_ONLY = of("{}:,\"01sidelprcz".split(""));

    static final List<Codebook> ALL = List.of(TRADES, ORDERS, BYTES_ONLY, Codebook.builtIn());

    private Books() {}

    static byte[] repeat(byte[] bytes, int times) {
        byte[] repeated = new byte[bytes.length * times];
        for (int i = 0; i < times; i++) {
            System.arraycopy(bytes, 0, repeated, i * bytes.length, bytes.length);
        }
        return repeated;
    }

    private static Codebook of(String... phrases) {
        long[] weights = new long[phrases.length];
        Arrays.setAll(weights, i -> 1000L << (i % 5));
        return Codebook.of(
                Arrays.stream(phrases).map(text -> text.getBytes(US_ASCII)).toArray(byte[][]::new), weights);
    }
}
