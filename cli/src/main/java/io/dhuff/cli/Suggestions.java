package io.dhuff.cli;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** Finds the word that a mistyped one stands for. picocli's own search misses swapped letters in short words. */
final class Suggestions {
    /** A word may have one slip, and one more for each this many letters. */
    private static final int LETTERS_PER_SLIP = 6;

    private Suggestions() {}

    /** The nearest word that is a few slips away, or that starts with what was typed. */
    static Optional<String> nearest(String typed, Collection<String> words) {
        String word = typed.toLowerCase(Locale.ROOT);
        int letters = word.replace("-", "").length();
        return words.stream()
                .filter(other -> letters > 1)
                .filter(other -> other.startsWith(word) || slips(word, other) <= 1 + letters / LETTERS_PER_SLIP)
                .min(Comparator.comparingInt(other -> slips(word, other)));
    }

    /** How many letters must be added, dropped, changed or swapped with a neighbour. */
    private static int slips(String from, String to) {
        int[][] slips = new int[from.length() + 1][to.length() + 1];
        for (int i = 0; i <= from.length(); i++) {
            for (int j = 0; j <= to.length(); j++) {
                if (i == 0 || j == 0) {
                    slips[i][j] = i + j;
                    continue;
                }
                int changed = slips[i - 1][j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                slips[i][j] = Math.min(changed, 1 + Math.min(slips[i - 1][j], slips[i][j - 1]));
                if (i > 1
                        && j > 1
                        && from.charAt(i - 1) == to.charAt(j - 2)
                        && from.charAt(i - 2) == to.charAt(j - 1)) {
                    slips[i][j] = Math.min(slips[i][j], 1 + slips[i - 2][j - 2]);
                }
            }
        }
        return slips[from.length()][to.length()];
    }
}
