package io.dhuff.cli.perf.output;

import java.util.Locale;

/**
 * Writes amounts as iperf3 does: three digits, bytes in powers of 1024, bits in powers of 1000.
 *
 * @param format for rates, one of {@code kmgt} for bits or {@code KMGT} for bytes; {@code a} to suit the value
 */
public record Units(char format) {
    public static final Units AUTOMATIC = new Units('a');

    private static final String PREFIXES = " KMGT";

    String rate(double bitsPerSecond) {
        int power = PREFIXES.indexOf(Character.toUpperCase(format));
        return Character.isUpperCase(format)
                ? scaled(bitsPerSecond / 8, 1024, power, "Bytes/sec")
                : scaled(bitsPerSecond, 1000, power, "bits/sec");
    }

    static String bytes(long bytes) {
        return scaled((double) bytes, 1024, -1, "Bytes");
    }

    static String threeDigits(double value) {
        return text(value < 9.995 ? "%.2f" : value < 99.95 ? "%.1f" : "%.0f", value);
    }

    /** A number that a person typed, without a needless ".0". */
    static String plain(double value) {
        return value == Math.rint(value) && Math.abs(value) < 1e15
                ? Long.toString((long) value)
                : Double.toString(value);
    }

    static String errorRate(double rate) {
        return rate < 1e-99 ? "0" : text("%.2e", rate);
    }

    /** A name from a peer must not steer the terminal. */
    public static String printable(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Cf}]", "?");
    }

    static String text(String format, Object... values) {
        return String.format(Locale.ROOT, format, values);
    }

    private static String scaled(double value, int base, int fixedPower, String unit) {
        int power = 0;
        for (; fixedPower < 0 ? value >= base - 0.5 && power < PREFIXES.length() - 1 : power < fixedPower; power++) {
            value /= base;
        }
        return text(
                "%4s %s%s",
                threeDigits(value), PREFIXES.substring(power, power + 1).strip(), unit);
    }
}
