package io.dhuff.cli.samples;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Where a table has its time and its voltages. Every maker of oscilloscopes has its own header lines, and some put them
 * beside the first rows, so the layout is taken from rows well below them: a column of numbers that only rises is the
 * time, and each other column of numbers is a channel.
 *
 * @param timeColumn -1 if there is none
 * @param unitSeconds what 1 in the time column stands for; NaN if it only counts the rows and no header says more
 */
record TableLayout(char separator, int timeColumn, List<Integer> valueColumns, double unitSeconds) {
    /** A comma comes after those that leave it free to be a decimal comma. */
    private static final String SEPARATORS = ";\t|, ";

    private static final int ROWS_EXAMINED = 200;
    private static final int MIN_ROWS = 8;

    /** Such as {@code Time (ms)}. The micro sign has a byte or two of its own in each encoding. */
    private static final Pattern TIME_UNIT = Pattern.compile("(?:[(\\[]|in )([mnu]|[^\\x00-\\x7F]{1,2}\\x03?|)s\\b");

    static Optional<TableLayout> find(byte[] head) {
        List<String> lines = new String(head, ISO_8859_1)
                .replace("\0", "")
                .lines()
                .filter(line -> !line.isBlank())
                .toList();
        // The last line may be cut.
        int end = Math.max(0, lines.size() - 1);
        List<String> rows = lines.subList(Math.max(end / 2, end - ROWS_EXAMINED), end);
        if (rows.size() < MIN_ROWS) {
            return Optional.empty();
        }
        List<TableLayout> layouts = SEPARATORS
                .chars()
                .mapToObj(separator -> of((char) separator, rows, lines.subList(0, Math.min(end, ROWS_EXAMINED))))
                .filter(layout -> !layout.valueColumns().isEmpty())
                .toList();
        return layouts.stream()
                .filter(layout -> layout.timeColumn() >= 0)
                .findFirst()
                .or(() -> layouts.stream().findFirst());
    }

    private static TableLayout of(char separator, List<String> lines, List<String> header) {
        List<List<String>> rows =
                lines.stream().map(line -> Cells.split(line, separator)).toList();
        List<Integer> values = new ArrayList<>();
        int time = -1;
        boolean counts = true;
        for (int column = 0; column < Track.MAX_CHANNELS; column++) {
            double[] numbers = numbers(rows, column);
            if (4 * numbers.length < 3 * rows.size()) {
                continue;
            }
            if (!rises(numbers)) {
                values.add(column);
            } else if (counts) {
                time = column;
                counts = numbers[numbers.length - 1] - numbers[0] == numbers.length - 1;
            }
        }
        double unit = time < 0 ? Double.NaN : counts ? increment(header, separator) : timeUnit(header);
        return new TableLayout(separator, time, values, unit);
    }

    private static double[] numbers(List<List<String>> rows, int column) {
        return rows.stream()
                .mapToDouble(row -> Cells.number(row, column))
                .filter(Double::isFinite)
                .toArray();
    }

    /** A time that is printed with few digits may stand still for some rows. */
    private static boolean rises(double[] numbers) {
        return IntStream.range(1, numbers.length).allMatch(i -> numbers[i] >= numbers[i - 1])
                && Arrays.stream(numbers).distinct().count() > 2;
    }

    private static double timeUnit(List<String> header) {
        Matcher unit = TIME_UNIT.matcher(String.join("\n", header));
        return switch (unit.find() ? unit.group(1) : "") {
            case "" -> 1;
            case "m" -> 1e-3;
            case "n" -> 1e-9;
            default -> 1e-6;
        };
    }

    /** Rigol numbers its rows, and gives their spacing under the heading "Increment". */
    private static double increment(List<String> header, char separator) {
        int column =
                Cells.split(header.get(0).toLowerCase(Locale.ROOT), separator).indexOf("increment");
        return column < 0 ? Double.NaN : Cells.number(Cells.split(header.get(1), separator), column);
    }
}
