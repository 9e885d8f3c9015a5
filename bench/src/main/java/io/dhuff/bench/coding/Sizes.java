package io.dhuff.bench.coding;

import com.google.protobuf.CodedOutputStream;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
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

    private final MessageSet set;

    /** Mean bytes a message: of all, with any handshake; and of the first hundred, without. */
    private record Size(double all, double first) {}

    private Sizes(MessageSet set) {
        this.set = set;
    }

    public static void main(String[] files) throws IOException {
        Locale.setDefault(Locale.ROOT);
        List<double[]> rows = new ArrayList<>();
        System.out.println(
                "| set | raw | deflate | zstd 3 | zstd 3, dictionary | zstd 19, dictionary | codebook | adaptive"
                        + " | codebook and history | over the best rival | adaptive over zstd 3 | the same, first 100"
                        + " | D=3 over D=2 | D=4 over D=2 | adaptive, D=3 over D=2 | adaptive, D=4 over D=2 |");
        for (String file : files) {
            MessageSet set = MessageSet.read(Path.of(file));
            rows.add(new Sizes(set).row());
            print(set.name(), rows.get(rows.size() - 1));
        }
        double[] means = new double[rows.get(0).length];
        Arrays.setAll(
                means,
                column -> Math.exp(
                        rows.stream().mapToDouble(row -> Math.log(row[column])).sum() / rows.size()));
        print("**geometric mean**", means);
    }

    private static void print(String name, double[] row) {
        System.out.printf("| %s |", name);
        for (int column = 0; column < row.length; column++) {
            System.out.printf(column < 8 ? " %.1f |" : " %.3f |", row[column]);
        }
        System.out.println();
    }

    private double[] row() {
        double deflate = deflate();
        Size zstd = zstd(3, null);
        byte[] small = set.dictionary();
        byte[] large = set.dictionary(LARGE_DICTIONARY_BYTES);
        double fast = Math.min(zstd(3, small).all(), zstd(3, large).all());
        double slow = Math.min(zstd(19, small).all(), zstd(19, large).all());
        double best = DoubleStream.of(deflate, zstd.all(), fast, slow).min().orElseThrow();
        double history = dhuff("history-2").all();
        Size adaptive = dhuff("adaptive-2");
        return new double[] {
            measure(0, message -> message.length).all(),
            deflate,
            zstd.all(),
            fast,
            slow,
            dhuff("2").all(),
            adaptive.all(),
            history,
            history / best,
            adaptive.all() / zstd.all(),
            adaptive.first() / zstd.first(),
            dhuff("history-3").all() / history,
            dhuff("history-4").all() / history,
            dhuff("adaptive-3").all() / adaptive.all(),
            dhuff("adaptive-4").all() / adaptive.all()
        };
    }

    private Size measure(int handshakeBytes, ToIntFunction<byte[]> coder) {
        int[] sizes = set.measured().stream().mapToInt(coder).toArray();
        return new Size(
                (handshakeBytes + Arrays.stream(sizes).asDoubleStream().sum()) / sizes.length,
                Arrays.stream(sizes).limit(FIRST_MESSAGES).average().orElseThrow());
    }

    private Size dhuff(String name) {
        Setting setting = Setting.parse(name, set);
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
