package io.dhuff.netty;

import static io.dhuff.netty.DhuffContext.forClient;
import static io.dhuff.netty.DhuffContext.forServer;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.ErrorCode;
import io.dhuff.codebook.Codebook;
import io.dhuff.huffman.HuffmanCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the code to the vectors in docs/protocol.md. They are released: they may be added to, but never changed. */
class GoldenWireTest extends PairTestBase {
    private static final String MESSAGE = "the theme, to thee";

    private final Map<String, String> vectors = new HashMap<>();
    private Codebook example;

    @BeforeEach
    void readTheSpecification() throws IOException {
        example = Codebook.read(Path.of("../docs/protocol/example.dhc"));
        vectors.putAll(vectorsIn(Path.of("../docs/protocol.md")));
    }

    static Map<String, String> vectorsIn(Path page) throws IOException {
        Map<String, String> vectors = new HashMap<>();
        Pattern.compile("(?m)^ {4}([a-z0-9-]+): +([0-9a-f][0-9a-f ]*(\\n {8,}[0-9a-f ]+)*)$")
                .matcher(Files.readString(page))
                .results()
                .forEach(match -> vectors.put(match.group(1), match.group(2).replaceAll("\\s", "")));
        return vectors;
    }

    @Test
    void aHandshakeAndAChangeOfCode() {
        open(
                forClient().acceptHistory(0).codebook(example).arities(3, 4),
                forServer().acceptHistory(0).codebook(example));
        relay("hello", client, server);
        relay("welcome", server, client);
        relay("finished", client, server);
        client.send(MESSAGE);
        relay("arity-3", client, server);
        client.handler.confirm();
        relay("confirm-request", client, server);
        relay("confirmation", server, client);
        client.handler.changeCodebook(example);
        relay("offer", client, server);
        relay("ready", server, client);
        relay("use-code", client, server);
        assertEquals(List.of(MESSAGE), server.messages);
        assertEquals(1, server.handler.received().codeChanges());
    }

    @Test
    void theLeastHelloIsWelcomed() {
        open(forClient(), forServer().codebook(example).shareCodebook(true));
        server.feed(hex(vectors.get("least-hello")));
        pass(server, client);
        assertEquals(
                Codebook.builtIn().hash(), client.handler.terms().receiving().codebookHash());
    }

    @Test
    void aRefusal() {
        open(
                forClient().acceptHistory(0).codebook(example).arities(3, 4),
                forServer().arities(2));
        relay("hello", client, server);
        relay("refusal", server, client);
    }

    @Test
    void aTagAndChecksums() {
        connect(
                forClient().codebook(example).checksums(true),
                forServer().codebook(example).acceptTags(true));
        client.channel.writeAndFlush(new TaggedMessage(300, client.buffer("the")));
        relay("checked", client, server);
        assertEquals(List.of("300:the"), server.messages);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4, 5, 8, 10, 16, 255})
    void oneMessageAtEachKindOfArity(int arity) {
        DhuffCoder coder = DhuffCoder.of(example, arity);
        assertVector("arity-" + arity, coder.encode(MESSAGE.getBytes(ISO_8859_1)));
        assertEquals(MESSAGE, new String(coder.decode(hex(vectors.get("arity-" + arity))), ISO_8859_1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain", "in-parts", "in-lanes"})
    void theOtherFormsOfTheSameMessage(String name) {
        assertEquals(MESSAGE, new String(DhuffCoder.of(example, 3).decode(hex(vectors.get(name))), ISO_8859_1));
    }

    @ParameterizedTest
    @CsvSource({"2, 24", "3, 12", "5, 8"})
    void codewordsAtTheLimitOfTheirLength(int arity, int limitDigits) {
        byte[][] phrases = new byte[256][];
        long[] weights = new long[256];
        Arrays.setAll(phrases, value -> new byte[] {(byte) value});
        Arrays.setAll(weights, value -> (2L + value % 2) << (value % 64 / 2));
        assertTrue(HuffmanCode.builder(arity).build(weights).longestLength() > limitDigits);

        DhuffCoder coder = DhuffCoder.of(Codebook.of(phrases, weights), arity);
        byte[] message = hex(vectors.get("steep-message"));
        assertVector("steep-" + arity, coder.encode(message));
        assertArrayEquals(message, coder.decode(hex(vectors.get("steep-" + arity))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"over-limit", "over-header"})
    void framesAtAndOverTheLimitOfTheirLength(String over) {
        connect(
                forClient().codebook(example).arities(2),
                forServer().codebook(example).maxFrameBytes(64));
        client.send("e".repeat(64));
        relay("at-limit", client, server);
        server.feed(hex(vectors.get(over)));
        assertEquals(List.of("e".repeat(64)), server.messages);
        server.assertFailed(ErrorCode.FRAME_TOO_LARGE);
    }

    @Test
    void theSpecificationListsEveryErrorCode() throws IOException {
        String specification = Files.readString(Path.of("../docs/protocol.md"));
        for (ErrorCode code : ErrorCode.values()) {
            assertTrue(specification.contains("| %d | `%s` |".formatted(code.number(), code)), code::toString);
        }
    }

    private void relay(String name, End from, End to) {
        byte[] bytes = from.takeOutput();
        assertVector(name, bytes);
        to.feed(bytes);
    }

    private void assertVector(String name, byte[] bytes) {
        assertEquals(vectors.get(name), HexFormat.of().formatHex(bytes), name);
    }
}
