package io.dhuff.bench.fuzz;

import io.dhuff.SampleFormat;
import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.BlockReader;
import io.dhuff.internal.line.block.BlockWriter;
import io.dhuff.internal.line.block.Preamble;
import io.dhuff.internal.sample.Samples;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Line blocks in a form that a fuzzer can mutate without failing the CRC.
 *
 * <pre>
 * type and preamble | poll and LDPC parity groups | arity - 2 | strength code | serial: 2 | samples to spoil | samples to cut | a digit a byte
 * </pre>
 */
final class Blocks {
    private static final List<BlockHeader.Type> TYPES = List.of(BlockHeader.Type.values());
    private static final List<Preamble> PREAMBLES = List.of(Preamble.values());
    private static final float[] SPOILED = {0, 1, -1, 0.3f, 1e30f, Float.NaN, Float.NEGATIVE_INFINITY};

    /** A prime, which spreads the spoiled samples over the block. */
    private static final int SPOIL_STRIDE = 7919;

    private final SampleFormat format;
    private final BlockWriter writer = new BlockWriter();

    Blocks(SampleFormat format) {
        this.format = format;
    }

    byte[] toSamples(FuzzInput part) {
        int kind = part.nextByte();
        int pollAndGroups = part.nextByte();
        int arity = 2 + part.nextByte() % 255;
        int strength = BlockHeader.strengthOf(part.nextByte() % BlockHeader.STRENGTH_CODES);
        int serial = part.nextShort() % BlockHeader.SERIALS;
        int spoiled = part.nextByte();
        int cut = part.nextByte();
        byte[] digits = part.rest();
        // The strongest codes make a block 50 times its content.
        int count = Math.min(digits.length, strength > 32 ? 200 : BlockHeader.MAX_CONTENT_DIGITS);
        byte[] content = writer.content(count);
        for (int i = 0; i < count; i++) {
            content[i] = (byte) ((digits[i] & 0xFF) % arity);
        }
        BlockHeader.Type type = TYPES.get(kind % TYPES.size());
        Preamble preamble = PREAMBLES.get(kind / TYPES.size() % PREAMBLES.size());
        boolean poll = pollAndGroups % 2 == 1;
        BlockHeader header = new BlockHeader(type, poll, arity, strength, serial, count, pollAndGroups / 2, preamble);
        if (!header.isValid()) {
            header = new BlockHeader(type, poll, arity, strength, serial, count);
        }
        float[] samples = writer.write(header);
        for (int i = 1; i <= spoiled; i++) {
            samples[i * SPOIL_STRIDE % header.blockSamples()] = SPOILED[spoiled % SPOILED.length];
        }
        int kept = Math.max(0, header.blockSamples() - cut);
        ByteBuffer bytes = ByteBuffer.allocate(kept * format.bytesPerSample());
        Samples.write(format, samples, 0, kept, bytes);
        return bytes.array();
    }

    /** The script's parts for these whole blocks. */
    List<byte[]> toParts(byte[] samples) {
        List<byte[]> parts = new ArrayList<>();
        BlockReader.Listener listener = new BlockReader.Listener() {
            @Override
            public void intact(BlockHeader header, byte[] digits, int correctedDigits) {
                parts.add(Script.Action.FEED_BLOCK.with(
                        Arrays.copyOf(digits, header.contentDigits()),
                        TYPES.indexOf(header.type()) + TYPES.size() * PREAMBLES.indexOf(header.preamble()),
                        (header.poll() ? 1 : 0) + 2 * header.parityGroups(),
                        header.arity() - 2,
                        Math.min(4, header.strength()),
                        header.serial() >> 8,
                        header.serial(),
                        0,
                        0));
            }

            @Override
            public void damaged(BlockHeader header) {
                throw new IllegalStateException("a block straight from its sender is damaged");
            }
        };
        new BlockReader(format, listener).read(ByteBuffer.wrap(samples));
        return parts;
    }
}
