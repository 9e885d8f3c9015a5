package io.dhuff.cli.perf.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dhuff.cli.perf.payload.PayloadSpec;
import java.io.Writer;
import java.util.Arrays;

/** What a server prints of one test, kept for a client that asks. It must fit one message, so the oldest lines go. */
final class Transcript extends Writer {
    private static final int MAX_BYTES = PayloadSpec.MAX_MESSAGE_BYTES;
    private static final String CUT = "(the start is left out)\n";

    private final StringBuilder text = new StringBuilder();

    @Override
    public void write(char[] chars, int offset, int length) {
        text.append(chars, offset, length);
        if (text.length() > 3 * MAX_BYTES) {
            text.delete(0, text.length() - 2 * MAX_BYTES);
        }
    }

    byte[] toBytes() {
        byte[] bytes = text.toString().getBytes(UTF_8);
        if (bytes.length <= MAX_BYTES) {
            return bytes;
        }
        String end =
                new String(Arrays.copyOfRange(bytes, bytes.length - MAX_BYTES + CUT.length(), bytes.length), UTF_8);
        int lineEnd = end.indexOf('\n');
        return (lineEnd < 0 ? CUT : CUT + end.substring(lineEnd + 1)).getBytes(UTF_8);
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
}
