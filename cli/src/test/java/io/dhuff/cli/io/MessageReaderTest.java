package io.dhuff.cli.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MessageReaderTest {
    private final SplittableRandom random = new SplittableRandom(5);

    /** Reads from a stream that gives a few bytes at a time, as a pipe may. */
    private MessageReader reader(String content, Split split, int limit) throws IOException {
        InputStream in = new ByteArrayInputStream(content.getBytes(ISO_8859_1)) {
            @Override
            public synchronized int read(byte[] bytes, int offset, int length) {
                return super.read(bytes, offset, Math.min(length, 1 + random.nextInt(1 + content.length() / 8)));
            }
        };
        return new MessageReader(List.of("-"), split, in, limit);
    }

    private static List<String> all(MessageReader reader) throws IOException {
        List<String> messages = new ArrayList<>();
        for (byte[] message = reader.next(); message != null; message = reader.next()) {
            messages.add(new String(message, ISO_8859_1));
        }
        return messages;
    }

    private String failure(String content, Split split, int limit) {
        return assertThrows(IOException.class, () -> all(reader(content, split, limit)))
                .getMessage();
    }

    @Test
    void linesAreCutAtLineFeedsAndNothingElse() throws IOException {
        assertEquals(
                List.of("\357\273\277a\r", "", "b\rc\0\205", "end"),
                all(reader("\357\273\277a\r\n\nb\rc\0\205\nend", Split.LINES, 99)));
        assertEquals(List.of(""), all(reader("\n", Split.LINES, 99)));
    }

    @Test
    void anEmptyFileHoldsNoLinesAndNoRecordsButIsOneMessage() throws IOException {
        assertEquals(List.of(), all(reader("", Split.LINES, 9)));
        assertEquals(List.of(), all(reader("", Split.DELIMITED, 9)));
        assertEquals(List.of(""), all(reader("", Split.FILE, 9)));
    }

    @Test
    void whatTheWriterWroteComesBackWholeOrInPieces() throws IOException {
        for (Split split : List.of(Split.LINES, Split.DELIMITED, Split.FILE)) {
            List<String> messages = new ArrayList<>();
            ByteArrayOutputStream file = new ByteArrayOutputStream();
            MessageWriter writer = new MessageWriter(file, split);
            int[] lengths = {200_000, 0, 1, 127, 128, 999, 1000, 1001, 2000, 16_383, 16_384, 65_535, 65_536, 0};
            for (int i = 0; i < (split == Split.FILE ? 1 : lengths.length); i++) {
                byte[] message = new byte[lengths[i]];
                random.nextBytes(message);
                messages.add(new String(message, ISO_8859_1).replace('\n', ' '));
                writer.write(messages.get(i).getBytes(ISO_8859_1));
            }
            writer.flush();
            assertEquals(messages, all(reader(file.toString(ISO_8859_1), split, 200_000)));

            MessageReader reader = reader(file.toString(ISO_8859_1), split, 1000);
            List<String> joined = new ArrayList<>();
            ByteArrayOutputStream message = new ByteArrayOutputStream();
            for (byte[] piece = reader.nextPiece(); piece != null; piece = reader.nextPiece()) {
                assertTrue(piece.length <= 1000);
                message.write(piece);
                if (reader.endedMessage()) {
                    joined.add(message.toString(ISO_8859_1));
                    message.reset();
                }
            }
            assertEquals(messages, joined);
            assertEquals(file.size(), reader.bytesRead());
        }
    }

    @Test
    void aMessageOverTheLimitIsNamedByItsPlace() {
        assertEquals(
                "standard input: line 2 is longer than the limit of 3 bytes", failure("abc\nabcd\n", Split.LINES, 3));
        assertEquals("standard input is longer than the limit of 3 bytes", failure("abcd", Split.FILE, 3));
        assertTrue(failure("\3abc\377\377\377\377\17", Split.DELIMITED, 3)
                .startsWith("standard input: message 2, at byte 4, declares 4294967295 bytes; the limit is 3"));
    }

    @Test
    void aCutRecordIsNamedByItsPlace() {
        assertTrue(failure("\1a\5abc", Split.DELIMITED, 9).contains("message 2, at byte 2, is cut short: 2 bytes"));
        assertTrue(failure("\1a\200", Split.DELIMITED, 9).contains("is cut short inside its length"));
        assertTrue(failure("\200".repeat(20), Split.DELIMITED, 9).contains("has no valid length"));
    }

    @Test
    void utf16IsRefusedAsLinesAndKeptWholeAsAFile() throws IOException {
        String text = "first line\r\nsecond\r\n";
        for (byte[] bytes : List.of(
                text.getBytes(UTF_16),
                ("\uFEFF" + text).getBytes(UTF_16LE),
                text.getBytes(UTF_16LE),
                text.getBytes(UTF_16BE))) {
            String content = new String(bytes, ISO_8859_1);
            assertTrue(failure(content, Split.LINES, 99).contains("iconv -f UTF-16"));
            assertEquals(List.of(content), all(reader(content, Split.FILE, 99)));
        }
    }

    @Test
    void filesAreReadInTurnAndCheckedFirst(@TempDir Path folder) throws IOException {
        String first = Files.writeString(folder.resolve("1"), "a\nb").toString();
        String second = Files.writeString(folder.resolve("2"), "c\n").toString();
        InputStream none = InputStream.nullInputStream();
        try (MessageReader reader = new MessageReader(List.of(first, second), Split.LINES, none, 9)) {
            assertEquals(5, reader.totalBytes());
            assertEquals(List.of("a", "b", "c"), all(reader));
        }
        assertThrows(
                NoSuchFileException.class, () -> new MessageReader(List.of(first, second + "x"), Split.LINES, none, 9));
    }

    @Test
    void halfALineInAPipeIsNotReady() throws IOException {
        PipedOutputStream pipe = new PipedOutputStream();
        MessageReader reader = new MessageReader(List.of("-"), Split.LINES, new PipedInputStream(pipe), 99);
        pipe.write("one\ntw".getBytes(ISO_8859_1));
        assertEquals(3, reader.next().length);
        assertFalse(reader.isReady());
        pipe.write("o\n".getBytes(ISO_8859_1));
        assertTrue(reader.isReady());
    }
}
