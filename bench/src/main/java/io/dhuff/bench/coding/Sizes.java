package io.dhuff.bench.coding;

import com.google.protobuf.CodedOutputStream;
import io.dhuff.codebook.Codebook;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.zip.Deflater;
import org.jspecify.annotations.Nullable;

/**
 * Prints the size of each set's second half, as one connection, with dhuff and with compressed streams that are flushed
 * after each message. dhuff is charged all that its sender writes. The rivals are spared their own headers, and pay a
 * varint of length for each message.
 */
public final class Sizes {
    private static final int FIRST_MESSAGES = 100;
    private static final int LARGE_DICTIONARY_BYTES = 110 << 10;
    private static final int DEFLATE_TAIL_BYTES = 4;

    /** What {@code dhuff send} uses with no options. */
    private static final int SEND_HISTORY_BYTES = 128 << 10;

    private final MessageSet set;

    /** Mean bytes a message: of all, with any handshake; and of the first hundred, without. */
    private record Size(double all, double first) {}

    private Sizes(MessageSet set) {
        this.set = set;
    }

    public static void main(String[] files) throws IOException {
        Locale.setDefault(Locale.ROOT);
        Map<String, Map<String, Double>> sizes = new LinkedHashMap<>();
        Map<String, Map<String, Double>> ratios = new LinkedHashMap<>();
        for (String file : files) {
            MessageSet set = MessageSet.read(Path.of(file));
            sizes.put(set.name(), new LinkedHashMap<>());
            ratios.put(set.name(), new LinkedHashMap<>());
            new Sizes(set).fill(sizes.get(set.name()), ratios.get(set.name()));
        }
        print(sizes, " %.1f |");
        print(ratios, " %.3f |");
    }

    private static void print(Map<String, Map<String, Double>> rows, String cell) {
        Map<String, Double> means = new LinkedHashMap<>();
        rows.values()
                .forEach(row -> row.forEach(
                        (column, value) -> means.merge(column, Math.pow(value, 1.0 / rows.size()), (a, b) -> a * b)));
        rows.put("**geometric mean**", means);
        System.out.printf("%n| set | %s |%n|---%s|%n", String.join(" | ", means.keySet()), "|--:".repeat(means.size()));
        rows.forEach((name, row) -> {
            System.out.printf("| %s |", name);
            row.values().forEach(value -> System.out.printf(cell, value));
            System.out.println();
        });
    }

    private void fill(Map<String, Double> sizes, Map<String, Double> ratios) {
        Size zstd = zstd(3, null);
        sizes.put("deflate", deflate());
        sizes.put("zstd 3", zstd.all());
        for (int level : new int[] {3, 19}) {
            double small = zstd(level, set.dictionary()).all();
            double large = zstd(level, set.dictionary(LARGE_DICTIONARY_BYTES)).all();
            sizes.put("zstd " + level + ", dictionary", Math.min(small, large));
        }
        double bestRival = Collections.min(sizes.values());
        Codebook trained = set.codebook();
        double history = dhuff(trained, 2, HistoryStream.HISTORY_BYTES).all();
        Size adaptive = dhuff(Codebook.builtIn(), 2, SEND_HISTORY_BYTES);
        sizes.put("codebook", dhuff(trained, 2, 0).all());
        sizes.put(
                "history 32K",
                dhuff(Codebook.builtIn(), 2, HistoryStream.HISTORY_BYTES).all());
        sizes.put("history 128K", adaptive.all());
        sizes.put("codebook, history 32K", history);
        sizes.put("raw", measure(0, message -> message.length).all());

        ratios.put("codebook, history 32K: over the best rival", history / bestRival);
        for (int arity = 3; arity <= 4; arity++) {
            ratios.put(
                    "D=" + arity + " over D=2",
                    dhuff(trained, arity, HistoryStream.HISTORY_BYTES).all() / history);
        }
        ratios.put("history 128K: over zstd 3", adaptive.all() / zstd.all());
        ratios.put("first 100", adaptive.first() / zstd.first());
        for (int arity = 3; arity <= 4; arity++) {
            double size = dhuff(Codebook.builtIn(), arity, SEND_HISTORY_BYTES).all();
            ratios.put("its D=" + arity + " over D=2", size / adaptive.all());
        }
    }

    private Size measure(int handshakeBytes, ToIntFunction<byte[]> coder) {
        int[] sizes = set.measured().stream().mapToInt(coder).toArray();
        return new Size(
                (handshakeBytes + Arrays.stream(sizes).asDoubleStream().sum()) / sizes.length,
                Arrays.stream(sizes).limit(FIRST_MESSAGES).average().orElseThrow());
    }

    private Size dhuff(Codebook codebook, int arity, int historyBytes) {
        Setting setting = new Setting(codebook, arity, historyBytes);
        ChannelPair pair = new ChannelPair();
        return measure(pair.connect(setting.sender(), setting.receiver()), pair::send);
    }

    private Size zstd(int level, byte @Nullable [] dictionary) {
        ByteBuf in = Unpooled.directBuffer();
        ByteBuf out = Unpooled.directBuffer(roomBytes());
        int[] frameHeaderBytes = {ZstdStream.FRAME_HEADER_BYTES};
        try (ZstdStream stream = new ZstdStream(level, dictionary, Integer.MAX_VALUE)) {
            return measure(0, message -> {
                stream.encode(in.clear().writeBytes(message), out.clear());
                int size = out.readableBytes() - ZstdStream.BLOCK_HEADER_BYTES - frameHeaderBytes[0];
                frameHeaderBytes[0] = 0;
                return withLength(Math.max(0, size));
            });
        } finally {
            in.release();
            out.release();
        }
    }

    private double deflate() {
        Deflater stream = new Deflater(Deflater.DEFAULT_COMPRESSION, true);
        byte[] out = new byte[roomBytes()];
        Size size = measure(0, message -> {
            stream.setInput(message);
            return withLength(
                    Math.max(0, stream.deflate(out, 0, out.length, Deflater.SYNC_FLUSH) - DEFLATE_TAIL_BYTES));
        });
        stream.end();
        return size.all();
    }

    private int roomBytes() {
        return 1024
                + 2
                        * set.measured().stream()
                                .mapToInt(message -> message.length)
                                .max()
                                .orElse(0);
    }

    private static int withLength(int size) {
        return CodedOutputStream.computeUInt32SizeNoTag(size) + size;
    }
}
