package io.dhuff.cli.code;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WeightsReaderPropertyTest {
    private static final int ROUNDS = 600;
    private static final String[] CHARACTERS = "abeEfnpwxé字0179 \t,;:=|#%\"'-_.+/`".split("", 0);
    private static final String[] WORDS = {
        "the", "of", "count", "word", "new york", "it's", "a,b", "x=y", "nan", "0x1F", "42"
    };

    private final SplittableRandom random = new SplittableRandom(1);

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private static WeightTable read(String file) {
        return new WeightsReader().readFile(file.getBytes(UTF_8), note -> {});
    }

    /** Quotes as a spreadsheet does, and blanks too. */
    private static String cell(String text, String separator) {
        boolean quoted = text.contains(separator) || text.contains("\"") || text.isBlank();
        return quoted ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }

    @Test
    void aTableInAnyDialectIsReadBackUnlessItsSeparatorIsInDoubt() {
        int refused = 0;
        for (int round = 0; round < ROUNDS; round++) {
            String separator = pick(",", ";", "\t", " ");
            String mark = pick(".", ",");
            String lineEnd = pick("\n", "\r\n");
            int scale = random.nextInt(3);
            String[] pool = random.nextBoolean() ? CHARACTERS : WORDS;
            List<String> symbols = Stream.generate(() -> pick(pool))
                    .limit(random.nextInt(2, 20))
                    .distinct()
                    .toList();
            List<BigDecimal> weights = new ArrayList<>();
            StringBuilder file =
                    new StringBuilder(pick("", "", "Our survey" + lineEnd, "Table of counts" + lineEnd + lineEnd));
            file.append(pick("", "symbol" + separator + "weight" + lineEnd, "Znak" + separator + "Waga" + lineEnd));
            for (String symbol : symbols) {
                BigDecimal weight = BigDecimal.valueOf(random.nextInt(2000), scale);
                weights.add(weight);
                file.append(cell(symbol, separator)
                        + separator
                        + cell(weight.toString().replace(".", mark), separator)
                        + lineEnd);
            }
            try {
                assertEquals(new WeightTable(symbols, weights), read(file.toString()), file::toString);
            } catch (BadInputException doubt) {
                assertTrue(doubt.getMessage().contains("--separator"), file + doubt.getMessage());
                refused++;
            }
        }
        assertTrue(refused < ROUNDS / 20, refused + " were refused");
    }

    @Test
    void scrambledTextGivesATableOrAMessage() {
        int tables = 0;
        for (int round = 0; round < ROUNDS; round++) {
            StringBuilder file = new StringBuilder();
            for (int piece = random.nextInt(25); piece > 0; piece--) {
                file.append(
                        pick(pick(CHARACTERS), pick(WORDS), pick("\n", "\r", "5\n"), pick(",", "1", "weight", "sep=")));
            }
            try {
                WeightTable table = read(file.toString());
                assertEquals(table.symbols().size(), table.weights().size());
                assertTrue(table.hasWeights());
                tables++;
            } catch (BadInputException refusal) {
                assertEquals(1, refusal.getMessage().lines().count());
            }
        }
        assertTrue(tables > 0);
    }
}
