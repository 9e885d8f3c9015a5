package io.dhuff.internal.line;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.BlockWriter;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

/** The blocks in the specification came from a second encoder, written in Python. */
final class GoldenBlocksTest {
    private final BlockWriter writer = new BlockWriter();
    private final byte[] content = writer.content(7000);

    private static void assertSpecified(String... lines) throws IOException {
        String expected = "\n    " + String.join("\n    ", lines) + "\n";
        assertTrue(Files.readString(Paths.get("../docs/protocol/line.md")).contains(expected), expected);
    }

    private static String text(byte[] digits) {
        StringBuilder text = new StringBuilder();
        for (byte digit : digits) {
            text.append(Character.forDigit(digit, 16));
        }
        return text.toString();
    }

    private byte[] levels(BlockHeader header, int arity, int start, int count) {
        float[] samples = writer.write(header);
        byte[] levels = new byte[count];
        for (int i = 0; i < count; i++) {
            levels[i] = (byte) Math.round((samples[start + i] + 1) / 2 * (arity - 1));
        }
        return levels;
    }

    private byte[] body(BlockHeader header) {
        return levels(header, header.arity(), BlockHeader.SAMPLES, header.bodySamples());
    }

    private void assertSpecified(BlockHeader header) throws IOException {
        assertSpecified(
                new BigInteger(text(levels(header, 2, 0, BlockHeader.SAMPLES)), 2).toString(16), text(body(header)));
    }

    @Test
    void packetsAndDataBlocksAreAsSpecified() throws IOException {
        SendStream stream = new SendStream();
        stream.addDigits(0, 2, new byte[973], 973);
        stream.addDigits(0, 3, new byte[] {2, 0, 1, 1, 2}, 5);
        stream.addBytes(2, 3, new byte[] {0x48, 0x69}, 2);
        Segment segment = new Segment(1000, (int) stream.end() - 1000);
        byte[] digits = new byte[segment.count()];
        stream.copy(segment.offset(), digits.length, digits, 0);
        assertSpecified(text(digits));
        assertSpecified(new BlockHeader(BlockHeader.Type.DATA, true, 3, 1, 5, segment.write(stream, 3, content)));
        assertSpecified(new BlockHeader(BlockHeader.Type.DATA, false, 16, 2, 6, segment.write(stream, 16, content)));
    }

    @Test
    void aStatusIsAsSpecified() throws IOException {
        Ranges early = new Ranges();
        early.add(1034, 1100);
        Status status = new Status(true, 6, 19, 1.0 / 1024, 1000, 1000 + 1023 * 1024, early, false);
        status.write(content);
        assertSpecified(new BlockHeader(BlockHeader.Type.STATUS, false, 2, 2, 2, status.digits()));
    }

    @Test
    void interleavingIsAsSpecified() throws IOException, NoSuchAlgorithmException {
        for (int i = 0; i < 7000; i++) {
            content[i] = (byte) (i % 10);
        }
        byte[] body = body(new BlockHeader(BlockHeader.Type.DATA, false, 10, 35, 1023, 7000));
        assertSpecified(
                HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(body)));
    }
}
