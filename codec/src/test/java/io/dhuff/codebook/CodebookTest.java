package io.dhuff.codebook;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.protobuf.ByteString;
import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.proto.CodebookFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CodebookTest {
    private static final Path DOCS = Path.of("../docs/protocol");
    private static final Codebook EXAMPLE = Codebook.of(phrases("the", "e", "to", "th"), new long[] {48, 96, 12, 8});

    private static byte[][] phrases(String... texts) {
        return Arrays.stream(texts).map(text -> text.getBytes(US_ASCII)).toArray(byte[][]::new);
    }

    private static String refusal(byte[] file) {
        DhuffException e = assertThrows(DhuffException.class, () -> Codebook.parse(file));
        assertEquals(ErrorCode.INVALID_CODEBOOK, e.code());
        return e.getMessage();
    }

    private static byte[] withTrueLength(CodebookFile.Builder file) {
        return file.setFileBytes(file.build().getSerializedSize()).build().toByteArray();
    }

    @Test
    void theGoldenFileIsWrittenAndRead() throws IOException {
        assertArrayEquals(Files.readAllBytes(DOCS.resolve("example.dhc")), EXAMPLE.toByteArray());
        assertEquals(EXAMPLE, Codebook.read(DOCS.resolve("example.dhc")));
        assertEquals("96e674a9791c4da709b3bccb713ca86c7acdbbfede8bcadf9618ebf5993ccb68", EXAMPLE.hash());
    }

    @Test
    void theBuiltInCodebookNeverChanges() throws IOException {
        assertEquals(
                "a17842937b35a6b2bfe75399cc28ef4f0393c646ea28be615325e9c26d831eab",
                Codebook.builtIn().hash());
        assertEquals(Codebook.builtIn(), Codebook.read(DOCS.resolve("built-in.dhc")));
        assertTrue(Files.readString(DOCS.resolve("codebook.md"))
                .contains(Codebook.builtIn().hash()));
    }

    @Test
    void phrasesAndWeightsRebuildTheSameCodebook() {
        SplittableRandom random = new SplittableRandom(4);
        for (int bits = 1; bits < 63; bits++) {
            Codebook codebook = Codebook.of(
                    phrases("a", "bc", "def", "bc"),
                    random.longs(4, 0, 1L << bits).toArray());
            assertEquals(codebook, Codebook.of(codebook.phrases(), codebook.weights()));
        }
    }

    @Test
    void itCannotBeChangedThroughItsArrays() {
        byte[][] given = phrases("ab");
        Codebook codebook = Codebook.of(given, new long[] {8});
        given[0][0] = 'x';
        codebook.phrases()[256][1] = 'y';
        assertArrayEquals(phrases("ab")[0], codebook.phrases()[256]);
    }

    @Test
    void badPhrasesAndWeightsAreTheCallersMistake() {
        long[] one = {1};
        assertThrows(IllegalArgumentException.class, () -> Codebook.of(phrases(""), one));
        assertThrows(IllegalArgumentException.class, () -> Codebook.of(phrases("x".repeat(256)), one));
        assertThrows(IllegalArgumentException.class, () -> Codebook.of(phrases("a", "b"), one));
        assertThrows(IllegalArgumentException.class, () -> Codebook.of(phrases("a"), new long[] {-1}));
    }

    @Test
    void aWrongFileIsNamedAsSuch(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("notes.txt"), "hello");
        assertEquals(
                file + " is not a dhuff codebook; 'dhuff train' makes one",
                assertThrows(DhuffException.class, () -> Codebook.read(file)).getMessage());
        assertTrue(refusal(new byte[0]).contains("is empty"));
        assertTrue(assertThrows(IOException.class, () -> Codebook.read(folder))
                .getMessage()
                .contains("is a directory"));
    }

    @Test
    void aFileCutAnywhereIsCalledCut() {
        byte[] file = EXAMPLE.toByteArray();
        for (int length = 1; length < file.length; length++) {
            String message = refusal(Arrays.copyOf(file, length));
            assertTrue(message.contains("is cut short"), message);
        }
    }

    @Test
    void everyFlippedBitIsFound() {
        int headerBytes = 23;
        byte[] file = EXAMPLE.toByteArray();
        for (int bit = 0; bit < 8 * file.length; bit++) {
            byte[] altered = file.clone();
            altered[bit / 8] ^= (byte) (1 << (bit % 8));
            String message = refusal(altered);
            assertTrue(bit / 8 < headerBytes || message.contains("was altered"), message);
        }
        assertTrue(refusal(Arrays.copyOf(file, file.length + 1)).contains("was altered"));
    }

    @Test
    void aNewerVersionIsNamedAndAnUnknownFieldIgnored() throws IOException {
        CodebookFile file = CodebookFile.parseFrom(EXAMPLE.toByteArray());
        assertEquals(
                "the data has the newer format version 2; this dhuff reads version 1",
                refusal(file.toBuilder().setVersion(2).build().toByteArray()));
        byte[] field15 = {15 << 3, 1};
        assertEquals(EXAMPLE, Codebook.parse(withTrueLength(file.toBuilder().mergeFrom(field15))));
    }

    @Test
    void tooManyPhrasesAreRefused() throws IOException {
        CodebookFile.Builder file = CodebookFile.parseFrom(EXAMPLE.toByteArray()).toBuilder()
                .addAllPhrases(Collections.nCopies(70_000, ByteString.EMPTY));
        assertTrue(refusal(withTrueLength(file)).contains("more phrases than the limit of 65279"));
    }

    @Test
    void writingReplacesAFile(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("book.dhc");
        Codebook.builtIn().write(file);
        EXAMPLE.write(file);
        assertEquals(EXAMPLE, Codebook.read(file));
    }
}
