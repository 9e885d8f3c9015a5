package io.dhuff.internal.training;

import static io.dhuff.internal.alphabet.Alphabet.BYTE_SYMBOLS;

import io.dhuff.internal.coding.PhraseMatcher;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One generation's phrases, numbered as in an alphabet, each linked to the longest phrase that it starts with. */
final class Lexicon {
    private final List<Phrase> phrases;
    private final int[] lengths;
    private final int[] parents;
    private final PhraseMatcher matcher;

    /** Takes the single bytes in order, and longer phrases in any order. Of two equal ones, the first stays. */
    Lexicon(List<Phrase> singleBytes, List<Phrase> longer) {
        List<Phrase> sorted = new ArrayList<>(longer);
        sorted.sort((a, b) -> Arrays.compareUnsigned(a.bytes, b.bytes));
        phrases = new ArrayList<>(singleBytes);
        for (Phrase phrase : sorted) {
            if (!Arrays.equals(phrase.bytes, phrases.get(phrases.size() - 1).bytes)) {
                phrases.add(phrase);
            }
        }
        byte[][] bytes = new byte[phrases.size()][];
        lengths = new int[bytes.length];
        parents = new int[bytes.length];
        for (int symbol = 0; symbol < bytes.length; symbol++) {
            bytes[symbol] = phrases.get(symbol).bytes;
            lengths[symbol] = bytes[symbol].length;
            parents[symbol] = symbol < BYTE_SYMBOLS ? -1 : findParent(bytes, symbol);
        }
        matcher = new PhraseMatcher(bytes);
    }

    /** In sorted order, a phrase's parent is the phrase before it or one of that one's ancestors. */
    private int findParent(byte[][] bytes, int symbol) {
        int common = symbol == BYTE_SYMBOLS ? 0 : Arrays.mismatch(bytes[symbol - 1], bytes[symbol]);
        if (common == 0) {
            return bytes[symbol][0] & 0xFF;
        }
        int parent = symbol - 1;
        while (lengths[parent] > common) {
            parent = parents[parent];
        }
        return parent;
    }

    int size() {
        return lengths.length;
    }

    Phrase phrase(int symbol) {
        return phrases.get(symbol);
    }

    List<Phrase> singleBytes() {
        return phrases.subList(0, BYTE_SYMBOLS);
    }

    int length(int symbol) {
        return lengths[symbol];
    }

    int parent(int symbol) {
        return parents[symbol];
    }

    int longestAt(byte[] bytes, int position, int end) {
        return matcher.symbol(matcher.match(bytes, position, end));
    }
}
