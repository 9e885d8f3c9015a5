package io.dhuff.cli.io;

import io.dhuff.internal.history.HistoryEncoder;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the value of {@code --history}: a number of bytes, perhaps with K or M. */
public final class HistorySize implements ITypeConverter<Integer> {
    public static final int MAX_BYTES = HistoryEncoder.MAX_WINDOW_BYTES;

    private static final Pattern SIZE = Pattern.compile("(\\d{1,9})(?:([km])(?:ib)?)?");

    @Override
    public Integer convert(String text) {
        Matcher size = SIZE.matcher(text.toLowerCase(Locale.ROOT));
        if (size.matches()) {
            int shift = size.group(2) == null ? 0 : size.group(2).equals("k") ? 10 : 20;
            long bytes = Long.parseLong(size.group(1)) << shift;
            if (bytes <= MAX_BYTES) {
                return (int) bytes;
            }
        }
        throw new TypeConversionException(
                "'%s' is not a size from 0 to %d bytes, such as 32768 or 32K".formatted(text, MAX_BYTES));
    }
}
