package io.dhuff.internal.line;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.BlockWriter;
import io.dhuff.internal.line.block.Preamble;
import io.dhuff.internal.line.block.Radix;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The blocks in the specification came from a second encoder, written in Python. */
final class GoldenBlocksTest {
    private static final String SOFT_PAGE = "soft-decisions.md";

    private final BlockWriter writer = new BlockWriter();
    private final byte[] content = writer.content(BlockHeader.MAX_CONTENT_DIGITS);

    private static void assertOnPage(String page, String expected) throws IOException {
        assertTrue(Files.readString(Paths.get("../docs/protocol", page)).contains(expected), expected);
    }

    private static String indented(String... lines) {
        return "\n    " + String.join("\n    ", lines) + "\n";
    }

    private static void assertSpecified(String... lines) throws IOException {
        assertOnPage("line.md", indented(lines));
    }

    private static String sha256(byte[] levels) throws NoSuchAlgorithmException {
        return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(levels));
    }

    private static String text(byte[] digits) {
        StringBuilder text = new StringBuilder();
        for (byte digit : digits) {
            text.append(Character.forDigit(digit, 16));
        }
        return text.toString();
    }

    private byte[] levels(BlockHeader header) {
        float[] samples = writer.write(header);
        byte[] levels = new byte[header.blockSamples()];
        for (int i = 0; i < levels.length; i++) {
            levels[i] = (byte) Math.round((samples[i] + 1) / 2 * (header.levelsAt(i) - 1));
        }
        return levels;
    }

    private void assertSpecified(BlockHeader header) throws IOException {
        String levels = text(levels(header));
        int bodyStart = header.preamble().samples();
        int parityStart = bodyStart + header.digits();
        String preamble = new BigInteger(levels.substring(0, bodyStart), 2).toString(16);
        String body = levels.substring(bodyStart, parityStart);
        assertOnPage(
                header.preamble() == Preamble.CLASSIC ? "line.md" : SOFT_PAGE,
                header.hasLdpc() ? indented(preamble, body, levels.substring(parityStart)) : indented(preamble, body));
    }

    private void count(int digits, int arity) {
        for (int i = 0; i < digits; i++) {
            content[i] = (byte) (i % arity);
        }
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
        Status status = new Status(true, 6, 19, 1.0 / 1024, 1000, 1000 + 1023 * 1024, early, false, 0);
        status.write(content);
        assertSpecified(new BlockHeader(BlockHeader.Type.STATUS, false, 2, 2, 2, status.digits()));
    }

    @Test
    void interleavingIsAsSpecified() throws IOException, NoSuchAlgorithmException {
        count(7000, 10);
        byte[] levels = levels(new BlockHeader(BlockHeader.Type.DATA, false, 10, 35, 1023, 7000));
        assertSpecified(sha256(Arrays.copyOfRange(levels, Preamble.CLASSIC.samples(), levels.length)));
    }

    @Test
    void aBriefBlockItsReceiptAndASoftStatusAreAsSpecified() throws IOException {
        count(20, 3);
        assertSpecified(new BlockHeader(BlockHeader.Type.DATA, true, 3, 0, 5, 20, 2, Preamble.BRIEF));
        Radix.of(2).writeNumber(5, content, 0, BlockSender.RECEIPT_DIGITS);
        assertSpecified(new BlockHeader(BlockHeader.Type.RECEIPT, false, 2, 0, 3, 10, 0, Preamble.BRIEF));
        Status status = new Status(true, 6, 19, 1.0 / 1024, 1000, 1000 + 1023 * 1024, new Ranges(), true, 0.5);
        status.write(content);
        assertSpecified(new BlockHeader(BlockHeader.Type.STATUS, false, 2, 0, 2, status.digits(), 4, Preamble.SINGLE));
    }

    @ParameterizedTest
    @CsvSource({
        "SINGLE, 9, 2, 8000, 24",
        "DOUBLE, 5, 1, 1000, 10",
        "QUADRUPLE, 2, 0, 1000, 40",
        "SINGLE, 200, 3, 8191, 16"
    })
    void longLdpcBlocksAreAsSpecified(Preamble preamble, int arity, int strength, int digits, int groups)
            throws IOException, NoSuchAlgorithmException {
        count(digits, arity);
        byte[] levels = levels(
                new BlockHeader(BlockHeader.Type.RECORDING, false, arity, strength, 1023, digits, groups, preamble));
        assertOnPage(
                SOFT_PAGE,
                "| %d | %d | %d | %d | %d | `%s` |"
                        .formatted(arity, strength, digits, groups, levels.length, sha256(levels)));
    }
}
