package io.dhuff.cli.io;

import io.dhuff.cli.io.format.Head;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Cuts one stream into messages. Its buffer grows only with the bytes that arrive, never with a declared length. JSON
 * reaches it as lines.
 */
final class Splitter {
    private static final int MAX_BUFFER_BYTES = Integer.MAX_VALUE - 16;
    private static final int MAX_VARINT_BYTES = 9;
    private static final String SPLIT_HINT = "; is --split delimited right for this file?";

    private final InputStream in;
    private final String name;
    private final Split split;
    private final int maxMessageBytes;

    // buffer[start..end) is unread, and buffer[start..scanned) is known to hold no line end.
    private byte[] buffer = new byte[1 << 16];
    private int start;
    private int scanned;
    private int end;
    private boolean atEnd;

    private long offset;
    private long messageOffset;
    private long messageNumber;
    private boolean endedMessage = true;

    /** In a delimited file: what is left of the message whose length has been read, or -1 before a length. */
    private long owedBytes = -1;

    Splitter(InputStream in, String name, Split split, int maxMessageBytes) {
        this.in = in;
        this.name = name;
        this.split = split;
        this.maxMessageBytes = Math.min(maxMessageBytes, MAX_BUFFER_BYTES - 1);
    }

    long offset() {
        return offset;
    }

    boolean endedMessage() {
        return endedMessage;
    }

    boolean isReady() throws IOException {
        while (!canAnswer()) {
            if (in.available() == 0) {
                return false;
            }
            fill();
        }
        return true;
    }

    byte @Nullable [] next(boolean inPieces) throws IOException {
        while (!canAnswer()) {
            fill();
        }
        if (endedMessage) {
            if (start == end && (split != Split.FILE || messageNumber > 0)) {
                return null;
            }
            messageNumber++;
            messageOffset = offset;
        }
        return switch (split) {
            case LINES, CR, JSON -> nextLine(inPieces);
            case DELIMITED -> nextRecord(inPieces);
            case FILE -> take(end - start, 0, inPieces);
        };
    }

    /** Whether the buffer holds a whole message, or enough to tell that there is none within the limit. */
    private boolean canAnswer() {
        int buffered = end - start;
        return switch (split) {
            case LINES, CR, JSON -> findLineEnd() || atEnd || buffered > maxMessageBytes;
            case FILE -> atEnd || buffered > maxMessageBytes;
            case DELIMITED -> {
                if (owedBytes >= 0) {
                    yield atEnd || buffered >= Math.min(owedBytes, maxMessageBytes);
                }
                int prefixBytes = prefixBytes();
                if (prefixBytes == 0) {
                    yield atEnd || buffered >= MAX_VARINT_BYTES;
                }
                long length = declaredLength(prefixBytes);
                yield atEnd || length > maxMessageBytes || buffered - prefixBytes >= length;
            }
        };
    }

    private boolean findLineEnd() {
        int position = Math.max(scanned, start);
        int lineEnd = split == Split.CR ? '\r' : '\n';
        while (position < end && buffer[position] != lineEnd) {
            position++;
        }
        scanned = position;
        return position < end;
    }

    private byte[] nextLine(boolean inPieces) throws IOException {
        if (offset == 0 && Head.isUtf16(buffer, start, scanned)) {
            throw new IOException(name + " looks like UTF-16, which cannot be cut into lines at one byte; convert"
                    + " it with 'iconv -f UTF-16 -t UTF-8', or keep it whole with --split file");
        }
        return take(scanned - start, scanned < end ? 1 : 0, inPieces);
    }

    private byte[] nextRecord(boolean inPieces) throws IOException {
        if (owedBytes < 0) {
            int prefixBytes = prefixBytes();
            if (prefixBytes == 0) {
                throw fault((end - start < MAX_VARINT_BYTES ? "is cut short inside its length" : "has no valid length")
                        + SPLIT_HINT);
            }
            owedBytes = declaredLength(prefixBytes);
            if (owedBytes > maxMessageBytes && !inPieces) {
                throw fault("declares " + owedBytes + " bytes; the limit is " + maxMessageBytes + SPLIT_HINT);
            }
            skip(prefixBytes);
            while (!canAnswer()) {
                fill();
            }
        }
        int length = (int) Math.min(owedBytes, maxMessageBytes);
        if (end - start < length) {
            throw fault("is cut short: " + (owedBytes - (end - start)) + " bytes are missing" + SPLIT_HINT);
        }
        byte[] piece = take(length, 0, inPieces);
        endedMessage = owedBytes == length;
        owedBytes = endedMessage ? -1 : owedBytes - length;
        return piece;
    }

    /** The size of the varint at the start, or 0 if no whole one is there. */
    private int prefixBytes() {
        for (int i = 0; i < Math.min(MAX_VARINT_BYTES, end - start); i++) {
            if (buffer[start + i] >= 0) {
                return i + 1;
            }
        }
        return 0;
    }

    private long declaredLength(int prefixBytes) {
        long length = 0;
        for (int i = 0; i < prefixBytes; i++) {
            length |= (buffer[start + i] & 0x7FL) << (7 * i);
        }
        return length;
    }

    private byte[] take(int length, int separatorBytes, boolean inPieces) throws IOException {
        endedMessage = length <= maxMessageBytes;
        if (!endedMessage && !inPieces) {
            throw fault("is longer than the limit of " + maxMessageBytes + " bytes");
        }
        byte[] piece = Arrays.copyOfRange(buffer, start, start + Math.min(length, maxMessageBytes));
        skip(endedMessage ? length + separatorBytes : piece.length);
        return piece;
    }

    private void skip(int bytes) {
        start += bytes;
        offset += bytes;
    }

    private void fill() throws IOException {
        if (end == buffer.length) {
            long neededBytes = Math.min(MAX_BUFFER_BYTES, (long) maxMessageBytes + MAX_VARINT_BYTES + 1);
            boolean grows = end - start > buffer.length / 2 && buffer.length < neededBytes;
            byte[] target = grows ? new byte[(int) Math.min(neededBytes, 2L * buffer.length)] : buffer;
            System.arraycopy(buffer, start, target, 0, end - start);
            buffer = target;
            scanned = Math.max(0, scanned - start);
            end -= start;
            start = 0;
        }
        int read;
        try {
            read = in.read(buffer, end, Math.min(buffer.length - end, 1 << 16));
        } catch (IOException e) {
            throw new IOException(name + ": " + e.getMessage(), e);
        }
        atEnd = read < 0;
        end += Math.max(0, read);
    }

    private IOException fault(String what) {
        String subject = switch (split) {
            case LINES, CR -> ": line " + messageNumber;
            case JSON -> ": value " + messageNumber;
            case DELIMITED -> ": message " + messageNumber + ", at byte " + messageOffset + ",";
            case FILE -> "";
        };
        return new IOException(name + subject + " " + what);
    }
}
