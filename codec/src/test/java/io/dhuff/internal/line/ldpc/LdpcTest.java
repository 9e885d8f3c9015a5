package io.dhuff.internal.line.ldpc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class LdpcTest {
    private static final int ROUNDS = 12;

    private final SplittableRandom random = new SplittableRandom(1);
    private final MinSumDecoder decoder = new MinSumDecoder();
    private final LevelCoder coder = new LevelCoder();

    private long[] codeword(LdpcCode code) {
        long[] columns = random.longs(code.shape.columns())
                .map(bits -> code.shape.repeat(bits & code.shape.laneMask()))
                .toArray();
        code.encode(columns);
        return columns;
    }

    @Test
    void everyShapeEncodesToACodewordThatOneWrongBitSpoils() {
        for (int trial = 0; trial < 100; trial++) {
            CodeShape shape = trial == 0
                    ? new CodeShape(64, CodeShape.MAX_DATA_COLUMNS, CodeShape.MAX_ROWS)
                    : new CodeShape(8 << trial % 4, random.nextInt(1, 60), random.nextInt(CodeShape.MIN_ROWS, 40));
            LdpcCode code = Construction.build(shape);
            long[] columns = codeword(code);
            assertTrue(code.isCodeword(columns), shape.toString());
            columns[random.nextInt(columns.length)] ^= shape.repeat(1);
            assertEquals(false, code.isCodeword(columns), shape.toString());
        }
    }

    @Test
    void theEdgesOfASmallCodeAreAsSpecified() throws IOException {
        LdpcCode code = Construction.build(new CodeShape(8, 6, 4));
        String[] lines = new String[code.shape.columns()];
        Arrays.fill(lines, "\n   ");
        for (int row = 0; row < code.shape.rows(); row++) {
            for (int edge = code.rowStarts[row]; edge < code.rowStarts[row + 1]; edge++) {
                lines[code.edgeColumns[edge]] += " " + row + ":" + code.edgeShifts[edge];
            }
        }
        String expected = String.join("", Arrays.copyOf(lines, code.shape.dataColumns())) + "\n";
        assertTrue(
                Files.readString(Path.of("../docs/protocol/soft-decisions.md")).contains(expected), expected);
    }

    @Test
    void noTwoChecksOfALongCodeShareTwoBits() {
        LdpcCode code = Construction.build(new CodeShape(64, 256, 48));
        Set<List<Integer>> seen = new HashSet<>();
        for (int row = 0; row < code.shape.rows(); row++) {
            for (int a = code.rowStarts[row]; a < code.rowStarts[row + 1]; a++) {
                for (int b = a + 1; b < code.rowStarts[row + 1]; b++) {
                    int first = code.edgeColumns[a] < code.edgeColumns[b] ? a : b;
                    int second = a + b - first;
                    int apart = Math.floorMod(code.edgeShifts[first] - code.edgeShifts[second], 64);
                    assertTrue(seen.add(List.of((int) code.edgeColumns[first], (int) code.edgeColumns[second], apart)));
                }
            }
        }
    }

    /** The strongest beliefs that agree reach the limits of the decoder's seven bits; the weakest never converge. */
    @Test
    void theBitSlicedDecoderAgreesWithItsPlainTwinAlsoWhereItFails() {
        Set<Boolean> converged = new HashSet<>();
        for (int trial = 0; trial < 40; trial++) {
            CodeShape shape = new CodeShape(8 << trial % 4, random.nextInt(6, 30), random.nextInt(3, 20));
            LdpcCode code = Construction.build(shape);
            PlainDecoder plain = new PlainDecoder(code, believe(codeword(code), shape, 1 + trial % 10));
            int rounds = plain.decode(ROUNDS);
            assertEquals(rounds, decoder.decode(code, ROUNDS), shape.toString());
            for (int column = 0; column < shape.columns(); column++) {
                long expected = 0;
                for (int lane = 0; lane < shape.lanes(); lane++) {
                    expected |= plain.isOne(column, lane) ? 1L << lane : 0;
                }
                assertEquals(shape.repeat(expected), decoder.decision(column), shape.toString());
            }
            converged.add(rounds < ROUNDS);
        }
        assertEquals(Set.of(true, false), converged);
    }

    /** Gives the decoder noisy beliefs about a codeword, and returns the same as real numbers. */
    private double[][] believe(long[] codeword, CodeShape shape, double strength) {
        decoder.prepare(shape);
        double[][] beliefs = new double[shape.columns()][shape.lanes()];
        byte[] lanes = new byte[shape.lanes()];
        for (int column = 0; column < shape.columns(); column++) {
            for (int lane = 0; lane < shape.lanes(); lane++) {
                double mean = (codeword[column] >>> lane & 1) == 0 ? strength : -strength;
                lanes[lane] = (byte) Math.max(-8, Math.min(7, Math.floor(mean + 3.5 * random.nextGaussian())));
                beliefs[column][lane] = lanes[lane] + 0.5;
            }
            decoder.believe(
                    column,
                    Planes.of(lanes, 0, 0, shape),
                    Planes.of(lanes, 0, 1, shape),
                    Planes.of(lanes, 0, 2, shape),
                    Planes.of(lanes, 0, 3, shape));
        }
        return beliefs;
    }

    /** The levels are 3.8 deviations apart, so 3% to 6% of the samples lie nearer to a wrong one. */
    @ParameterizedTest
    @CsvSource({"2, 1000, 25", "3, 333, 12", "4, 2100, 10", "5, 700, 14", "19, 3001, 7", "150, 900, 5", "256, 64, 2"})
    void noisyLevelsComeBackAtAnyGainAndTheWrongOnesAreCounted(int arity, int digits, int groups) {
        LevelLayout layout = new LevelLayout(arity, digits, groups);
        byte[] sent = new byte[digits + layout.paritySamples() + LevelCoder.SLACK_LEVELS];
        for (int i = 0; i < digits; i++) {
            sent[i] = (byte) random.nextInt(arity);
        }
        coder.encode(layout, sent);
        float[] samples = new float[1 + digits + layout.paritySamples()];
        int wrong = 0;
        for (int i = 0; i < samples.length - 1; i++) {
            int top = (i < digits ? arity : 1 << layout.parityBits()) - 1;
            double amplitude = -1 + 2.0 * (sent[i] & 0xFF) / top + random.nextGaussian() * 2 / 3.8 / (arity - 1);
            samples[1 + i] = (float) (0.2 - 0.5 * amplitude);
            long nearest = Math.max(0, Math.min(top, Math.round((amplitude + 1) / 2 * top)));
            wrong += i < digits && nearest != (sent[i] & 0xFF) ? 1 : 0;
        }
        byte[] found = new byte[digits + LevelCoder.SLACK_LEVELS];
        coder.decode(layout, new ReceivedSamples(samples, 1, -0.5, 0.2), ROUNDS, found);
        assertArrayEquals(Arrays.copyOf(sent, digits), Arrays.copyOf(found, digits));
        assertEquals(wrong, coder.movedLevels());
        assertTrue(wrong > 0);
    }

    @Test
    void theCacheForgetsTheCodeThatWasUsedLongestAgo() {
        CodeCache cache = new CodeCache(2);
        LdpcCode kept = cache.get(new CodeShape(8, 1, 3));
        LdpcCode dropped = cache.get(new CodeShape(8, 2, 3));
        cache.get(kept.shape);
        cache.get(new CodeShape(8, 3, 3));
        assertSame(kept, cache.get(kept.shape));
        assertNotSame(dropped, cache.get(dropped.shape));
    }
}
