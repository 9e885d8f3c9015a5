package io.dhuff.cli.perf.output;

import java.time.ZonedDateTime;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes a time as C's {@code strftime} does in the C locale. */
public final class Strftime {
    private static final Pattern CONVERSION = Pattern.compile("%(.)");

    /** After {@code %t}, these letters mean in a Java format what they mean in C. */
    private static final String SAME_IN_JAVA = "aAbBCdDFhHIjmMrRsSTyYzZ";

    private Strftime() {}

    /** A conversion that is not known stays as it is. */
    public static String format(String format, ZonedDateTime time) {
        return CONVERSION.matcher(format).replaceAll(match -> Matcher.quoteReplacement(convert(match.group(1), time)));
    }

    private static String convert(String letter, ZonedDateTime time) {
        return switch (letter) {
            case "%" -> "%";
            case "n" -> "\n";
            case "t" -> "\t";
            case "c" -> format("%a %b %e %T %Y", time);
            case "x" -> format("%D", time);
            case "X" -> format("%T", time);
            case "e", "k", "l" -> "%2s".formatted(String.format(Locale.US, "%t" + letter, time));
            case "p" -> String.format(Locale.US, "%Tp", time);
            case "u" -> Integer.toString(time.getDayOfWeek().getValue());
            case "w" -> Integer.toString(time.getDayOfWeek().getValue() % 7);
            default -> SAME_IN_JAVA.contains(letter) ? String.format(Locale.US, "%t" + letter, time) : "%" + letter;
        };
    }
}
