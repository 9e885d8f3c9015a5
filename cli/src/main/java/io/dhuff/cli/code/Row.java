package io.dhuff.cli.code;

import java.util.List;

/** The cells of one row, and the line on which it starts. */
record Row(int line, List<String> cells) {
    /** The cell as a symbol, which may be a blank; empty beyond the row's end. */
    String cell(int column) {
        return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }

    /** The cell without blanks around it. */
    String text(int column) {
        return Rows.trim(cell(column));
    }

    /** The number of cells up to the last that holds something. */
    int width() {
        int width = cells.size();
        while (width > 0 && text(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }

    boolean isNumber(int column) {
        return Numbers.isNumber(text(column));
    }

    boolean hasNumber() {
        for (int column = 0; column < cells.size(); column++) {
            if (isNumber(column)) {
                return true;
            }
        }
        return false;
    }

    /** Whether this is a remark. The symbols "#" and "#tag" with a weight beside them are not. */
    boolean isComment() {
        String first = cell(0);
        return first.startsWith("# ") || (first.startsWith("#") && first.length() > 1 && width() == 1);
    }
}
