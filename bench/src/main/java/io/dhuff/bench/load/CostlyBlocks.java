package io.dhuff.bench.load;

import io.dhuff.SampleFormat;
import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.BlockWriter;
import io.dhuff.internal.line.block.Preamble;
import io.dhuff.internal.sample.Samples;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Random;

/** Samples that make the most work for the LDPC decoder. Each block names another large code, and none converges. */
final class CostlyBlocks {
    /** Twice as many as a server keeps codes for. */
    private static final int BLOCKS = 512;

    private CostlyBlocks() {}

    /** With {@code bodies} of noise, or else preambles alone, each of which claims those after it as its body. */
    static byte[] samples(boolean bodies) {
        BlockWriter writer = new BlockWriter();
        Random random = new Random(1);
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (int serial = 0; serial < BLOCKS; serial++) {
            // At arity 4, these are the 32 widest codes with each of the 16 largest counts of rows.
            int digits = BlockHeader.MAX_CONTENT_DIGITS - 64 * (serial % 32);
            int groups = 64 - serial / 32;
            BlockHeader header =
                    new BlockHeader(BlockHeader.Type.DATA, false, 4, 0, serial, digits, groups, Preamble.SINGLE);
            writer.content(digits);
            float[] samples = writer.write(header);
            int count = bodies ? header.blockSamples() : header.preamble().samples();
            for (int i = header.preamble().samples(); i < count; i++) {
                samples[i] = random.nextFloat(-1, 1);
            }
            ByteBuffer bytes = ByteBuffer.allocate(count * Float.BYTES);
            Samples.write(SampleFormat.F32, samples, 0, count, bytes);
            all.writeBytes(bytes.array());
        }
        return all.toByteArray();
    }
}
