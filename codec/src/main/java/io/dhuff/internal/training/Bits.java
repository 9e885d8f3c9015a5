package io.dhuff.internal.training;

/** Costs as whole numbers of small fractions of a bit, so that training gives the same result on every machine. */
final class Bits {
    /** One bit. */
    static final int ONE = 1 << 14;

    private static final int MANTISSA_BITS = 10;
    private static final int[] LOG_OF_MANTISSA = new int[(1 << MANTISSA_BITS) + 1];

    static {
        for (int i = 0; i < LOG_OF_MANTISSA.length; i++) {
            double log = StrictMath.log1p((double) i / (1 << MANTISSA_BITS)) / StrictMath.log(2);
            LOG_OF_MANTISSA[i] = (int) Math.round(ONE * log);
        }
    }

    private Bits() {}

    /** The binary logarithm of a positive number. */
    static int log2(long value) {
        int zeros = Long.numberOfLeadingZeros(value);
        long mantissa = value << zeros << 1;
        int index = (int) (mantissa >>> (64 - MANTISSA_BITS));
        int between = (int) (mantissa << MANTISSA_BITS >>> 56);
        int low = LOG_OF_MANTISSA[index];
        return (63 - zeros) * ONE + low + (LOG_OF_MANTISSA[index + 1] - low) * between / 256;
    }

    /** The cost of saying, for each of {@code a + b} things, which of the two kinds it is. */
    static long toTellApart(long a, long b) {
        return a <= 0 || b <= 0 ? 0 : (a + b) * log2(a + b) - a * log2(a) - b * log2(b);
    }
}
