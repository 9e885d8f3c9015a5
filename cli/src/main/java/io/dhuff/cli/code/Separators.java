package io.dhuff.cli.code;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds what parts the cells of a table, from its first rows. */
final class Separators {
    static final int SAMPLE_ROWS = 200;

    /** Excel's way to name the separator, on a line of its own. */
    private static final Pattern DECLARATION = Pattern.compile("\"?sep=(.)\"?\\R", Pattern.CASE_INSENSITIVE);

    // Those least likely to occur inside a cell come first: "a;0,5" also splits at its comma.
    private static final String CANDIDATES = "\t;|,:= ";

    private final String text;
    private final int skippedLines;

    private Separators(String text, int skippedLines) {
        this.text = text;
        this.skippedLines = skippedLines;
    }

    static boolean isDeclared(String text) {
        return DECLARATION.matcher(text).lookingAt();
    }

    static char detect(String text, int skippedLines) {
        Matcher declaration = DECLARATION.matcher(text);
        return declaration.lookingAt() ? declaration.group(1).charAt(0) : new Separators(text, skippedLines).infer();
    }

    private char infer() {
        int[] scores = CANDIDATES.chars().map(c -> splitRows((char) c).size()).toArray();
        int best = 0;
        for (int score : scores) {
            best = Math.max(best, score);
        }
        List<Row> bare = rows(Rows.NONE, row -> row.isNumber(0));
        boolean allBelowOne =
                bare.size() > 1 && bare.stream().allMatch(row -> row.text(0).matches("0(,\\d+)?%?"));
        if (best == 0 || bare.size() > 2 * best || (allBelowOne && bare.size() >= best)) {
            return Rows.NONE;
        }
        // More than half suffices, so that a faulty row is reported rather than allowed to change the reading.
        int choice = 0;
        while (2 * scores[choice] <= best) {
            choice++;
        }
        if (CANDIDATES.charAt(choice) == ',' && commaOrSpace(scores[choice]) == Rows.SPACE) {
            // The comma is a decimal mark, so the next best separator has it.
            do {
                choice++;
            } while (CANDIDATES.charAt(choice) != Rows.SPACE && 2 * scores[choice] <= best);
        }
        return CANDIDATES.charAt(choice);
    }

    /** "a 0,5" is either the symbol "a" with a decimal comma, or the symbol "a 0". */
    private char commaOrSpace(int commaScore) {
        List<Row> spaced = splitRows(Rows.SPACE);
        Set<List<String>> symbols = new HashSet<>();
        Row contested = null;
        int contestedCount = 0;
        double sum = 0;
        for (Row row : spaced) {
            int column = row.isNumber(row.width() - 1) ? row.width() - 1 : 0;
            String weight = row.text(column);
            if (!symbols.add(column == 0 ? row.cells() : row.cells().subList(0, column))) {
                return ',';
            }
            if (row.isNumber(column) && weight.contains(",")) {
                contested = contested == null ? row : contested;
                contestedCount++;
            }
            sum += weight.matches("\\d+,\\d+%?")
                    ? Double.parseDouble(weight.replace(',', '.').replace("%", ""))
                    : 0;
        }
        if (contested == null || contestedCount < commaScore || hasHeader(',')) {
            return ',';
        }
        boolean shares = sum < 1.02 || Math.abs(sum - 100) < 2;
        boolean letters = spaced.stream().allMatch(row -> row.cell(0).length() == 1);
        if (spaced.size() > commaScore || (shares && sum > 0) || letters || hasHeader(Rows.SPACE)) {
            return Rows.SPACE;
        }
        throw new BadInputException(
                contested.line(),
                "%s could be split at the comma or at the space; give --separator comma or --separator space"
                        .formatted(Notation.quoted(String.join(" ", contested.cells()))));
    }

    private boolean hasHeader(char separator) {
        return !rows(separator, row -> row.width() > 1 && !row.hasNumber() && Headings.namesWeight(row))
                .isEmpty();
    }

    /** The rows that this separator cuts into a number and something else. */
    private List<Row> splitRows(char separator) {
        // "12:30 500" is a time and its count, not the symbol 12 with a weight of 30 500.
        boolean weak = separator == ':' || separator == '=';
        return rows(
                separator,
                row -> row.cells().size() > 1
                        && row.hasNumber()
                        && !(weak && row.text(row.width() - 1).matches(".*\\d \\d.*")));
    }

    private List<Row> rows(char separator, Predicate<Row> filter) {
        return new Rows(text, separator, skippedLines)
                .take(SAMPLE_ROWS).stream()
                        .filter(row -> !row.isComment())
                        .filter(filter)
                        .toList();
    }
}
