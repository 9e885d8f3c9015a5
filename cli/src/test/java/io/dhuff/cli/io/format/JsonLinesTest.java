package io.dhuff.cli.io.format;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.cli.io.Read;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class JsonLinesTest {
    private static Read json(String content) {
        return Read.of(content.replace('\'', '"'), "--split=json");
    }

    @Test
    void anArrayGivesItsElementsWithEachTokenAsItWasSpelled() {
        assertEquals(
                Read.cleanly("{\"a b\":[1.50,-0,1E+3],\"c\":{}}", "\"\\u00e9\\/ \\\" ] \\\\\"", "[]", "null", "NaN"),
                json(
                        "\357\273\277 [\r\n{ 'a b' : [ 1.50,\t-0, 1E+3 ], 'c': { } },\n'\\u00e9\\/ \\' ] \\\\', [ ],null,NaN]\n"));
        assertEquals(Read.cleanly(), json("[ ]"));
        assertEquals(Read.cleanly(), json(""));
    }

    @Test
    void aSequenceGivesItsValuesEvenIfTheyAreArrays() {
        assertEquals(Read.cleanly("{\"a\":1}", "{}", "[2]", "3", "4"), json("{\n 'a': 1\n}{}\n[2] 3 4"));
        assertEquals(Read.cleanly("[1,2]", "[3]"), json("[1, 2]\n[3]\n"));
        assertEquals(Read.cleanly("[1]", "{}"), json("\036[1]\n\036{}\n"));
    }

    @Test
    void anArrayBeyondTheLookAheadStillGivesItsElements() {
        String element = "\"" + "x".repeat(100_000) + "\"";
        List<String> elements = Collections.nCopies(12, element);
        assertEquals(new Read(elements, "", ""), json(elements.toString()));
    }

    @Test
    void aFaultNamesItsLineAndComesAfterTheMessagesBeforeIt() {
        assertEquals(
                new Read(List.of("1"), "", "standard input: not JSON at line 2: expected ':', and found '2'"),
                json("[1,\n{'a' 2}]"));
        assertEquals(new Read(List.of("1"), "", "standard input: the JSON is cut short, at line 1"), json("[1, 2"));
        assertTrue(json("\377\376[\0]\0").error().contains("iconv"));
    }

    @Test
    void whatIsNotJsonIsRefused() {
        for (String text : List.of(
                "[1,]",
                "[,1]",
                "[1 2]",
                "{'a':1]",
                "[1}",
                "{1:2}",
                "{'a'}",
                "{'a':}",
                "{'a':1,}",
                "]",
                "1,2",
                "01",
                "nul",
                "'a\nb'",
                "{} // note",
                "[".repeat(100_001))) {
            assertTrue(json(text).error().startsWith("standard input: not JSON at line 1"), text);
        }
    }
}
