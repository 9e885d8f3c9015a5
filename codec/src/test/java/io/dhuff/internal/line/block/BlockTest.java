package io.dhuff.internal.line.block;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.SampleFormat;
import io.dhuff.internal.line.ldpc.ReceivedSamples;
import io.dhuff.internal.sample.Gaussian;
import io.dhuff.internal.sample.Samples;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class BlockTest implements BlockReader.Listener {
    private final SplittableRandom random = new SplittableRandom(1);
    private final BlockWriter writer = new BlockWriter();
    private final BlockReader reader = new BlockReader(SampleFormat.F32, this);
    private final List<BlockHeader> intact = new ArrayList<>();
    private byte[] sentContent;
    private byte[] receivedContent;
    private int corrected;
    private int damaged;

    @Override
    public void intact(BlockHeader header, byte[] digits, int correctedDigits) {
        intact.add(header);
        receivedContent = Arrays.copyOf(digits, header.contentDigits());
        corrected = correctedDigits;
    }

    @Override
    public void damaged(BlockHeader header) {
        damaged++;
    }

    private static BlockHeader header(int arity, int strength, int serial, int content) {
        return new BlockHeader(BlockHeader.Type.DATA, serial % 2 == 0, arity, strength, serial, content);
    }

    private float[] block(BlockHeader header) {
        sentContent = new byte[header.contentDigits()];
        for (int i = 0; i < sentContent.length; i++) {
            sentContent[i] = (byte) random.nextInt(header.arity());
        }
        System.arraycopy(sentContent, 0, writer.content(sentContent.length), 0, sentContent.length);
        return Arrays.copyOf(writer.write(header), header.blockSamples());
    }

    private static ByteBuffer bytes(float[] samples) {
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * samples.length);
        Samples.write(SampleFormat.F32, samples, 0, samples.length, bytes);
        return bytes.flip();
    }

    @Test
    void atEveryArityWrongDigitsUpToTheStrengthAreCorrectedAndCounted() {
        for (int arity = 2; arity <= 256; arity++) {
            BlockHeader header =
                    header(arity, BlockHeader.strengthOf(arity % 64), random.nextInt(1024), random.nextInt(100, 3000));
            float[] samples = block(header);
            float step = 2f / (arity - 1);
            random.ints(BlockHeader.SAMPLES, BlockHeader.SAMPLES + header.dataDigits())
                    .distinct()
                    .limit(header.strength())
                    .forEach(i -> samples[i] += samples[i] > 0 ? -step : step);
            reader.read(bytes(samples));
            assertEquals(header, intact.get(arity - 2));
            assertArrayEquals(sentContent, receivedContent);
            assertEquals(header.strength(), corrected);
        }
    }

    @Test
    void theLargestAndSmallestBlocksPassAtEveryArity() {
        for (int arity = 2; arity <= 256; arity++) {
            reader.read(bytes(
                    block(header(arity, 125, 1023, arity < 36 || arity == 256 ? BlockHeader.MAX_CONTENT_DIGITS : 1))));
            reader.read(bytes(block(header(arity, 0, 0, 0))));
        }
        assertEquals(2 * 255, intact.size());
    }

    @Test
    void everySampleIsALevelAndZerosUseThemAllAlike() {
        BlockHeader header = header(5, 0, 3, 8000);
        Arrays.fill(writer.content(8000), (byte) 0);
        float[] samples = writer.write(header);
        int[] counts = new int[5];
        for (int i = BlockHeader.SAMPLES; i < header.blockSamples(); i++) {
            int level = Math.round(2 * (samples[i] + 1));
            assertEquals(-1 + level / 2f, samples[i]);
            counts[level]++;
        }
        assertTrue(Arrays.stream(counts).allMatch(count -> Math.abs(count - 1600) < 150), Arrays.toString(counts));
    }

    @Test
    void aBlockIsFoundWhenItsBytesComeOneByOne() {
        ByteBuffer bytes = bytes(block(header(3, 2, 7, 50)));
        while (bytes.hasRemaining()) {
            reader.read(ByteBuffer.wrap(new byte[] {bytes.get()}));
        }
        assertArrayEquals(sentContent, receivedContent);
    }

    @Test
    void anyValueAtAnyPlaceIsOnlyNoise() {
        float[] clean = block(header(4, 1, 0, 30));
        float[] values = {
            Float.NaN,
            Float.intBitsToFloat(0xFFC000FF),
            Float.POSITIVE_INFINITY,
            Float.NEGATIVE_INFINITY,
            Float.MAX_VALUE,
            -1e9f
        };
        for (float value : values) {
            for (int i = 0; i < clean.length; i++) {
                float[] samples = clean.clone();
                samples[i] = value;
                reader.read(bytes(samples));
            }
        }
        assertEquals(values.length * clean.length, intact.size());
        assertEquals(1, reader.meter().gain(), 1e-3);
    }

    @Test
    void theNextBlockIsFoundWhereverSamplesWereLost() {
        float[] first = block(header(4, 3, 0, 400));
        float[] second = block(header(3, 1, 1, 10));
        for (int kept = 0; kept < first.length; kept++) {
            reader.read(bytes(Arrays.copyOf(first, kept)));
            reader.read(bytes(second));
            reader.skipCutBlocks();
            assertEquals(1, intact.remove(intact.size() - 1).serial(), "after " + kept);
            intact.add(header(2, 0, 2, 0));
        }
    }

    /** Each header here claims the longest body, which holds all the headers after it. */
    @Test
    void aRowOfBareHeadersIsNotDecodedOverAndOver() {
        BlockHeader longest = new BlockHeader(BlockHeader.Type.DATA, false, 4, 0, 0, 8191, 60, Preamble.SINGLE);
        float[] bare = Arrays.copyOf(block(longest), Preamble.SINGLE.samples());
        WorkBudget budget = new WorkBudget();
        BlockCodes codes = new BlockCodes();
        float[] row = new float[longest.blockSamples()];
        for (int i = 0; i < row.length; i++) {
            row[i] = bare[i % bare.length];
        }
        int decoded = 0;
        for (int attempt = 0; attempt < 100; attempt++) {
            budget.earn(bare.length);
            byte[] digits = codes.digits(longest.digits());
            Arrays.fill(digits, (byte) -1);
            assertFalse(codes.of(longest)
                    .read(longest, new ReceivedSamples(row, 0, 1, 0), digits, budget)
                    .intact());
            decoded += digits[0] == -1 ? 0 : 1;
        }
        assertTrue(decoded >= 2 && decoded < 10, decoded + " were decoded");
    }

    @Test
    void aBlockAfterARowOfBareHeadersIsRead() {
        float[] bare = Arrays.copyOf(block(header(2, 125, 0, 8000)), BlockHeader.SAMPLES);
        for (int i = 0; i < 300; i++) {
            reader.read(bytes(bare));
        }
        reader.read(bytes(block(header(2, 2, 1, 100))));
        reader.skipCutBlocks();
        assertEquals(List.of(header(2, 2, 1, 100)), intact);
        assertEquals(300, damaged);
    }

    /** Each is tried at the lowest SNR that it is planned for, with a body that bears much less. */
    @ParameterizedTest
    @CsvSource({"BRIEF, 16.5", "SINGLE, 9", "DOUBLE, 6", "QUADRUPLE, 3"})
    void aPreambleIsRarelyLostAtItsLimit(Preamble preamble, double snrDb) {
        BlockHeader header = new BlockHeader(BlockHeader.Type.DATA, true, 2, 0, 5, 8, 12, preamble);
        float[] clean = block(header);
        for (int trial = 0; trial < 1000; trial++) {
            float[] samples = clean.clone();
            for (int i = 0; i < samples.length; i++) {
                samples[i] = (float) (0.1 - 0.3 * (samples[i] + Gaussian.sigma(snrDb) * random.nextGaussian()));
            }
            reader.read(bytes(samples));
        }
        assertTrue(intact.size() + damaged >= 999, intact.size() + " intact and " + damaged + " damaged");
        assertEquals(Set.of(header), Set.copyOf(intact));
    }

    @Test
    void ldpcBlocksOfAnyShapePassAndTheOuterCodeMendsImpulses() {
        for (int arity = 2; arity <= 256; arity += 1 + arity / 10) {
            BlockHeader header = new BlockHeader(
                    BlockHeader.Type.DATA, false, arity, 3, arity, random.nextInt(2000), 12, Preamble.SINGLE);
            float[] samples = block(header);
            int body = Preamble.SINGLE.samples();
            samples[body] = Float.NaN;
            samples[body + 1] = -samples[body + 1];
            samples[body + 2] = 1e30f;
            reader.read(bytes(samples));
            assertEquals(header, intact.get(intact.size() - 1));
            assertArrayEquals(sentContent, receivedContent);
        }
    }

    @Test
    void aReaderOfClassicBlocksPassesOverAllOthers() {
        reader.acceptOnlyClassic();
        for (Preamble preamble : Preamble.values()) {
            reader.read(bytes(block(header(4, 1, 0, 30).after(preamble))));
        }
        assertEquals(List.of(header(4, 1, 0, 30)), intact);
        assertEquals(0, damaged);
    }

    @Test
    void aHeaderThatNamesACodeBeyondTheLimitsIsNoHeader() {
        float[] samples = new float[Preamble.SINGLE.samples() + 100_000];
        new HeaderCoder()
                .write(new BlockHeader(BlockHeader.Type.DATA, false, 256, 0, 0, 8000, 17, Preamble.SINGLE), samples);
        reader.read(bytes(samples));
        assertEquals(0, intact.size() + damaged);
    }

    @Test
    void noiseAndSilenceHoldNoBlock() {
        float[] samples = new float[500_000];
        for (int i = 100_000; i < samples.length; i++) {
            samples[i] = i < 300_000 ? (float) random.nextGaussian() : random.nextBoolean() ? 1 : -1;
        }
        reader.read(bytes(samples));
        assertEquals(0, intact.size() + damaged);
    }
}
