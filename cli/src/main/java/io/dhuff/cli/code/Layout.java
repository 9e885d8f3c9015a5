package io.dhuff.cli.code;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Where the data stands in a table. Columns count from 0.
 *
 * @param firstLine the line of the first row of data
 * @param symbolColumn the symbols' column, or {@link #ABSENT} if they have no names
 * @param weightColumn the weights' column
 * @param width how many columns are accounted for
 */
record Layout(int firstLine, int symbolColumn, int weightColumn, int width) {
    static final int ABSENT = -1;

    private static final int MAX_TITLE_ROWS = 30;
    private static final Pattern FAILED_NUMBER =
            Pattern.compile("(?is).*\\d.*|[-+]?(nan|inf|infinity|∞)|n/?a|null|none|#.+|[-?]");
    private static final Pattern UNIT = Pattern.compile("%|\\(\\D*\\)|\\[\\D*]");

    /** Reads the layout from a table's first rows, and reports any that it passes over on a guess. */
    static Layout of(List<Row> rows, List<String> givenColumns, Consumer<String> notes) {
        int named = namedHeader(rows);
        List<Row> below = rows.subList(named + 1, rows.size());
        List<Row> data = withNumbers(below);
        if (data.isEmpty()) {
            throw below.isEmpty()
                    ? new BadInputException("there are no weights; expected rows of symbol,weight")
                    : new BadInputException(
                            below.get(below.size() - 1).line(),
                            "no weight here or above is a number; expected rows of symbol,weight");
        }
        int first = rows.indexOf(data.get(0));
        Row header = named >= 0 ? rows.get(named) : first > 0 ? rows.get(first - 1) : new Row(0, List.of());
        Columns columns = new Columns(header, data);
        int weight;
        int symbol;
        if (givenColumns.isEmpty()) {
            weight = columns.weight(notes);
            symbol = columns.symbol(weight);
        } else {
            weight = columns.given(givenColumns.get(givenColumns.size() - 1));
            symbol = givenColumns.size() == 1 ? ABSENT : columns.given(givenColumns.get(0));
        }
        if (named >= 0) {
            first = named + 1;
            while (rows.get(first).isComment() || isUnits(rows.get(first), symbol, weight)) {
                first++;
            }
            noteSkipped(withNumbers(rows.subList(0, named)), notes);
        } else {
            if (first > 0 && !header.isComment()) {
                checkIsHeading(header, rows.get(first), symbol, weight);
            }
            noteSkipped(rows.subList(0, first), notes);
        }
        int width = Math.max(header.width(), Math.max(symbol, weight) + 1);
        return new Layout(rows.get(first).line(), symbol, weight, givenColumns.isEmpty() ? width : Integer.MAX_VALUE);
    }

    private static List<Row> withNumbers(List<Row> rows) {
        return rows.stream().filter(row -> row.hasNumber() && !row.isComment()).toList();
    }

    /** The index of the row with a known heading over a column of numbers, or -1. A title may use such words too. */
    private static int namedHeader(List<Row> rows) {
        int found = -1;
        for (int index = 0; index < Math.min(rows.size(), MAX_TITLE_ROWS); index++) {
            Row row = rows.get(index);
            if (row.hasNumber()) {
                if (found >= 0 && !row.isComment()) {
                    break;
                }
                continue;
            }
            List<Row> data = withNumbers(rows.subList(index + 1, rows.size()));

            if (data.isEmpty() ? Headings.namesWeight(row) : new Columns(row, data).namedWeights().length > 0) {
                found = index;
            }
        }
        return found;
    }

    private static boolean isUnits(Row row, int symbol, int weight) {
        return !row.hasNumber()
                && ((symbol != ABSENT && row.cell(symbol).isEmpty())
                        || UNIT.matcher(row.text(weight)).matches());
    }

