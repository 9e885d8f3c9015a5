package io.dhuff.internal.recording;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.codebook.Codebook;
import io.dhuff.internal.alphabet.CodebookContent;
import io.dhuff.internal.coding.CodeFamily;
import io.dhuff.internal.history.HistoryEncoder;
import java.nio.ByteBuffer;

/**
 * How a recording's messages are coded.
 *
 * <p>Nothing in a recording is sent again, so a lost block takes with it every frame that might copy from it. History
 * therefore starts afresh at intervals, each time after a control packet that gives its size.
 *
 * @param historyBytes 0 for no history
 */
public record RecordingCode(Codebook codebook, int historyBytes) {
    static final int RESTART_BYTES = Integer.BYTES;

    private static final int ID_MASK = 0xFF_FFFF;

    /** A history is then full for three quarters of its life. */
    private static final int HISTORIES_PER_RESTART = 4;

    /** Codes that adapt need about this much to settle. */
    private static final int MIN_BYTES_PER_RESTART = 16 << 10;

    /** The start of the codebook's hash, as a label has it without history. */
    static int idOf(Codebook codebook) {
        return Integer.parseInt(codebook.hash(), 0, 6, 16);
    }

    /** With history the bits are inverted, so that a reader which knows nothing of history decodes nothing. */
    static int idWithHistory(Codebook codebook) {
        return idOf(codebook) ^ ID_MASK;
    }

    static CodeFamily codesOf(Codebook codebook) {
        return new CodeFamily(CodebookContent.of(codebook));
    }

    int id() {
        return historyBytes > 0 ? idWithHistory(codebook) : idOf(codebook);
    }

    /** The codebook's file, with its weights for history only if they are used. */
    byte[] file() {
        return (historyBytes > 0 ? codebook : Codebook.of(codebook.phrases(), codebook.weights())).toByteArray();
    }

    int messageBytesPerRestart() {
        return Math.max(MIN_BYTES_PER_RESTART, HISTORIES_PER_RESTART * historyBytes);
    }

    byte[] restart() {
        return ByteBuffer.allocate(RESTART_BYTES).putInt(historyBytes).array();
    }

    /** The size of history that a restart announces. */
    static int readRestart(byte[] bytes, int from, int length) {
        int size = length == RESTART_BYTES ? ByteBuffer.wrap(bytes).getInt(from) : 0;
        if (size < 1 || size > HistoryEncoder.MAX_WINDOW_BYTES) {
            throw new DhuffException(
                    ErrorCode.MALFORMED_FRAME,
                    "the recording starts a history of %d bytes; it must have 1 to %d"
                            .formatted(Integer.toUnsignedLong(size), HistoryEncoder.MAX_WINDOW_BYTES));
        }
        return size;
    }
}
