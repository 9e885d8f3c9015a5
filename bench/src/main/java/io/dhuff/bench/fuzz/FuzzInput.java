package io.dhuff.bench.fuzz;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A fuzzer's bytes, read from the front. Past their end, all are zero. */
final class FuzzInput {
    /** Parts end at a mark and have no length, so that a mutation which resizes one spares the others. */
    private static final byte[] MARK = {(byte) 0xF5, 0x5F, (byte) 0xA7, 0x7A};

    private final byte[] bytes;
    private int index;

    FuzzInput(byte[] bytes) {
        this.bytes = bytes;
    }

    int nextByte() {
        return index < bytes.length ? bytes[index++] & 0xFF : 0;
    }

    int nextShort() {
        return nextByte() << 8 | nextByte();
    }

    <T> T pick(List<T> choices) {
        return choices.get(nextByte() % choices.size());
    }

    byte[] rest() {
        return Arrays.copyOfRange(bytes, index, bytes.length);
    }

    /** Splits the rest at its marks. */
    List<FuzzInput> parts() {
        List<FuzzInput> parts = new ArrayList<>();
        int start = index;
        for (int at = index; at + MARK.length <= bytes.length; at++) {
            if (bytes[at] == MARK[0] && Arrays.equals(bytes, at, at + MARK.length, MARK, 0, MARK.length)) {
                parts.add(new FuzzInput(Arrays.copyOfRange(bytes, start, at)));
                start = at + MARK.length;
            }
        }
        parts.add(new FuzzInput(Arrays.copyOfRange(bytes, start, bytes.length)));
        return parts;
    }

    /** The input that reads as these single bytes, and then this rest. */
    static byte[] of(byte[] rest, int... first) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        Arrays.stream(first).forEach(all::write);
        all.writeBytes(rest);
        return all.toByteArray();
    }

    static byte[] join(List<byte[]> parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (int i = 0; i < parts.size(); i++) {
            all.write(MARK, 0, i == 0 ? 0 : MARK.length);
            all.writeBytes(parts.get(i));
        }
        return all.toByteArray();
    }
}
