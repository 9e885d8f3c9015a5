package io.dhuff.cli.code;

import java.util.Locale;
import java.util.regex.Pattern;

/** The words by which a table labels its parts. Any other header works too, where the columns speak for themselves. */
final class Headings {
    private static final Pattern WEIGHT = Pattern.compile("[pfwn](_?i|\\(\\w+\\))?|%|(.*[^\\p{L}])?(weights?|counts?"
            + "|freq|frequency|frequencies|prob|probability|probabilities|occurrences|percent|percentage|share"
            + "|gewicht|anzahl|häufigkeit|poids|fréquence|peso|frecuencia)([^\\p{L}].*)?");
    private static final Pattern SYMBOL = Pattern.compile(
            "(symbol|letter|char|character|byte|word|token|phrase|name|key|zeichen|buchstabe|symbole|lettre|símbolo)s?");
    private static final Pattern TOTAL = Pattern.compile("((grand )?totals?|sum|summe|gesamt|somme|totale|σ|∑)?:?");

    private Headings() {}

    static boolean isWeight(String cell) {
        return WEIGHT.matcher(plain(cell)).matches();
    }

    static boolean namesWeight(Row row) {
        return row.cells().stream().anyMatch(Headings::isWeight);
    }

    static boolean isSymbol(String cell) {
        return SYMBOL.matcher(plain(cell)).matches();
    }

    /** A total is often left without a label. */
    static boolean isTotal(String cell) {
        return TOTAL.matcher(cell.toLowerCase(Locale.ROOT)).matches();
    }

    static String plain(String cell) {
        return Rows.trim(cell.startsWith("#") ? cell.substring(1) : cell).toLowerCase(Locale.ROOT);
    }
}
