package io.dhuff.internal.training;

import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.coding.Code;
import io.dhuff.internal.coding.CodeFamily;
import io.dhuff.internal.coding.PhraseMatcher;
import java.util.Arrays;
import java.util.function.IntPredicate;

/** Messages to train on, end to end in one array, oldest first. It grows as it fills, up to a fixed capacity. */
final class Sample {
    /** A longer message is kept as several pieces, so that parts of it can be sampled, held out or forgotten. */
    static final int PIECE_BYTES = 4096;

    /** Each piece counts as at least this long, which bounds the index of tiny ones. */
    private static final int MIN_PIECE_BYTES = 8;

    private final int capacityBytes;
    private byte[] bytes = new byte[PhraseMatcher.SLACK_BYTES];
    private int[] bounds = new int[1];
    private int pieces;

    Sample(int capacityBytes) {
        this.capacityBytes = capacityBytes;
    }

    boolean hasRoom(int length) {
        return length() + length <= capacityBytes && pieces < capacityBytes / MIN_PIECE_BYTES;
    }

    void add(byte[] source, int offset, int length) {
        int start = length();
        if (start + length + PhraseMatcher.SLACK_BYTES > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.min(capacityBytes, 2 * (start + length)) + PhraseMatcher.SLACK_BYTES);
        }
        if (pieces + 1 == bounds.length) {
            bounds = Arrays.copyOf(bounds, 2 * pieces + 2);
        }
        System.arraycopy(source, offset, bytes, start, length);
        bounds[++pieces] = start + length;
    }

    /** Drops, in place, the pieces whose index fails the test. It asks about each once, in order. */
    void retain(IntPredicate keeps) {
        int kept = 0;
        for (int piece = 0, start = 0; piece < pieces; piece++) {
            int end = bounds[piece + 1];
            if (keeps.test(piece)) {
                System.arraycopy(bytes, start, bytes, bounds[kept], end - start);
                bounds[kept + 1] = bounds[kept] + end - start;
                kept++;
            }
            start = end;
        }
        pieces = kept;
    }

    /** Copies the pieces from {@code from} up to {@code to}. */
    Sample copy(int from, int to) {
        Sample copy = new Sample(bounds[to] - bounds[from]);
        copy.bytes = Arrays.copyOfRange(bytes, bounds[from], bounds[to] + PhraseMatcher.SLACK_BYTES);
        copy.bounds = new int[to - from + 1];
        Arrays.setAll(copy.bounds, piece -> bounds[from + piece] - bounds[from]);
        copy.pieces = to - from;
        return copy;
    }

    /** The first piece that starts at or after a position. */
    int pieceFrom(int position) {
        int found = Arrays.binarySearch(bounds, 0, pieces + 1, position);
        return found >= 0 ? found : -found - 1;
    }

    /** Not a copy. It has the slack that {@link PhraseMatcher} needs. */
    byte[] bytes() {
        return bytes;
    }

    int length() {
        return bounds[pieces];
    }

    int pieces() {
        return pieces;
    }

    int start(int piece) {
        return bounds[piece];
    }

    int end(int piece) {
        return bounds[piece + 1];
    }

    /** What the pieces from {@code firstPiece} on would take, each as a frame, coded or plain. */
    long wireBytes(Alphabet alphabet, int arity, int firstPiece) {
        byte[][] phrases = new byte[alphabet.size()][];
        Arrays.setAll(phrases, alphabet::phrase);
        PhraseMatcher matcher = new PhraseMatcher(phrases);
        Code code = new CodeFamily(alphabet).code(arity);
        long total = 0;
        for (int piece = firstPiece; piece < pieces; piece++) {
            int digits = 0;
            for (int position = start(piece); position < end(piece); ) {
                int node = matcher.match(bytes, position, end(piece));
                digits += code.codewordDigits(matcher.symbol(node));
                position += matcher.lengthBytes(node);
            }
            total += Math.min(1 + code.packedBytes(digits), 2 + end(piece) - start(piece));
        }
        return total;
    }
}
