package io.dhuff.internal.line;

/** Stream offsets travel as their low 23 bits: eight windows' worth, so the nearest match is always the right one. */
final class Offsets {
    static final int BITS = 23;

    private Offsets() {}

    static long shorten(long offset) {
        return offset & ((1L << BITS) - 1);
    }

    /** The offset nearest to {@code near} that has these low bits. */
    static long expand(long shortened, long near) {
        long half = 1L << (BITS - 1);
        return near + shorten(shortened - near + half) - half;
    }
}