    /** A first row whose weight is faulty must not pass for a header, and vanish. */
    private static void checkIsHeading(Row row, Row firstData, int symbol, int weight) {
        boolean likeTheData =
                row.cell(symbol).length() == 1 && firstData.cell(symbol).length() == 1;
        // A spreadsheet pads its title with empty cells too, but a title is seldom one word.
        boolean emptyWeight = weight < row.cells().size()
                && row.text(weight).isEmpty()
                && row.text(symbol).matches("\\S+");
        boolean failedNumber = row.line() + 1 == firstData.line()
                && (emptyWeight || FAILED_NUMBER.matcher(row.text(weight)).matches());
        if (!Headings.isSymbol(row.cell(symbol)) && (likeTheData || failedNumber)) {
            throw new BadInputException(
                    row.line(),
                    "%s; if this line is a heading, give --skip %d"
                            .formatted(Numbers.whyNot(row.text(weight)), row.line()));
        }
    }

    private static void noteSkipped(List<Row> rows, Consumer<String> notes) {
        rows.stream()
                .filter(row -> !row.isComment())
                .forEach(row -> notes.accept("line %d: %s is taken as a heading"
                        .formatted(row.line(), Notation.quoted(Rows.trim(String.join(" ", row.cells()))))));
    }

    /** The choice of columns: by heading, or else by content. */
    private record Columns(Row header, List<Row> data) {
        int weight(Consumer<String> notes) {
            int[] named = namedWeights();
            if (named.length > 0) {
                int chosen = IntStream.of(named)
                        .filter(column -> Headings.plain(header.cell(column)).equals("weight"))
                        .findFirst()
                        .orElse(named[0]);
                if (named.length > 1 || (header.cell(chosen).contains(" ") && where(this::isNumeric).length > 1)) {
                    notes.accept("the weights are those under %s; --columns chooses others"
                            .formatted(Notation.quoted(header.cell(chosen))));
                }
                return chosen;
            }
            int[] numeric = where(column -> isNumeric(column) && !Headings.isSymbol(header.cell(column)));
            if (numeric.length == 1 || (numeric.length == 2 && where(this::isFilled).length == 2)) {
                return numeric[numeric.length - 1];
            }
            throw new BadInputException(
                    data.get(0).line(),
                    "several columns could hold the weights; choose with --columns SYMBOL,WEIGHT (such as 1,2),"
                            + " or quote numbers that hold the separator");
        }

        int symbol(int weight) {
            return IntStream.concat(
                            IntStream.of(where(column -> Headings.isSymbol(header.cell(column))
                                    && data.get(0).cells().size() > 1)),
                            IntStream.concat(
                                    IntStream.of(
                                            where(column -> isFilled(column) && !isNumeric(column) && column < weight)),
                                    IntStream.of(where(this::isFilled))))
                    .filter(column -> column != weight)
                    .findFirst()
                    .orElse(ABSENT);
        }

        int given(String name) {
            if (name.matches("[1-9]\\d{0,5}")) {
                return Integer.parseInt(name) - 1;
            }
            int[] matches = where(column -> Headings.plain(header.cell(column)).equals(Headings.plain(name)));
            if (matches.length == 0) {
                throw new BadInputException("no column is headed %s; --columns takes headings, or numbers from 1"
                        .formatted(Notation.quoted(name)));
            }
            return matches[0];
        }

        int[] namedWeights() {
            // One cell above several columns is a title, whatever its words.
            boolean title =
                    data.isEmpty() || (header.width() == 1 && data.get(0).width() > 1);
            return where(column -> !title && Headings.isWeight(header.cell(column)) && isNumeric(column));
        }

        private boolean isNumeric(int column) {
            return 2 * data.stream().filter(row -> row.isNumber(column)).count() >= data.size();
        }

        private boolean isFilled(int column) {
            return 2 * data.stream().filter(row -> !row.cell(column).isEmpty()).count() >= data.size();
        }

        private int[] where(IntPredicate test) {
            int width = data.stream().mapToInt(Row::width).max().orElse(0);
            return IntStream.range(0, width).filter(test).toArray();
        }
    }
}
