package io.dhuff.internal.line.block;

import io.dhuff.internal.line.rs.Corrector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Finds a preamble of any form among samples, and reads its header. It needs no knowledge of gain or offset. */
final class PreambleFinder {
    private static final Preamble[] ALL = Preamble.values();
    private static final Preamble[] CERTAIN =
            Arrays.stream(ALL).filter(form -> form != Preamble.BRIEF).toArray(Preamble[]::new);

    private static final Preamble[] CLASSIC = {Preamble.CLASSIC};

    /** Where an outer level is 1. No one copy of a bit counts for more, so an impulse does not outvote three. */
    private static final float MAX_VOTE = 2;

    /** A brief header's check is weak, so its samples must also lie near two levels: within 10 dB, on average. */
    private static final float MAX_BRIEF_VARIANCE = 0.1f;

    /** Trying all ways to flip this many of a header's least certain bits loses about a tenth as many headers. */
    private static final int DOUBTFUL_BITS = 3;

    private final HeaderCoder coder = new HeaderCoder();
    private final Corrector corrector;
    private final float[] highs = new float[Long.SIZE / 2];
    private final float[] lows = new float[Long.SIZE / 2];
    private final byte[] bits = new byte[HeaderCoder.MAX_BITS];
    private final float[] certainties = new float[HeaderCoder.MAX_BITS];
    private boolean onlyClassic;
    private int position;

    // Of the sync word in hand.
    private float offset;
    private float gain;

    PreambleFinder(Corrector corrector) {
        this.corrector = corrector;
    }

    void acceptOnlyClassic() {
        onlyClassic = true;
    }

    /** Finds the first preamble that lies wholly between two indexes. */
    @Nullable
    BlockHeader find(float[] samples, int from, int to) {
        return find(onlyClassic ? CLASSIC : ALL, samples, from, to);
    }

    /** The same, but for brief ones, of which a body on the outer levels holds one by chance in 2 million samples. */
    @Nullable
    BlockHeader findCertain(float[] samples, int from, int to) {
        return find(onlyClassic ? CLASSIC : CERTAIN, samples, from, to);
    }

    /** Where the preamble that was last found starts. If none was, where to search from once there are more samples. */
    int position() {
        return position;
    }

    private @Nullable BlockHeader find(Preamble[] forms, float[] samples, int from, int to) {
        int resume = Math.max(from, to - Long.SIZE + 1);
        long rises = 0;
        for (int last = from + 1; last < to; last++) {
            rises = rises << 1 | above(samples[last], samples[last - 1]);
            for (Preamble form : forms) {
                int start = last + 1 - form.syncSamples;
                if (!form.hasEdges(rises) || start < from || !readsAsSync(samples, start, form)) {
                    continue;
                }
                if (start + form.samples() > to) {
                    resume = Math.min(resume, start);
                    continue;
                }
                BlockHeader header = readHeader(samples, start + form.syncSamples, form);
                if (header != null) {
                    position = start;
                    return header;
                }
            }
        }
        position = resume;
        return null;
    }

    /** Takes the two levels from the medians of the sync word, which a few wild samples cannot move. */
    private boolean readsAsSync(float[] samples, int start, Preamble form) {
        int half = form.syncSamples / 2;
        long ones = form.sync;
        long zeros = ~form.sync;
        int last = start + form.syncSamples - 1;
        // Each pass takes the lowest bit out of both sets.
        for (int i = 0; i < half; i++, ones &= ones - 1, zeros &= zeros - 1) {
            highs[i] = samples[last - Long.numberOfTrailingZeros(ones)];
            lows[i] = samples[last - Long.numberOfTrailingZeros(zeros)];
        }
        if (!mayBeSplit(half, form.maxWrongSyncBits)) {
            return false;
        }
        float high = median(highs, half);
        float low = median(lows, half);
        offset = (high + low) / 2;
        gain = (high - low) / 2;
        int inversion = gain < 0 ? 1 : 0;
        int wrong = 0;
        for (int i = 0; i < form.syncSamples; i++) {
            wrong += above(samples[start + i], offset) ^ inversion ^ form.syncBit(i);
        }
        return wrong <= form.maxWrongSyncBits;
    }

    /**
     * Rules out most places before anything is sorted. Wherever the threshold is, a high sample that lies below a low one
     * means that one of the two is wrong. So each way of pairing them off must have few such pairs, or few others.
     */
    private boolean mayBeSplit(int pairs, int maxWrong) {
        for (int turn = 0; turn < pairs; turn += 2) {
            int upright = 0;
            for (int i = 0, j = turn; i < pairs; i++, j = j + 1 == pairs ? 0 : j + 1) {
                upright += above(highs[i], lows[j]);
            }
            if (Math.min(upright, pairs - upright) > maxWrong) {
                return false;
            }
        }
        return true;
    }

    private static float median(float[] values, int count) {
        Arrays.sort(values, 0, count);
        return (values[(count - 1) / 2] + values[count / 2]) / 2;
    }

    /** The copies of each bit vote, each by its amplitude. */
    private @Nullable BlockHeader readHeader(float[] samples, int start, Preamble form) {
        byte[] key = Scrambler.key(2);
        int size = form.layout.codedBits();
        float scale = 1 / gain;
        float squares = 0;
        for (int i = 0; i < size; i++) {
            float sum = 0;
            for (int at = i; at < form.copies * size; at += size) {
                float vote = Math.max(-MAX_VOTE, Math.min(MAX_VOTE, (samples[start + at] - offset) * scale));
                sum += Float.isNaN(vote) ? 0 : vote * (1 - 2 * key[at]);
            }
            bits[i] = (byte) above(sum, 0);
            certainties[i] = Math.abs(sum);
            squares += (Math.abs(sum) - 1) * (Math.abs(sum) - 1);
        }
        if (form == Preamble.BRIEF && squares > MAX_BRIEF_VARIANCE * size) {
            return null;
        }
        BlockHeader header = coder.decode(bits, form, corrector);
        return header == null && form.layout == HeaderLayout.FULL ? flipDoubtfulBits(form) : header;
    }

    /** Chase decoding. In the order of a Gray code, each try differs from the last in one bit. */
    private @Nullable BlockHeader flipDoubtfulBits(Preamble form) {
        int[] doubtful = new int[DOUBTFUL_BITS];
        for (int rank = 0; rank < DOUBTFUL_BITS; rank++) {
            for (int i = 1; i < form.layout.codedBits(); i++) {
                doubtful[rank] = certainties[i] < certainties[doubtful[rank]] ? i : doubtful[rank];
            }
            certainties[doubtful[rank]] = Float.POSITIVE_INFINITY;
        }
        BlockHeader header = null;
        for (int attempt = 1; header == null && attempt < 1 << DOUBTFUL_BITS; attempt++) {
            bits[doubtful[Integer.numberOfTrailingZeros(attempt)]] ^= 1;
            header = coder.decode(bits, form, corrector);
        }
        return header;
    }

    /** 1 or 0, from the sign bit of the difference. On random data, a branch would be mispredicted half the time. */
    private static int above(float sample, float threshold) {
        return Float.floatToRawIntBits(threshold - sample) >>> 31;
    }
}
