package io.dhuff.cli.eval;

import com.google.protobuf.CodedOutputStream;
import io.dhuff.codebook.Codebook;
import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.coding.Code;
import io.dhuff.internal.coding.CodeFamily;
import io.dhuff.internal.coding.PhraseMatcher;
import io.dhuff.netty.DhuffCoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.zip.Deflater;
import org.jspecify.annotations.Nullable;

/** Adds up the sizes of messages in each mode, under one codebook at several arities, and under deflate. */
public final class Evaluation implements AutoCloseable {
    /** The empty block that ends each flush. Both sides know it, so it need not be sent, as in WebSocket. */
    private static final int FLUSH_MARKER_BYTES = 4;

    private static final int USUAL_HISTORY_BYTES = 32 << 10;
    private static final List<Integer> HISTORY_SIZES = List.of(4 << 10, USUAL_HISTORY_BYTES, 256 << 10);

    private record Setting(Mode mode, int arity) {}

    private final Codebook codebook;
    private final int historyBytes;

    /** In order of what they cost to run. */
    private final List<Mode> modes = new ArrayList<>(List.of(Mode.BUILT_IN, Mode.CODEBOOK));

    private final Map<Setting, DryRun> runs = new HashMap<>();
    private final DhuffCoder[] coders;
    private final PhraseMatcher matcher;
    private final Deflater alone = new Deflater(Deflater.DEFAULT_COMPRESSION, true);
    private final Deflater stream = new Deflater(Deflater.DEFAULT_COMPRESSION, true);
    private final byte[] discarded = new byte[1 << 16];

    private final long[] wireBytes;
    private final long[] byteCounts = new long[Alphabet.BYTE_SYMBOLS];
    private final long[] phraseCounts;
    private long messages;
    private long rawBytes;
    private long aloneBytes;
    private long streamBytes;

    /** Every mode is measured at the first arity. With no size of history, several are. */
    public Evaluation(Codebook codebook, int[] arities, @Nullable Integer givenHistoryBytes) {
        this.codebook = codebook;
        coders = Arrays.stream(arities)
                .mapToObj(arity -> DhuffCoder.of(codebook, arity))
                .toArray(DhuffCoder[]::new);
        byte[][] phrases = codebook.phrases();
        matcher = new PhraseMatcher(phrases);
        wireBytes = new long[arities.length];
        phraseCounts = new long[phrases.length];
        historyBytes = Objects.requireNonNullElse(givenHistoryBytes, USUAL_HISTORY_BYTES);
        if (historyBytes > 0) {
            for (int size : givenHistoryBytes == null ? HISTORY_SIZES : List.of(historyBytes)) {
                modes.add(new Mode(false, size, false));
                modes.add(new Mode(true, size, false));
            }
            for (int arity : arities) {
                open(new Mode(false, historyBytes, false), arity);
                open(new Mode(true, historyBytes, false), arity);
            }
        }
        modes.add(Mode.LEARNING);
        modes.forEach(mode -> open(mode, arities[0]));
    }

    private void open(Mode mode, int arity) {
        runs.computeIfAbsent(new Setting(mode, arity), setting -> new DryRun(mode, codebook, arity));
    }

    private long sizeIn(Mode mode, int arity) {
        return Objects.requireNonNull(runs.get(new Setting(mode, arity))).wireBytes();
    }

    public void add(byte[] message) {
        messages++;
        rawBytes += message.length;
        for (int i = 0; i < coders.length; i++) {
            wireBytes[i] += coders[i].encode(message).length;
        }
        runs.values().forEach(run -> run.send(message));
        for (byte value : message) {
            byteCounts[value & 0xFF]++;
        }
        byte[] padded = Arrays.copyOf(message, message.length + PhraseMatcher.SLACK_BYTES);
        for (int position = 0; position < message.length; ) {
            int node = matcher.match(padded, position, message.length);
            phraseCounts[matcher.symbol(node)]++;
            position += matcher.lengthBytes(node);
        }
        aloneBytes += withLength(deflateAlone(message));
        streamBytes += withLength(deflateInStream(message));
    }

    private int deflateAlone(byte[] message) {
        alone.reset();
        alone.setInput(message);
        alone.finish();
        int size = 0;
        while (!alone.finished()) {
            size += alone.deflate(discarded);
        }
        return size;
    }

    private int deflateInStream(byte[] message) {
        stream.setInput(message);
        int size = 0;
        int written;
        do {
            written = stream.deflate(discarded, 0, discarded.length, Deflater.SYNC_FLUSH);
            size += written;
        } while (written == discarded.length);
        return Math.max(0, size - FLUSH_MARKER_BYTES);
    }

    private static int withLength(int size) {
        return CodedOutputStream.computeUInt32SizeNoTag(size) + size;
    }

    public long rawBytes() {
        return rawBytes;
    }

    public Report report(long trainedMessages) {
        CodeFamily family = new CodeFamily(Alphabet.of(codebook.phrases(), codebook.weights()));
        List<Report.AtArity> rows = new ArrayList<>();
        for (int i = 0; i < coders.length; i++) {
            Code code = family.code(coders[i].arity());
            long digits = 0;
            for (int symbol = 0; symbol < phraseCounts.length; symbol++) {
                digits += phraseCounts[symbol] * code.codewordDigits(symbol);
            }
            Report.WithHistory history = historyBytes == 0
                    ? null
                    : new Report.WithHistory(
                            sizeIn(new Mode(true, historyBytes, false), code.arity()),
                            sizeIn(new Mode(false, historyBytes, false), code.arity()));
            rows.add(new Report.AtArity(code.arity(), wireBytes[i], digits, history));
        }
        Report.Baselines baselines =
                new Report.Baselines(entropyBytes(byteCounts), entropyBytes(phraseCounts), aloneBytes, streamBytes);
        Map<Mode, Long> byMode = new LinkedHashMap<>();
        modes.forEach(mode -> byMode.put(mode, sizeIn(mode, coders[0].arity())));
        return new Report(codebook, trainedMessages, messages, rawBytes, historyBytes, baselines, rows, byMode);
    }

    private static double entropyBytes(long[] counts) {
        double total = Arrays.stream(counts).sum();
        double nats = Arrays.stream(counts)
                .filter(count -> count > 0)
                .mapToDouble(count -> count * Math.log(total / count))
                .sum();
        return nats / Math.log(256);
    }

    @Override
    public void close() {
        runs.values().forEach(DryRun::close);
        alone.end();
        stream.end();
    }
}
