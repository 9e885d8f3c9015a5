package io.dhuff.bench.line;

import io.dhuff.bench.coding.MessageSet;
import io.dhuff.bench.coding.Zstd;
import io.dhuff.channel.SimulatedChannel;
import io.dhuff.codebook.Codebook;
import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.carrier.Frame;
import io.dhuff.internal.carrier.LevelsFrames;
import io.dhuff.internal.coding.Code;
import io.dhuff.internal.line.SendStream;
import io.dhuff.internal.message.FrameCoder;
import io.dhuff.internal.protocol.LocalCodebook;
import io.dhuff.netty.DhuffContext;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * Samples a message on a three-level line. The fixed line codes are counted at their ideal rate, with a length of one
 * byte and no sync, check or correction; dhuff is counted both so, and with all that it really sends.
 */
public final class ThreeLevels {
    private static final double SNR_DB = 20;

    /** zstd's frame and block headers, which a length makes needless. */
    private static final int ZSTD_HEADER_BYTES = 5;

    private static final String[] COLUMNS = {
        "3B2T", "11b7t", "zstd, 11b7t", "dhuff, framed", "dhuff, on the line", "dhuff, one a block"
    };

    private ThreeLevels() {}

    public static void main(String[] args) throws IOException {
        Locale.setDefault(Locale.ROOT);
        System.out.println("| set | " + String.join(" | ", COLUMNS) + " |\n|---|" + "--:|".repeat(COLUMNS.length));
        double[] logSums = new double[COLUMNS.length];
        for (String file : args) {
            double[] row = measure(MessageSet.read(Path.of(file)));
            Arrays.setAll(logSums, column -> logSums[column] + Math.log(row[column]));
            print(LineFaults.nameOf(file), row);
        }
        print(
                "**geometric mean**",
                Arrays.stream(logSums).map(sum -> Math.exp(sum / args.length)).toArray());
    }

    private static double[] measure(MessageSet set) {
        List<byte[]> messages = set.measured();
        Codebook codebook = set.codebook();
        Zstd zstd = new Zstd(set.dictionary());
        double rawBits = 8
                * messages.stream()
                        .mapToInt(message -> message.length + 1)
                        .average()
                        .orElseThrow();
        double zstdBits = 8
                * messages.stream()
                        .mapToInt(message -> zstdBytes(zstd, message) + 1)
                        .average()
                        .orElseThrow();
        SimulatedChannel line = SimulatedChannel.builder().snrDb(SNR_DB).build();
        try (VirtualLink link = new VirtualLink(
                DhuffContext.forClient().codebook(codebook).arities(3),
                DhuffContext.forServer().codebook(codebook),
                line)) {
            link.carry(messages.subList(0, 1).iterator());
            long trained = link.client.stats().samplesSent();
            link.carry(messages.iterator());
            long streamed = link.client.stats().samplesSent();
            messages.forEach(message -> link.carry(List.of(message).iterator()));
            double count = messages.size();
            return new double[] {
                rawBits * 2 / 3,
                rawBits * 7 / 11,
                zstdBits * 7 / 11,
                framedDigits(codebook, messages) / count,
                (streamed - trained) / count,
                (link.client.stats().samplesSent() - streamed) / count
            };
        }
    }

    private static long framedDigits(Codebook codebook, List<byte[]> messages) {
        Code code = new LocalCodebook(Alphabet.of(codebook.phrases(), codebook.weights()))
                .family()
                .code(3);
        SendStream stream = new SendStream();
        for (byte[] message : messages) {
            Frame frame = Frame.ofThread().load(message, 0, message.length, true);
            FrameCoder.encodeDigits(code, frame);
            LevelsFrames.writeData(frame, 3, stream);
        }
        return stream.end();
    }

    private static int zstdBytes(Zstd zstd, byte[] message) {
        ByteBuf out = Unpooled.buffer(2 * message.length + 256);
        zstd.encode(Unpooled.buffer(message.length + 1).writeBytes(message), out);
        return Math.min(message.length, out.readableBytes() - ZSTD_HEADER_BYTES);
    }

    private static void print(String name, double[] row) {
        System.out.print("| " + name + " |");
        Arrays.stream(row).forEach(samples -> System.out.printf(" %.0f |", samples));
        System.out.println();
    }
}
