package io.dhuff.cli.samples;

import java.util.ArrayList;
import java.util.List;

/** The cells of one line of a table, and the numbers in them. */
final class Cells {
    /** The minus sign of typesetting in UTF-8, as the three characters that its bytes are read as. */
    private static final String LONG_MINUS = "\u00E2\u0088\u0092";

    private Cells() {}

    /** A separator inside quotes is none, and a run of spaces is one. */
    static List<String> split(CharSequence line, char separator) {
        List<String> cells = new ArrayList<>();
        StringBuilder cell = new StringBuilder();
        boolean quoted = false;
        for (int i = 0; i <= line.length(); i++) {
            char next = i < line.length() ? line.charAt(i) : separator;
            if (next == '"') {
                quoted = !quoted;
            } else if (next != separator || (quoted && i < line.length())) {
                cell.append(next);
            } else if (separator != ' ' || !cell.isEmpty()) {
                cells.add(cell.toString());
                cell.setLength(0);
            }
        }
        return cells;
    }

    static double number(List<String> cells, int column) {
        return column < cells.size() ? number(cells.get(column)) : Double.NaN;
    }

    /** A number with a decimal point or comma; NaN for anything else. */
    static double number(String cell) {
        String text = cell.replace(LONG_MINUS, "-").replace(',', '.');
        // This also drops what a byte-order mark or a non-breaking space has left.
        int from = 0;
        int to = text.length();
        while (from < to && isPadding(text.charAt(from))) {
            from++;
        }
        while (from < to && isPadding(text.charAt(to - 1))) {
            to--;
        }
        if (from == to || "+-.0123456789".indexOf(text.charAt(from)) < 0) {
            return Double.NaN;
        }
        try {
            return Double.parseDouble(text.substring(from, to));
        } catch (NumberFormatException e) {
            return Double.NaN;
        }
    }

    private static boolean isPadding(char character) {
        return character <= ' ' || character > '~';
    }
}
