package io.dhuff.cli.io.format;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.cli.io.Read;
import java.util.List;
import org.junit.jupiter.api.Test;

class LikelyFormTest {
    /** Also repeats the middle until the file is longer than its head. */
    private static void assertAdvice(String advice, String start, String middle, String end) {
        for (int times : new int[] {3, 1 + Head.MAX_BYTES / middle.length()}) {
            String warnings = Read.of(start + middle.repeat(times) + end).warnings();
            assertTrue(advice.isEmpty() ? warnings.isEmpty() : warnings.contains(advice), middle + ": " + warnings);
        }
    }

    @Test
    void jsonThatIsNotOneMessageALineNamesTheOption() {
        assertAdvice("--split json", "[\n", "  {\n    \"a\": 1\n  },\n", "  {}\n]\n");
        assertAdvice("--split json", "[\n", "{\"a\":1},\n", "{}\n]");
        assertAdvice("--split json", "[", "{\"a\":1},\n", "{}]\n");
        assertAdvice("--split json", "[", "{\"a\":1},", "{}]\n");
        assertAdvice("--split json", "\357\273\277", "{\r\n  \"a\": 1\r\n}\r\n", "");
    }

    @Test
    void delimitedMessagesNameTheOption() {
        assertAdvice("if so, give --split delimited", "", "\7\n\3abc\20\1", "");
        assertAdvice("if so, give --split delimited", "", "(" + "{text}".repeat(6) + "....", "");
    }

    @Test
    void carriageReturnsAloneNameTheOptionThatReadsThem() {
        assertAdvice("--split cr", "", "one line\rand another\r", "");
        assertEquals(Read.cleanly("a", "", "b\nc"), Read.of("a\r\rb\nc\r", "--split=cr"));
    }

    @Test
    void otherBinaryFilesAndArchivesAreNamed() {
        assertAdvice("--split file", "\377\330\377\340", "\0\20\377\n", "");
        assertAdvice("xz -dc", "\3757zXZ\0", "\0\4", "");
        assertAdvice("tar -xOf", "\0".repeat(257) + "ustar\0", "\0", "");
    }

    @Test
    void linesDrawNoWarning() {
        for (String line : List.of(
                "{\"a\": 1}\n",
                "{\"a\":1}\r\n\r\n",
                "[17,\"hb\"]\n",
                "[2024-05-01 12:00] \33[1mstarted\n",
                "8=FIX.4.4\0019=5\00135=0\001\n",
                "MSH|^~\\&|a\rPID|1\r\n",
                "caf\351 0,0,0\n")) {
            assertAdvice("", "", line, "");
        }
        assertAdvice("", "", "{\"a\":1}\n", "{\"still being wri");
    }

    @Test
    void aSplitThatWasGivenIsNotDoubted() {
        assertEquals(Read.cleanly("{", "}"), Read.of("{\n}\n", "--split=lines"));
    }
}
