package io.dhuff.cli.code;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Cuts text into rows and cells, passing over blank rows, rules and code fences.
 *
 * <p>Quoting follows RFC 4180, but a table of characters is seldom strict CSV: its symbols include the blank and the
 * quote itself. So a cell of blanks alone is kept, and a quote that is not properly closed is an ordinary character.
 */
final class Rows {
    /** As a separator, any run of blanks. */
    static final char SPACE = ' ';

    /** As a separator, none: a line is one cell. */
    static final char NONE = '\n';

    private static final Pattern DECORATION = Pattern.compile("```\\w*|(?=.*[-=_]{2})[-=+|:_ \\t,;]++");

    private final String text;
    private final char separator;
    private int position;
    private int line = 1;

    Rows(String text, char separator, int skippedLines) {
        this.text = text;
        this.separator = separator;
        while (line <= skippedLines && position < text.length()) {
            advance();
        }
    }

    /** Like {@link String#strip}, but it takes no-break spaces too. */
    static String trim(String cell) {
        int start = 0;
        int end = cell.length();
        while (start < end && isBlank(cell.charAt(start))) {
            start++;
        }
        while (end > start && isBlank(cell.charAt(end - 1))) {
            end--;
        }
        return cell.substring(start, end);
    }

    private static boolean isBlank(char c) {
        return c == '\t' || Character.isSpaceChar(c);
    }

    List<Row> take(int count) {
        List<Row> rows = new ArrayList<>();
        for (Row row; rows.size() < count && (row = next()) != null; ) {
            rows.add(row);
        }
        return rows;
    }

    @Nullable
    Row next() {
        while (position < text.length()) {
            int start = position;
            Row row = new Row(line, cells());
            boolean decoration = "`-=+|:_".indexOf(text.charAt(start)) >= 0
                    && DECORATION.matcher(text).region(start, position).matches();
            if (position < text.length()) {
                advance();
            }
            if (row.width() > 0 && !decoration) {
                return separator == SPACE ? joinWords(row) : row;
            }
        }
        return null;
    }

    private List<String> cells() {
        List<String> cells = new ArrayList<>(2);
        while (true) {
            int start = position;
            position = afterBlanks(position);
            if (separator == SPACE && endsLine(position)) {
                return cells;
            }
            String cell = quotedCell();
            if (cell == null) {
                while (!endsCell(position)) {
                    position++;
                }
                String raw = text.substring(start, position);
                String trimmed = trim(raw);
                cell = trimmed.isEmpty() ? raw : trimmed;
            }
            cells.add(cell);
            if (endsLine(position)) {
                return cells;
            }
            position++;
        }
    }

    private @Nullable String quotedCell() {
        char quote = endsLine(position) ? '\n' : text.charAt(position);
        if (quote != '"' && quote != '\'') {
            return null;
        }
        // In the row ",5 the quote is a symbol, and must not reach for a partner in a later row.
        boolean maySpanLines = quote == '"' && (endsLine(position + 1) || !endsCell(afterBlanks(position + 1)));
        maySpanLines &= separator != SPACE;
        StringBuilder cell = new StringBuilder();
        for (int i = position + 1; i < text.length() && (maySpanLines || !endsLine(i)); i++) {
            if (text.charAt(i) != quote) {
                cell.append(text.charAt(i));
            } else if (i + 1 < text.length() && text.charAt(i + 1) == quote) {
                cell.append(text.charAt(++i));
            } else {
                int end = separator == SPACE ? i + 1 : afterBlanks(i + 1);
                if (!endsCell(end)) {
                    return null;
                }
                while (position < end) {
                    advance();
                }
                return cell.toString();
            }
        }
        return null;
    }

    /** Between blanks, the words beside a number make one symbol, and those after a "#" one remark. */
    private static Row joinWords(Row row) {
        if (row.cells().size() <= 2 && row.hasNumber()) {
            return row;
        }
        List<String> cells = new ArrayList<>();
        boolean joins = row.hasNumber();
        for (int column = 0; column < row.cells().size(); column++) {
            boolean afterHash = column == 1 && row.cell(0).equals("#");
            boolean percentSign = column > 1 && row.cell(column).equals("%") && row.isNumber(column - 1);
            if (afterHash
                    || percentSign
                    || (joins && column > 0 && !row.isNumber(column) && !row.isNumber(column - 1))) {
                cells.set(cells.size() - 1, cells.get(cells.size() - 1) + " " + row.cell(column));
            } else {
                cells.add(row.cell(column));
            }
        }
        return new Row(row.line(), cells);
    }

    private int afterBlanks(int start) {
        int end = start;
        while (end < text.length()
                && isBlank(text.charAt(end))
                && (separator == SPACE || text.charAt(end) != separator)) {
            end++;
        }
        return end;
    }

    private boolean endsCell(int index) {
        return endsLine(index) || text.charAt(index) == separator || (separator == SPACE && partsWords(index));
    }

    /** Any blank does, but for a no-break space between digits, which groups thousands. */
    private boolean partsWords(int index) {
        boolean betweenDigits = index > 0
                && index + 1 < text.length()
                && Character.isDigit(text.charAt(index - 1))
                && Character.isDigit(text.charAt(index + 1));
        return text.charAt(index) == '\t' || (isBlank(text.charAt(index)) && !betweenDigits);
    }

    private boolean endsLine(int index) {
        return index >= text.length() || text.charAt(index) == '\n' || text.charAt(index) == '\r';
    }

    /** Steps over one character, or one CR LF. */
    private void advance() {
        line += endsLine(position) ? 1 : 0;
        position += text.startsWith("\r\n", position) ? 2 : 1;
    }
}
