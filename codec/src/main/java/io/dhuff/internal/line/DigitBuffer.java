package io.dhuff.internal.line;

/** A moving part of an endless stream of digits, in one array that grows as needed. */
final class DigitBuffer {
    private static final int MIN_CAPACITY = 1024;

    private byte[] array = {};

    /** The stream offset of the array's first element. */
    private long base;

    private long start;
    private long end;

    /** Valid until the next {@link #extendTo} or {@link #trim}. */
    byte[] array() {
        return array;
    }

    int indexOf(long offset) {
        return (int) (offset - base);
    }

    long start() {
        return start;
    }

    long end() {
        return end;
    }

    void extendTo(long offset) {
        if (offset - base > array.length) {
            int needed = (int) (offset - start);
            byte[] target = needed > array.length / 3 * 2 ? new byte[Math.max(MIN_CAPACITY, 2 * needed)] : array;
            System.arraycopy(array, indexOf(start), target, 0, (int) (end - start));
            array = target;
            base = start;
        }
        end = Math.max(end, offset);
    }

    void discardBefore(long offset) {
        start = offset;
        if (start == end) {
            base = start;
        }
    }

    /** Gives the memory back if nothing is held. */
    void trim() {
        if (start == end) {
            array = new byte[0];
        }
    }
}
