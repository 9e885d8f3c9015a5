package io.dhuff.cli.code;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns a file's bytes into text, in the encoding that it marks or evidently has. */
final class TextFile {
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
    private static final String BYTE_ORDER_MARK = "\uFEFF";

    // UTF-32LE's mark begins with UTF-16LE's, so it is tried first.
    private static final List<Charset> MARKED =
            List.of(UTF_8, Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);

    // Western words do not have four accented letters in a row; Cyrillic and East Asian code pages do.
    private static final Pattern NOT_WESTERN = Pattern.compile("[\\x80-\\xFF]{4}");
    private static final Pattern BEYOND_ASCII = Pattern.compile("[^\\x00-\\x7F\\uFFFD]");

    private TextFile() {}

    static String decode(byte[] bytes, @Nullable Charset given, Consumer<String> notes) {
        if (startsWith(bytes, "504b0304") || startsWith(bytes, "d0cf11e0")) {
            throw new BadInputException("this is a workbook or an archive, not text; save the table as CSV");
        }
        if (startsWith(bytes, "1f8b")) {
            throw new BadInputException("this is compressed with gzip; unpack it first");
        }
        String text = strictly(bytes, given == null ? detect(bytes, notes) : given);
        return text.startsWith(BYTE_ORDER_MARK) ? text.substring(1) : text;
    }

    private static Charset detect(byte[] bytes, Consumer<String> notes) {
        for (Charset charset : MARKED) {
            if (startsWith(bytes, HexFormat.of().formatHex(BYTE_ORDER_MARK.getBytes(charset)))) {
                return charset;
            }
        }
        // Digits, separators and line ends leave a zero in every second byte of UTF-16.
        int[] zerosByParity = new int[2];
        for (int i = 0; i < bytes.length; i++) {
            zerosByParity[i % 2] += bytes[i] == 0 ? 1 : 0;
        }
        if (Math.abs(zerosByParity[0] - zerosByParity[1]) > bytes.length / 5) {
            return zerosByParity[0] > zerosByParity[1] ? UTF_16BE : UTF_16LE;
        }
        String asUtf8 = new String(bytes, UTF_8);
        if (asUtf8.indexOf('\uFFFD') < 0
                || BEYOND_ASCII.matcher(asUtf8).find()
                || NOT_WESTERN.matcher(new String(bytes, ISO_8859_1)).find()) {
            return UTF_8;
        }
        try {
            strictly(bytes, UTF_8);
            return UTF_8;
        } catch (BadInputException notUtf8) {
            notes.accept("not UTF-8, so read as Windows-1252; --encoding names another");
            return WINDOWS_1252;
        }
    }

    private static String strictly(byte[] bytes, Charset charset) {
        CharsetDecoder decoder = charset.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate((int) Math.ceil(bytes.length * (double) decoder.maxCharsPerByte()));
        if (decoder.decode(in, out, true).isError()) {
            int line = (int) (out.flip() + ".").lines().count();
            throw new BadInputException(
                    line,
                    "byte 0x%02X is not valid %s; name the encoding with --encoding"
                            .formatted(bytes[in.position()], charset));
        }
        decoder.flush(out);
        return out.flip().toString();
    }

    private static boolean startsWith(byte[] bytes, String hex) {
        return HexFormat.of()
                .formatHex(bytes, 0, Math.min(bytes.length, hex.length() / 2))
                .equals(hex);
    }
}
