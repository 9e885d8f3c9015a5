package io.dhuff.netty;

import static io.dhuff.netty.DhuffContext.forClient;
import static io.dhuff.netty.DhuffContext.forServer;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.dhuff.codebook.Codebook;
import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.alphabet.CodebookContent;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the decoder to the vectors in docs/protocol/history.md. An encoder is free to choose other tokens. */
class GoldenHistoryTest extends PairTestBase {
    private static final List<String> MESSAGES = IntStream.range(0, 30)
            .mapToObj(i -> List.of("the theme ", "to thee, ", "so ").get(i * i / 3 % 3)
                    + (1000 + 7 * i)
                    + " of the meter"
                    + "=".repeat(i % 10 == 9 ? 100 : 0))
            .toList();

    private final Map<String, String> vectors = GoldenWireTest.vectorsIn(Path.of("../docs/protocol/history.md"));

    GoldenHistoryTest() throws IOException {}

    private static Codebook codebook(String name) throws IOException {
        Codebook example = Codebook.read(Path.of("../docs/protocol/example.dhc"));
        if (!name.equals("weighted")) {
            return name.equals("example") ? example : Codebook.builtIn();
        }
        Alphabet alphabet = CodebookContent.of(example);
        byte[] classes = new byte[alphabet.historyWeightCount()];
        IntStream.range(0, classes.length).forEach(i -> classes[i] = (byte) (i % 7));
        return (Codebook) CodebookContent.codebookOf(alphabet.withHistoryWeights(classes));
    }

    @ParameterizedTest
    @CsvSource({"adaptive, 2", "adaptive, 3", "example, 2", "weighted, 5"})
    void theFramesStandForTheMessages(String name, int arity) throws IOException {
        Codebook codebook = codebook(name);
        connect(
                forClient().history(1024).arities(arity).codebook(codebook),
                forServer().codebook(codebook));
        server.feed(hex(vectors.get(name + "-" + arity)));
        assertEquals(MESSAGES, server.messages);
    }

    @Test
    void weightsForHistoryGiveACodebookASecondHash() throws IOException {
        assertEquals(
                vectors.get("weighted-hash"),
                CodebookContent.of(codebook("weighted")).hashHex());
    }

    @Test
    void theLeastHelloThatAsksForHistoryIsGivenIt() {
        open(forClient().history(1024), forServer());
        server.feed(hex(vectors.get("hello")));
        pass(server, client);
        assertEquals(1024, client.handler.terms().sending().historyBytes());
    }
}
