package io.dhuff.cli.io.format;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;

/** The first bytes of a stream, from which its form is told. Looking at them leaves them unread. */
public final class Head {
    public static final int MAX_BYTES = 1 << 16;

    private final byte[] bytes;
    private final boolean whole;

    private Head(byte[] bytes, boolean whole) {
        this.bytes = bytes;
        this.whole = whole;
    }

    /** Waits for {@link #MAX_BYTES}, or for the end. */
    public static Head of(BufferedInputStream in) throws IOException {
        in.mark(MAX_BYTES + 1);
        byte[] bytes = in.readNBytes(MAX_BYTES);
        in.reset();
        return new Head(bytes, bytes.length < MAX_BYTES);
    }

    /** Waits for one byte only, so that the first message from a slow pipe is not held up. */
    public static Head ofArrived(BufferedInputStream in) throws IOException {
        byte[] bytes = new byte[MAX_BYTES];
        in.mark(MAX_BYTES + 1);
        int length = Math.max(0, in.read(bytes));
        in.reset();
        return new Head(Arrays.copyOf(bytes, length), false);
    }

    byte[] bytes() {
        return bytes;
    }

    /** Whether the stream is known to end here. */
    boolean isWhole() {
        return whole;
    }

    /** Whether the bytes at an offset are those given in hex. */
    boolean has(int offset, String hex) {
        byte[] wanted = HexFormat.of().parseHex(hex);
        int end = offset + wanted.length;
        return end <= bytes.length && Arrays.equals(bytes, offset, end, wanted, 0, wanted.length);
    }

    /** By its byte-order mark, or by a first line of ASCII in which every other byte is zero. */
    public static boolean isUtf16(byte[] bytes, int from, int to) {
        int mark = to - from < 2 ? 0 : (bytes[from] & 0xFF) << 8 | (bytes[from + 1] & 0xFF);
        if (mark == 0xFFFE || mark == 0xFEFF) {
            return true;
        }
        int length = 0;
        for (; length < Math.min(to - from, 64) && bytes[from + length] != '\n'; length++) {
            byte value = bytes[from + length];
            int zeroParity = bytes[from] == 0 ? 0 : 1;
            if (length % 2 == zeroParity ? value != 0 : value < ' ' && value != '\r' && value != '\t') {
                return false;
            }
        }
        return length >= 8;
    }
}
