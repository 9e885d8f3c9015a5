package io.dhuff.cli.code;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.dhuff.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CodeCommandTest {
    private static Run code(String input, String arguments) {
        return Run.dhuffWithInput(input.getBytes(UTF_8), ("code " + arguments).split(" "));
    }

    private static JsonObject json(String arguments) {
        Run run = code("", "--json " + arguments);
        assertEquals(0, run.status(), run.err());
        return JsonParser.parseString(run.out()).getAsJsonObject();
    }

    private static String column(JsonObject json, String key) {
        return json.getAsJsonArray("symbols").asList().stream()
                .map(symbol -> symbol.getAsJsonObject().get(key).toString())
                .collect(Collectors.joining(" "));
    }

    @Test
    void textShowsMergesTreeTableAndFigures() {
        assertEquals(
                """
                merge 1: dummy + A (5) + B (7) = 12
                merge 2: C (8) + merge 1 (12) + D (15) = 35

                root (35)
                +-0 C (8)
                +-1 (12)
                | +-0 unused
                | +-1 A (5)
                | `-2 B (7)
                `-2 D (15)

                symbol  weight  length  codeword
                A            5       2  11
                B            7       2  12
                C            8       1  0
                D           15       1  2

                arity           3
                dummies         1 (the first merge takes 2)
                unused          10
                Kraft sum       0.888889
                longest         2
                total length    47
                average length  1.342857 digits a symbol
                variance        0.225306
                entropy         1.183632 digits a symbol
                efficiency      88.14%
                """, code("", "--arity 3 --weights 5,7,8,15 --steps --tree").out());
    }

    @Test
    void jsonHasTheFixedKeysAndExactDecimals() {
        JsonObject json = json("--arity 3 --weights .35,.25,.15,.10,.08,.07 --steps");
        assertEquals(3, json.get("arity").getAsInt());
        assertEquals(1, json.get("dummies").getAsInt());
        assertEquals(2, json.get("first_merge").getAsInt());
        assertEquals("0.35 0.25 0.15 0.1 0.08 0.07", column(json, "weight"));
        assertEquals("1 1 2 2 3 3", column(json, "length"));
        assertEquals("[0] [1] [2,0] [2,1] [2,2,0] [2,2,1]", column(json, "digits"));
        assertEquals("[[2,2,2]]", json.get("unused").toString());
        assertEquals("1.55", json.get("total_length").toString());
        assertEquals(1.55, json.get("average_length").getAsDouble());
        assertEquals(0.5475, json.get("variance").getAsDouble());
        assertEquals(1.4719, json.get("entropy").getAsDouble(), 1e-4);
        assertEquals(
                "{\"nodes\":[-1,5,4],\"weight\":0.15}",
                json.getAsJsonArray("merges").get(0).toString());
    }

    @Test
    void tiesAndTheLimitReachTheCode() {
        assertEquals("3 3 2 1", column(json("--arity 2 --weights 1,1,2,2"), "length"));
        assertEquals("2 2 2 2", column(json("--arity 2 --weights 1,1,2,2 --ties shallow"), "length"));
        assertEquals("3 3 3 3 1", column(json("--arity 2 --weights 1,2,4,8,16 --max-length 3 --tree"), "length"));
        assertTrue(code("", "--arity 2 --weights 1,2,4,8 --max-length 2 --steps")
                .out()
                .startsWith("no merges"));
    }

    @Test
    void givenLengthsArePairedWithWeightsOrCheckedAlone() {
        assertEquals("2 1 3", column(json("--arity 2 --weights 5,9,1 --lengths 3,2,1"), "length"));
        JsonObject alone = json("--arity 2 --lengths 3,1,3");
        assertEquals("[1,0,0] [0] [1,0,1]", column(alone, "digits"));
        assertEquals(0.75, alone.get("kraft_sum").getAsDouble());
        assertEquals("[[1,1]]", alone.get("unused").toString());
        assertFalse(alone.has("average_length"));
    }

    @Test
    void largeDigitsArePartedAndControlCharactersAreShown() {
        String out = code("\u001B[31m,1\n\" \",2\n" + "abcdefghijk".replaceAll("[a-z]", "$0,9\n"), "--arity 12 -")
                .out();
        assertTrue(out.contains("\"\\x1b[31m\"       1       2  11.0\n\" \"              2       2  11.1\n"), out);
    }

    /** The first two sets of the sample in the statement of UVa 240. */
    @Test
    void contestAnswersMatchThePublishedSample(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("in"), "2 5 5 10 20 25 40\r\n2 5\r\n4 2 2 1 1\r\n0\r\n");
        assertEquals("""
                Set 1; average length 2.10
                    A: 1100
                    B: 1101
                    C: 111
                    D: 10
                    E: 0

                Set 2; average length 2.20
                    A: 11
                    B: 00
                    C: 01
                    D: 100
                    E: 101

                """, Run.dhuff("code", "--icpc", file.toString()).out());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "2 | --weights 1,2                          |             | --arity is missing",
                "2 | --arity 1 --weights 1,2                |             | the arity is 1",
                "2 | --arity 257 --weights 1,2              |             | the arity is 257",
                "2 | --arity 2                              |             | either a FILE or --weights",
                "2 | --arity 2 --weights 1,2 -              |             | either a FILE or --weights",
                "2 | --arity 2 --weights 1,-2               |             | is negative",
                "2 | --arity 2 --weights 1,,2               |             | the weight is missing",
                "2 | --arity 2 --weights 1,2 --max-length 0 |             | the length limit is 0",
                "2 | --arity 2 --lengths 1,1 --steps        |             | --steps cannot go with --lengths",
                "2 | --icpc --json -                        |             | cannot go with --json",
                "1 | --arity 2 --weights 1,2,3 --max-length 1 |           | need at least 2",
                "1 | --arity 2 --lengths 1,1,2              |             | Kraft sum exceeds 1 by 0.25",
                "1 | --arity 2 --lengths 1,0                |             | a length is 0",
                "1 | --arity 2 --lengths 1,1 --weights 1,2,3 |            | 2 lengths for 3 weights",
                "1 | --arity 2 no-such-file                 |             | no-such-file: no such file",
                "1 | --arity 2 .                            |             | is a directory",
                "1 | --icpc -                               | 2 2 1 1 2 3 1 | line 1: the set has 3 frequencies",
                "1 | --icpc -                               | 2 2 1 x     | line 1: the frequency",
                "1 | --icpc -                               | 1 2 1 1     | line 1: the radix",
            })
    void aFailureIsOneLineAndNoOutput(int status, String arguments, String input, String cause) {
        Run run = code(input == null ? "" : input, arguments);
        assertEquals(status, run.status(), run.err());
        assertEquals("", run.out());
        assertEquals(1, run.err().lines().count());
        assertTrue(run.err().contains(cause), run.err());
    }
}
