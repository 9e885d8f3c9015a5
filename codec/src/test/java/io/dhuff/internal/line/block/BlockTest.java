package io.dhuff.internal.line.block;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.SampleFormat;
import io.dhuff.internal.sample.Samples;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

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

    /** Otherwise each header in a row of them would cost as much as the longest block. */
    @Test
    void amongOverlappingBlocksOnlyTheFirstAndTheInnermostAreDecoded() {
        float[] outer = block(header(2, 0, 0, 8000));
        float[] repairable = block(header(2, 125, 1, 8));
        float[] inner = block(header(2, 0, 2, 8));
        System.arraycopy(inner, 0, repairable, 200, inner.length);
        System.arraycopy(repairable, 0, outer, 200, repairable.length);
        reader.read(bytes(outer));
        assertEquals(List.of(header(2, 0, 2, 8)), intact);
        assertEquals(2, damaged);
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
