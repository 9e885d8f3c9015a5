package io.dhuff.internal.line.block;

import io.dhuff.internal.line.ldpc.LevelCoder;
import io.dhuff.internal.line.rs.Corrector;
import java.util.Arrays;

/** The codes of a writer or a reader, and the array of digits that they work in. */
final class BlockCodes {
    private static final int SLACK_DIGITS = Math.max(Grouping.SLACK_DIGITS, LevelCoder.SLACK_LEVELS);

    private final ReedSolomonBlockCode reedSolomon = new ReedSolomonBlockCode();
    private final LdpcBlockCode ldpc = new LdpcBlockCode(reedSolomon);
    private byte[] digits = {};

    BlockCode of(BlockHeader header) {
        return header.hasLdpc() ? ldpc : reedSolomon;
    }

    /** The array that holds a body, grown to fit this many digits. What it held is kept. */
    byte[] digits(int count) {
        if (digits.length < count + SLACK_DIGITS) {
            digits = Arrays.copyOf(digits, count + count / 4 + SLACK_DIGITS);
        }
        return digits;
    }

    /** It is made on first use, since a writer has none. */
    Corrector corrector() {
        return reedSolomon.corrector();
    }
}
