package io.dhuff.cli.code;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import io.dhuff.cli.Run;
import java.nio.charset.Charset;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class WeightsFileTest {
    private static final String TABLE = "a=0.5 é=0.3 c=0.2";

    private static Run run(byte[] file, String options) {
        return Run.dhuffWithInput(
                file, ("code --arity 2 --json - " + options).strip().split(" "));
    }

    private static String read(byte[] file, String options) {
        Run run = run(file, options);
        assertEquals(0, run.status(), run.err());
        return JsonParser.parseString(run.out()).getAsJsonObject().getAsJsonArray("symbols").asList().stream()
                .map(JsonElement::getAsJsonObject)
                .map(row -> row.get("symbol").getAsString() + "=" + row.get("weight"))
                .collect(Collectors.joining(" "));
    }

    private static void assertRefused(byte[] file, String message) {
        Run run = run(file, "");
        assertEquals(1, run.status(), run.out());
        assertEquals("", run.out());
        assertEquals(1, run.err().lines().count(), run.err());
        assertTrue(run.err().matches("(?s).*" + message + ".*"), run.err());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a,0.5\né,0.3\nc,0.2",
                "symbol,weight\r\na,.5\r\né,.3\r\nc,.2\r\n",
                "a,0.5\ré,0.3\rc,0.2\r",
                "\n\na,0.5\n  \n,\né,0.3\n\nc,0.2\n,,\n",
                "My letters\na,0.5\né,0.3\nc,0.2\n",
                "Letter frequencies, 1990 census\n\nLitera,Waga\na,0.5\né,0.3\nc,0.2\n",
                "Table 1,\nYear,2024\nLetter,Relative frequency\n,(share)\na,0.5\né,0.3\nc,0.2\n",
                "Letter frequency\nLitera,Waga\na,0.5\né,0.3\nc,0.2\n",
                "x,p(x)\na,0.5\né,0.3\nc,0.2\n",
                "# made in 2019\n# symbol\tcount\tcodeword\na\t0.5\t0\né\t0.3\t10\n# remark\nc\t0.2\t11\n",
                "\"symbol\", \"weight\"\n\"a\", \"0.5\"\n\"é\" , 0.3\n 'c' , 0.2\n",
                "a,\"0,5\"\né,\"0,3\"\nc,\"0,2\"\n",
                "a;0,5\né;0,3\nc;0,2\n",
                "a\t0,5\né\t0,3\nc\t0,2\n",
                "a 0,5\né 0,3\nc 0,2\n",
                "Letter frequency\nsymbol   weight\n------   ------\na        0.5\né        0.3\nc        0.2\n",
                "Letter frequency\na 0.5\né 0.3\nc 0.2\n",
                "# symbol weight\n# version 2\na 0.5\né 0.3\nc 0.2\n",
                "    0.5 a\n    0.3 é\n    0.2 c\n",
                "a 50%\né 30 %\nc 20%\n",
                "a\u00A00.5\né\u00A00.3\nc\u00A00.2\n",
                "a: 0.5\né: 0.3\nc: 0.2\n",
                "a = 0,5\né = 0,3\nc = 0,2\n",
                "a,50%\né,30 %\nc,0.2\nTotal,100%\n",
                "a;50,0%\né;30,000%\nc;20%\n;100%\n",
                "a,5E-1\né,3.0e-01\nc,０．２\n",
                "sep=;\na;0.5\né;0.3\nc;0.2\n",
                "```csv\na,0.5\né,0.3\nc,0.2\n```\n",
                "| Symbol | Weight |\n|:--|--:|\n| a | 0.5 |\n| é | 0.3 |\n| c | 0.2 |\n",
                "weight,symbol\n0.5,a\n0.3,é\n0.2,c\n",
                ",symbol,weight,remark\n0,a,0.5,x\n1,é,0.3,\n2,c,0.2,y\n",
                ",,\n,a,0.5,\n,é,0.3,\n,c,0.2,\n",
                "a,0.5,common\né,0.3\nc,0.2,rare\n",
                "a,é,c\n0.5,0.3,0.2\n",
                "symbol\ta\té\tc\nprobability\t0.5\t0.3\t0.2\n",
            })
    void everyOrdinaryFormGivesTheSameTable(String file) {
        assertEquals(TABLE, read(file.getBytes(UTF_8), ""));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE", "windows-1252"})
    void everyEncodingGivesTheSameTable(String name) {
        String text = "a,0.5\r\né,0.3\r\nc,0.2\r\n";
        if (name.startsWith("UTF")) {
            assertEquals(TABLE, read(("\uFEFF" + text).getBytes(Charset.forName(name)), ""));
        }
        if (!name.startsWith("UTF-32")) {
            assertEquals(TABLE, read(text.getBytes(Charset.forName(name)), ""));
        }
    }

    static Stream<Arguments> tables() {
        return Stream.of(
                arguments(
                        " ,9\n,,8\n\",7\n#,6\n',5\n;,4\n\"\"\"\"\"\",3\n-,2\n#x,1",
                        " =9 ,=8 \"=7 #=6 '=5 ;=4 \"\"=3 -=2 #x=1"),
                arguments("\",7\na,2\n\",\",3\n\" \",4\n\"\n\",5\n\"\t\",6", "\"=7 a=2 ,=3  =4 \n=5 \t=6"),
                arguments("\" 7\n, 2\n# 3\n\" \" 4\nthe end 5\n", "\"=7 ,=2 #=3  =4 the end=5"),
                arguments("\"x\ny\",1\nz,2\n", "x\ny=1 z=2"),
                arguments("65,10\n66,20\n", "65=10 66=20"),
                arguments("count,byte\n10,65\n20,66\n", "65=10 66=20"),
                arguments("12:30 500\n12:45 600\n", "12:30=500 12:45=600"),
                arguments("item 1,5\nitem 2,7\n", "item 1=5 item 2=7"),
                arguments("room,count\nRoom 1,5\nHall 2,7\n", "Room 1=5 Hall 2=7"),
                arguments("a 1,5\nb 2\n", "a=1.5 b=2"),
                arguments("count,3\nweight,4\ntotal,9\n", "count=3 weight=4 total=9"),
                arguments("a,\"1,250.5\"\nb,\"12,000\"\nc,\"1,23,456\"\n", "a=1250.5 b=12000 c=123456"),
                arguments("a;1.250,5\nb;12.000\nc;1\u202F000\nd;1'500\n", "a=1250.5 b=12000 c=1000 d=1500"),
                arguments("a,1.125\nb,3\n", "a=1.125 b=3"),
                arguments("a,\"1,125\"\nb,300\n", "a=1125 b=300"),
                arguments("a,1/3\nb,1/4\nc,5/12\n", "a=4 b=3 c=5"),
                arguments("a,0\nb,99999999999999999999999\n", "a=0 b=99999999999999999999999"),
                arguments("weight\n5\n7\n", "A=5 B=7"),
                arguments("0,75\n0,25\n", "A=0.75 B=0.25"),
                arguments("5 7 8\n", "A=5 B=7 C=8"),
                arguments("only,3", "only=3"));
    }

    @ParameterizedTest
    @MethodSource("tables")
    void awkwardSymbolsAndNumbersAreReadAsMeant(String file, String table) {
        assertEquals(table, read(file.getBytes(UTF_8), ""));
    }

    static Stream<Arguments> faults() {
        return Stream.of(
                arguments("", "there are no weights"),
                arguments("symbol,weight\n", "no weight"),
                arguments("a,5\r\n\r\nb,-2\r\n", "line 3: the weight '-2' is negative"),
                arguments("a,5\nb,−2\n", "line 2: .* is negative"),
                arguments("\"x\ny\",5\nb,1\nb,2\n", "line 4: the symbol 'b' repeats that of line 3"),
                arguments("a,5\nb,NaN\n", "line 2: the weight 'NaN' is not a number"),
                arguments("a,5\nb\nc,1\n", "line 2: the weight is missing"),
                arguments("65,10\n66,20\n67\n", "line 3: the weight is missing"),
                arguments("a;0,5\nb;0,3\nc,7\n", "line 3: the weight is missing"),
                arguments("symbol,weight\nthe,\nb,1\n", "line 2: the weight is missing"),
                arguments("symbol,weight\nthe,many\nb,1\n", "line 2: the weight 'many' is not a number"),
                arguments("the,n/a\nof,1\n", "line 1: the weight 'n/a' is not a number.*--skip 1"),
                arguments("the,\nof,1\n", "line 1: the weight is missing"),
                arguments("a,five\nb,1\n", "line 1: the weight 'five' is not a number"),
                arguments("a,five\nb,six\nc,1\n", "line [12]: the weight '.*' is not a number"),
                arguments("symbol,weight\n,5\n,6\n", "line 2: the symbol is missing"),
                arguments("a,5\nb,1,250\nc,7\n", "line 2: found 3 cells, expected 2"),
                arguments("symbol,weight\na,0,5\nb,0,5\n", "line 2: found 3 cells, expected 2"),
                arguments("a;0,5\nb;0.5\n", "line 2: .*different decimal marks"),
                arguments("a,50%\nb,50\n", "line 2: .*among percentages"),
                arguments("a,1\nb,1e999999999\n", "line 2: .*over 400 digits"),
                arguments("a,1\nb,1/0\n", "line 2: .*not a number"),
                arguments("a,0\nb,0\n", "every weight is zero"),
                arguments("{\n\"a\": 5,\n\"b\": 7\n}\n", "line \\d"),
                arguments("PK\u0003\u0004", "save the table as CSV"));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void aFaultIsOneLineWithItsPlaceAndCause(String file, String message) {
        assertRefused(file.getBytes(UTF_8), message);
    }

    static Stream<Arguments> doubts() {
        return Stream.of(
                arguments("a;300\nb;1.234\n", "UTF-8", 2, "--decimal comma", "a=300 b=1234"),
                arguments("a\t300\nb\t1,234\n", "UTF-8", 2, "--decimal point", "a=300 b=1234"),
                arguments("a,3000\nb,\"1,234\"\n", "UTF-8", 2, "--decimal comma", "a=3000 b=1.234"),
                arguments("Room 1,5\nHall 2,7\n", "UTF-8", 1, "--separator space", "Room=1.5 Hall=2.7"),
                arguments("a,1,5\nb,2,7\n", "UTF-8", 1, "--columns 1,3", "a=5 b=7"),
                arguments("id,old,new\na,1,5\nb,2,7\n", "UTF-8", 2, "--columns id,new", "a=5 b=7"),
                arguments("id,y2024\nab,5\ncd,7\n", "UTF-8", 1, "--skip 1", "ab=5 cd=7"),
                arguments("a,1\nслово,2\n", "windows-1251", 2, "--encoding windows-1251", "a=1 слово=2"));
    }

    @ParameterizedTest
    @MethodSource("doubts")
    void aDoubtNamesTheOptionThatSettlesIt(String text, String encoding, int line, String option, String table) {
        byte[] file = text.getBytes(Charset.forName(encoding));
        assertRefused(file, "line " + line + ": .*" + option.substring(0, option.indexOf(' ')));
        assertEquals(table, read(file, option));
    }

    @Test
    void rowsPassedOverOnAGuessAreReported() {
        Run run = run("My letters\na,1\nb,2\nSum,3\n".getBytes(UTF_8), "");
        assertEquals("""
                dhuff: note: line 1: 'My letters' is taken as a heading
                dhuff: note: line 4: taken as the total of the rows above
                """, run.err());
        assertEquals("", run("symbol,weight\na,1\nb,2\n".getBytes(UTF_8), "").err());
    }
}
