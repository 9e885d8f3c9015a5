package io.dhuff.internal.recording;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.codebook.Codebook;
import io.dhuff.internal.coding.CodeFamily;
import java.io.ByteArrayOutputStream;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Puts a recording's codebook together from whichever copy of each piece came through. */
final class CodebookPieces {
    private static final int MAX_PIECES = 1 << 16;
    private static final int MAX_BYTES = 32 << 20;

    private final TreeMap<Long, byte[]> pieces = new TreeMap<>();
    private final int id;
    private long bytes;
    private boolean hasHistory;
    private @Nullable CodeFamily codes;

    CodebookPieces(int id) {
        this.id = id;
    }

    int id() {
        return id;
    }

    /** Null while a piece is missing. A recording with no pieces may be in the built-in codebook. */
    @Nullable
    CodeFamily codes() {
        if (codes == null && pieces.isEmpty()) {
            adopt(Codebook.builtIn());
        }
        return codes;
    }

    /** Known once there are {@link #codes}. */
    boolean hasHistory() {
        return hasHistory;
    }

    /** Takes a codebook if it is the one that the blocks name. */
    private void adopt(Codebook codebook) {
        hasHistory = id == RecordingCode.idWithHistory(codebook);
        if (hasHistory || id == RecordingCode.idOf(codebook)) {
            codes = RecordingCode.codesOf(codebook);
        }
    }

    void add(Label label, byte[] piece) {
        if (codes != null || pieces.containsKey(label.index())) {
            return;
        }
        bytes += piece.length;
        if (label.index() >= label.number() || label.number() > MAX_PIECES || bytes > MAX_BYTES) {
            throw new DhuffException(
                    ErrorCode.INVALID_CODEBOOK,
                    "the recording has piece %d of %d of a codebook, and %d bytes of it; the limits are %d pieces and %d bytes"
                            .formatted(label.index() + 1, label.number(), bytes, MAX_PIECES, MAX_BYTES));
        }
        pieces.put(label.index(), piece);
        if (pieces.size() == label.number()) {
            ByteArrayOutputStream file = new ByteArrayOutputStream();
            pieces.values().forEach(file::writeBytes);
            adopt(Codebook.parse(file.toByteArray()));
            if (codes == null) {
                throw new DhuffException(
                        ErrorCode.INVALID_CODEBOOK, "the recording's codebook is not the one that its blocks name");
            }
        }
    }
}
