package io.dhuff.cli.io.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.protobuf.CodedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.regex.Pattern;

/** Guesses whether a file that is about to be cut into lines holds its messages in some other way. */
public final class LikelyForm {
    private static final Pattern JSON_START = Pattern.compile("(?:\357\273\277)?[\\s\036]*+[\\[{]");
    private static final Pattern LONE_CR = Pattern.compile("\r[^\r\n]");

    /** Logs and text protocols hold these control bytes: SOH in FIX, STX and ETX, tabs, line ends and colours. */
    private static final String TEXT_CONTROLS = "\1\2\3\t\n\r\33";

    private static final int MAX_LIKELY_RECORD_BYTES = 1 << 20;

    private LikelyForm() {}

    /** The guess and the option to give, in words that follow the file's name. Empty if lines seem right. */
    public static Optional<String> advice(Head head) {
        if (Head.isUtf16(head.bytes(), 0, head.bytes().length)) {
            return Optional.empty(); // Cutting it is an error.
        }
        String text = new String(head.bytes(), ISO_8859_1);
        boolean binary = isBinary(text);
        boolean hasLines = text.stripTrailing().contains("\n");
        if ((binary || !hasLines) && isDelimited(head, binary)) {
            return Optional.of("looks like messages that each follow their length; if so, give --split delimited");
        }
        if (binary) {
            return Optional.of("looks binary, but is cut at each byte 0x0A; give --split delimited or --split file");
        }
        if (!hasLines && LONE_CR.matcher(text).find()) {
            return Optional.of("has lines that end in CR alone, so it is read as one message; give --split cr");
        }
        if (JSON_START.matcher(text).lookingAt() && isJsonButNotByLine(text)) {
            return Optional.of("looks like JSON that is not one message a line; if so, give --split json");
        }
        return Optional.empty();
    }

    private static boolean isBinary(String text) {
        long strange = text.chars()
                .filter(value -> value < ' ' && TEXT_CONTROLS.indexOf(value) < 0)
                .count();
        return strange >= 2 && strange > text.length() / 200;
    }

    /**
     * Almost any bytes can be read as lengths and records. So the records must mostly start alike, as those of one
     * protocol do, or, in a binary file, end just where the file does.
     */
    private static boolean isDelimited(Head head, boolean binary) {
        byte[] bytes = head.bytes();
        CodedInputStream in = CodedInputStream.newInstance(bytes);
        int[] recordsByFirstByte = new int[256];
        int records = 0;
        int alike = 0;
        try {
            while (!in.isAtEnd()) {
                int length = in.readRawVarint32();
                if (length < 0 || length > MAX_LIKELY_RECORD_BYTES) {
                    return false;
                }
                in.skipRawBytes(length);
                records++;
                if (length > 0) {
                    int firstByte = bytes[in.getTotalBytesRead() - length] & 0xFF;
                    alike = Math.max(alike, ++recordsByFirstByte[firstByte]);
                }
            }
            if (binary && head.isWhole()) {
                return alike > 0;
            }
        } catch (IOException cut) {
            if (head.isWhole()) {
                return false;
            }
        }
        return alike >= 3 && 2 * alike > records;
    }

    private static boolean isJsonButNotByLine(String text) {
        // The head, or a log that is still being written, may end in the middle of a line.
        String lines = text.contains("\n") ? text.substring(0, text.lastIndexOf('\n') + 1) : text;
        Parse all = parse(lines);
        if (!all.valid()) {
            return false;
        }
        if (!text.contains("\n")) {
            return all.messages() > 1;
        }
        String firstLine = lines.strip().lines().findFirst().orElse("");
        return all.cut()
                || parse(firstLine).cut()
                || all.messages()
                        > lines.lines().filter(line -> !line.isBlank()).count();
    }

    /** JSON that is only cut short counts as valid. */
    private record Parse(long messages, boolean valid, boolean cut) {}

    private static Parse parse(String text) {
        long messages = 0;
        try (InputStream json = new JsonLines(new ByteArrayInputStream(text.getBytes(ISO_8859_1)))) {
            for (int value = json.read(); value >= 0; value = json.read()) {
                messages += value == '\n' ? 1 : 0;
            }
            return new Parse(messages, true, false);
        } catch (IOException e) {
            boolean cut = e instanceof EOFException;
            return new Parse(messages, cut, cut);
        }
    }
}
