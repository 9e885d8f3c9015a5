package io.dhuff.cli.code;

import io.dhuff.cli.code.Numbers.Cell;
import io.dhuff.cli.code.Numbers.DecimalMark;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** Reads a table of weights. It works out the form by itself; each option settles one kind of doubt. */
final class WeightsReader {
    /** A total of rounded decimals may be off by this share. */
    private static final BigDecimal ROUNDING = new BigDecimal("0.01");

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            converter = EncodingName.class,
            description = "The file's encoding. Found by default: UTF-8, UTF-16 or Windows-1252.")
    private @Nullable Charset encoding;

    @Option(
            names = "--separator",
            paramLabel = "SEP",
            converter = SeparatorName.class,
            description = "comma, semicolon, tab, space, none or one character. Found by default.")
    private @Nullable Character separator;

    @Option(names = "--decimal", paramLabel = "point|comma", description = "The decimal mark. Found by default.")
    private @Nullable DecimalMark decimalMark;

    @Option(
            names = "--columns",
            paramLabel = "SYMBOL,WEIGHT",
            converter = ColumnNames.class,
            description = "The columns, by heading or by number from 1. One alone is the weights'.")
    private String columns = "";

    @Option(names = "--skip", paramLabel = "N", description = "Ignore the first N lines.")
    private int skippedLines;

    String decode(byte[] bytes, Consumer<String> notes) {
        return TextFile.decode(bytes, encoding, notes);
    }

    /** Reads a list such as "5,7,8,15", or "0,5;0,5". */
    WeightTable readList(String list, Consumer<String> notes) {
        String between = list.contains(";") ? ";" : list.contains(",") ? "," : "\\s+";
        List<Cell> cells = Stream.of(list.strip().split(between, -1))
                .map(text -> new Cell(0, Rows.trim(text)))
                .toList();
        return WeightTable.lettered(cells.size(), Numbers.read(cells, decimalMark, !between.equals(";"), notes));
    }

    WeightTable readFile(byte[] bytes, Consumer<String> notes) {
        String text = decode(bytes, notes);
        int skip = Math.max(skippedLines, Separators.isDeclared(text) ? 1 : 0);
        char between = separator == null ? Separators.detect(text, skip) : separator;
        List<Row> sample = new Rows(text, between, skip).take(Separators.SAMPLE_ROWS);
        List<String> symbols = new ArrayList<>();
        List<Cell> cells = new ArrayList<>();
        boolean named;
        if (columns.isEmpty() && runsAcross(sample)) {
            named = sample.size() == 2;
            Row weights = sample.get(sample.size() - 1);
            for (int column = weights.isNumber(0) ? 0 : 1; column < weights.width(); column++) {
                symbols.add(sample.get(0).cell(column));
                cells.add(new Cell(weights.line(), weights.text(column)));
            }
        } else {
            Layout layout = Layout.of(sample, columns.isEmpty() ? List.of() : List.of(columns.split(",", -1)), notes);
            named = layout.symbolColumn() != Layout.ABSENT;
            Rows rows = new Rows(text, between, layout.firstLine() - 1);
            for (Row row = rows.next(); row != null; row = rows.next()) {
                if (!row.isComment()) {
                    Row mended = mend(row, layout, between);
                    symbols.add(mended.cell(layout.symbolColumn()));
                    cells.add(new Cell(row.line(), mended.text(layout.weightColumn())));
                } else if (row.isNumber(layout.weightColumn())) {
                    notes.accept("line %d: taken as a comment".formatted(row.line()));
                }
            }
        }
        List<BigDecimal> weights = Numbers.read(cells, decimalMark, between == ',', notes);
        if (!named) {
            return WeightTable.lettered(weights.size(), weights);
        }
        int count = weights.size();
        if (endsWithTotal(symbols, weights)) {
            count--;
            notes.accept("line %d: taken as the total of the rows above"
                    .formatted(cells.get(count).line()));
        }
        checkSymbols(symbols.subList(0, count), cells);
        return new WeightTable(symbols.subList(0, count), weights.subList(0, count));
    }

    /** Whether the table is one row of weights, perhaps under a row of symbols, as textbooks print it. */
    private static boolean runsAcross(List<Row> rows) {
        if (rows.isEmpty() || rows.size() > 2) {
            return false;
        }
        Row top = rows.get(0);
        Row weights = rows.get(rows.size() - 1);
        boolean labelled = Headings.isWeight(weights.cell(0)) && rows.size() == 2;
        boolean header = top.cells().stream().anyMatch(cell -> cell.length() > 1 && Headings.isWeight(cell));
        return weights.width() > 2
                && top.width() == weights.width()
                && (labelled || rows.size() == 1 || (!header && !top.hasNumber()))
                && IntStream.range(labelled ? 1 : 0, weights.width()).allMatch(weights::isNumber);
    }

    /** Deals with a row that has more cells than the table has columns. */
    private static Row mend(Row row, Layout layout, char separator) {
        if (row.width() <= layout.width()) {
            return row;
        }
        if (layout.symbolColumn() == 0 && row.cell(0).isEmpty() && row.cell(1).isEmpty()) {
            // In ",,5" the symbol is the separator itself.
            List<String> cells =
                    new ArrayList<>(row.cells().subList(1, row.cells().size()));
            cells.set(0, String.valueOf(separator));
            return mend(new Row(row.line(), cells), layout, separator);
        }
        if (row.isNumber(layout.weightColumn() + 1)) {
            throw new BadInputException(
                    row.line(),
                    "found %d cells, expected %d; quote a symbol or weight that holds the separator, or give --columns"
                            .formatted(row.width(), layout.width()));
        }
        return row;
    }

    private static boolean endsWithTotal(List<String> symbols, List<BigDecimal> weights) {
        int last = weights.size() - 1;
        if (last < 2 || !Headings.isTotal(symbols.get(last))) {
            return false;
        }
        BigDecimal sum = weights.subList(0, last).stream().reduce(BigDecimal.ZERO, BigDecimal::add);
        BigDecimal tolerance = sum.scale() > 0 ? sum.multiply(ROUNDING) : BigDecimal.ZERO;
        return sum.subtract(weights.get(last)).abs().compareTo(tolerance) <= 0;
    }

    private static void checkSymbols(List<String> symbols, List<Cell> cells) {
        Map<String, Cell> seen = new HashMap<>(2 * symbols.size());
        for (int i = 0; i < symbols.size(); i++) {
            String symbol = symbols.get(i);
            if (symbol.isEmpty()) {
                throw new BadInputException(cells.get(i).line(), "the symbol is missing; write a space as \" \"");
            }
            Cell earlier = seen.put(symbol, cells.get(i));
            if (earlier != null) {
                throw new BadInputException(
                        cells.get(i).line(),
                        "the symbol %s repeats that of line %d".formatted(Notation.quoted(symbol), earlier.line()));
            }
        }
    }

    static final class EncodingName implements ITypeConverter<Charset> {
        @Override
        public Charset convert(String name) {
            try {
                return Charset.forName(name);
            } catch (IllegalArgumentException unknown) {
                throw new TypeConversionException("'" + name + "' is not an encoding, such as windows-1251 or GBK");
            }
        }
    }

    static final class SeparatorName implements ITypeConverter<Character> {
        @Override
        public Character convert(String name) {
            return switch (name.toLowerCase(Locale.ROOT)) {
                case "comma" -> ',';
                case "semicolon" -> ';';
                case "tab", "\\t" -> '\t';
                case "space" -> Rows.SPACE;
                case "none" -> Rows.NONE;
                default -> {
                    if (name.length() != 1) {
                        throw new TypeConversionException("give comma, semicolon, tab, space, none or one character");
                    }
                    yield name.charAt(0);
                }
            };
        }
    }

    static final class ColumnNames implements ITypeConverter<String> {
        @Override
        public String convert(String names) {
            if (!names.matches("[^,]+(,[^,]+)?")) {
                throw new TypeConversionException("give two columns, such as 1,3, or only that of the weights");
            }
            return names;
        }
    }
}
