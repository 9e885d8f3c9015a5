package io.dhuff.cli.code;

import io.dhuff.huffman.HuffmanCode;
import io.dhuff.huffman.TieRule;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/**
 * The ACM ICPC problem "Variable Radix Huffman Encoding" (UVa 240). Each set is a radix, a count and that many
 * frequencies; a radix of 0 ends the input.
 */
final class Contest {
    private record Token(int line, String text) {}

    private final Deque<Token> tokens = new ArrayDeque<>();
    private int line;

    private Contest(String input) {
        List<String> lines = input.lines().toList();
        for (int index = 0; index < lines.size(); index++) {
            for (String text : lines.get(index).split("\\h+", -1)) {
                if (!text.isEmpty()) {
                    tokens.add(new Token(index + 1, text));
                }
            }
        }
    }

    static String answer(String input) {
        Contest contest = new Contest(input);
        if (contest.tokens.isEmpty()) {
            throw new BadInputException("there are no sets; expected a radix, a count and the frequencies");
        }
        StringBuilder answer = new StringBuilder();
        for (int set = 1; contest.hasSet(); set++) {
            print(set, contest.readSet(), answer);
        }
        return answer.toString();
    }

    private boolean hasSet() {
        return !tokens.isEmpty() && !tokens.getFirst().text().equals("0");
    }

    private HuffmanCode readSet() {
        int radix = (int) next("radix", 2, 256);
        long count = next("count", 1, Integer.MAX_VALUE);
        if (count > tokens.size()) {
            throw new BadInputException(
                    line, "the set has %d frequencies, but only %d numbers follow".formatted(count, tokens.size()));
        }
        long[] frequencies = new long[(int) count];
        Arrays.setAll(frequencies, letter -> next("frequency", 0, Long.MAX_VALUE));
        if (Arrays.stream(frequencies).allMatch(frequency -> frequency == 0)) {
            throw new BadInputException(line, "every frequency is zero");
        }
        return HuffmanCode.builder(radix).ties(TieRule.ALPHABETICAL).build(frequencies);
    }

    private long next(String what, long least, long most) {
        Token token = tokens.pollFirst();
        if (token == null) {
            throw new BadInputException(line, "the input ends before the " + what);
        }
        line = token.line();
        long value = token.text().matches("\\d{1,18}") ? Long.parseLong(token.text()) : -1;
        if (value < least || value > most) {
            String range = most == Long.MAX_VALUE ? "of up to 18 digits" : "from " + least + " to " + most;
            throw new BadInputException(
                    line, "the %s %s is not a whole number %s".formatted(what, Notation.quoted(token.text()), range));
        }
        return value;
    }

    private static void print(int set, HuffmanCode code, StringBuilder out) {
        // Rounds as C's printf does, since contest answers are written with it: 1.125 gives 1.12.
        BigDecimal average = new BigDecimal(code.averageLength()).setScale(2, RoundingMode.HALF_EVEN);
        out.append("Set " + set + "; average length " + average + "\n");
        for (int letter = 0; letter < code.symbolCount(); letter++) {
            String codeword = Notation.codeword(code.treeCodeword(letter), code.arity());
            out.append("    " + Notation.letters(letter) + ": " + codeword + "\n");
        }
        out.append('\n');
    }
}
