package io.dhuff.cli.perf;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the numbers of the options. As in iperf3, K is 1024 in a size and 1000 in a rate. */
final class Amounts {
    private static final int MAX_SNRS = 1000;
    private static final Pattern AMOUNT =
            Pattern.compile("((?:\\d+\\.?\\d*|\\.\\d+)(?:e\\d{1,2})?)([kmgt]?)", Pattern.CASE_INSENSITIVE);
    private static final String DB = "(-?\\d{1,3}(?:\\.\\d{1,6})?)";
    private static final Pattern SNR_RANGE = Pattern.compile(DB + "(?:(?:-|:|\\.\\.)" + DB + "(?::" + DB + ")?)?");

    private Amounts() {}

    static final class Size implements ITypeConverter<Long> {
        @Override
        public Long convert(String text) {
            long size = (long) amount(text, 1024);
            if (size < 1) {
                throw new TypeConversionException("'" + text + "' is less than 1");
            }
            return size;
        }
    }

    static final class Rate implements ITypeConverter<Double> {
        @Override
        public Double convert(String text) {
            return amount(text, 1000);
        }
    }

    /** From seconds to nanoseconds. */
    static final class Time implements ITypeConverter<Long> {
        @Override
        public Long convert(String text) {
            if (!text.matches("\\d+\\.?\\d*|\\.\\d+") || Double.parseDouble(text) > 86_400) {
                throw new TypeConversionException("'" + text + "' is not a number of seconds from 0 to 86400");
            }
            return (long) Math.ceil(new BigDecimal(text).movePointRight(9).doubleValue());
        }
    }

    private static double amount(String text, int base) {
        Matcher matcher = AMOUNT.matcher(text);
        if (!matcher.matches()) {
            throw new TypeConversionException("'" + text + "' is not an amount such as 500, 64K, 1.5M or 2G");
        }
        String suffix = matcher.group(2).toLowerCase(Locale.ROOT);
        return Double.parseDouble(matcher.group(1)) * Math.pow(base, suffix.isEmpty() ? 0 : 1 + "kmgt".indexOf(suffix));
    }

    /** Reads {@code 19}, {@code 14,18}, {@code 10-34} or {@code 10-34:2}, and gives them upward. */
    static List<Double> snrs(String text) {
        TreeSet<Double> snrs = new TreeSet<>();
        for (String item : text.split(",", -1)) {
            Matcher range = SNR_RANGE.matcher(item.strip());
            if (!range.matches()) {
                throw new IllegalArgumentException("--snr: '" + text
                        + "' is not a number, a list such as 14,18 or a range such as 10-34 or 10-34:2");
            }
            BigDecimal from = new BigDecimal(range.group(1));
            BigDecimal to = range.group(2) == null ? from : new BigDecimal(range.group(2));
            BigDecimal step = range.group(3) == null ? BigDecimal.ONE : new BigDecimal(range.group(3));
            if (step.signum() <= 0 || from.compareTo(to) > 0) {
                throw new IllegalArgumentException("--snr: the range '" + item + "' must be FROM-TO[:STEP], and rise");
            }
            for (BigDecimal snr = from; snr.compareTo(to) <= 0; snr = snr.add(step)) {
                if (snrs.add(snr.doubleValue()) && snrs.size() > MAX_SNRS) {
                    throw new IllegalArgumentException("--snr: '" + text + "' has over " + MAX_SNRS + " values");
                }
            }
        }
        return new ArrayList<>(snrs);
    }
}
