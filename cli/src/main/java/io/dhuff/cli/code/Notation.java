package io.dhuff.cli.code;

import java.math.BigDecimal;

/** How symbols, weights and codewords are written for people. */
final class Notation {
    private static final int LETTERS = 26;
    private static final int MAX_QUOTED_CHARS = 40;

    private Notation() {}

    /** The name of an unnamed symbol: A to Z, then AA, AB and so on. */
    static String letters(int index) {
        String last = Character.toString('A' + index % LETTERS);
        return index < LETTERS ? last : letters(index / LETTERS - 1) + last;
    }

    /** Digits side by side, or parted by points where one digit may need several characters. */
    static String codeword(int[] digits, int arity) {
        StringBuilder text = new StringBuilder(digits.length);
        for (int digit : digits) {
            if (arity > 10 && !text.isEmpty()) {
                text.append('.');
            }
            text.append(digit);
        }
        return text.toString();
    }

    static String weight(BigDecimal weight) {
        return weight.scale() == 0
                ? weight.toString()
                : weight.stripTrailingZeros().toPlainString();
    }

    /** A symbol on one line, with blanks made visible, and nothing that a terminal would obey. */
    static String symbol(String symbol) {
        String escaped = escape(symbol);
        return Rows.trim(escaped).equals(symbol) ? symbol : '"' + escaped + '"';
    }

    /** A piece of the input, for a message. */
    static String quoted(String text) {
        return "'" + escape(text.length() > MAX_QUOTED_CHARS ? text.substring(0, MAX_QUOTED_CHARS) + "..." : text)
                + "'";
    }

    private static String escape(String text) {
        StringBuilder escaped = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            switch (c) {
                case '\t' -> escaped.append("\\t");
                case '\n' -> escaped.append("\\n");
                case '\r' -> escaped.append("\\r");
                default -> {
                    if (Character.isISOControl(c)) {
                        escaped.append("\\x%02x".formatted((int) c));
                    } else {
                        escaped.append(c);
                    }
                }
            }
        }
        return escaped.toString();
    }
}
