package io.dhuff.internal.history;

import static io.dhuff.internal.history.Tokens.AFTER_COPY;
import static io.dhuff.internal.history.Tokens.AFTER_PHRASE;
import static io.dhuff.internal.history.Tokens.ALIGNED;
import static io.dhuff.internal.history.Tokens.BEFORE_LAST;
import static io.dhuff.internal.history.Tokens.COPY_SYMBOLS;
import static io.dhuff.internal.history.Tokens.DISTANCES;
import static io.dhuff.internal.history.Tokens.FAR;
import static io.dhuff.internal.history.Tokens.FRAMES_BACK;
import static io.dhuff.internal.history.Tokens.KINDS;
import static io.dhuff.internal.history.Tokens.LAST;
import static io.dhuff.internal.history.Tokens.LENGTHS;

import io.dhuff.internal.coding.Codewords;
import io.dhuff.internal.coding.PhraseMatcher;
import io.dhuff.internal.coding.Words;
import org.jspecify.annotations.Nullable;

/**
 * Chooses a frame's tokens. Any choice is valid, so all of this may change without a word to the peer.
 *
 * <p>At each place it prices the longest phrase, a copy from each of the last two distances, and a copy from where the
 * next four bytes were seen before. That last one may also reach back, and replace tokens that were chosen already. A
 * choice's score is the worth of the bytes that the frame has then covered, less the bits that it has then cost. If the
 * new distance wins, it is only held: the parser takes the phrase and looks again, and returns to the held copy unless
 * it finds a higher score.
 */
final class Parser {
    /** One token then always suffices for a copy, and the bits of a frame fit a {@link TokenList}'s state. */
    static final int MAX_FRAME_BYTES = 1 << 16;

    private static final int MIN_NEW_COPY_BYTES = 4;
    private static final int MAX_TOKENS_REPLACED = 16;

    /** A copy this long is taken with no further search. */
    private static final int LONG_COPY_BYTES = 64;

    /** A copy this long from one of the last two distances is seldom beaten by enough to pay for the search. */
    private static final int LONG_REPEAT_BYTES = 16;

    // With no phrases to fall back on, it pays to note every third place in the first part of a new copy.
    private static final int NOTED_COPY_BYTES = 32;
    private static final int NOTED_STRIDE = 3;

    /** After this many tokens with no copy, the data may be noise, and places are passed over ever faster. */
    private static final int PATIENCE = 48;

    // For skimming: any byte would do as the landmark, and a shorter repeat would not pay for starting a frame.
    private static final long LANDMARKS = 0xA7A7_A7A7_A7A7_A7A7L;
    private static final int SKIMMED_REPEAT_BYTES = 32;
    private static final long EACH_BYTE = 0x0101_0101_0101_0101L;
    private static final long TOP_BITS = 0x8080_8080_8080_8080L;

    private static final int UNITS_PER_BIT = 8;
    private static final double FIXED_BYTE_WORTH_BITS = 3;
    private static final double ADAPTING_BYTE_WORTH_BITS = 3.5;
    private static final int NO_SCORE = Integer.MIN_VALUE;
    private static final int GOLDEN_RATIO = 0x9E3779B1;
    private static final int POSITION_MASK = (1 << 24) - 1;

    private final Window window;

    // By a hash of four bytes, the last two places where they were looked up, the later in the low half.
    // Place: bits 31..8 its position in the direction, bits 7..0 its frame's number, both wrapping around.
    // A stale or wrong one does no harm, since the bytes are compared.
    private final long[] places;
    private final int hashShift;

    private final @Nullable PhraseMatcher matcher;
    private final int[] codewords;
    private final int[] starts;
    private final int tokenSymbols;
    private final int byteWorth;

    // The best copy with a new distance that was last found: the index of its token, its end, and the state after it.
    private int foundIndex;
    private int foundEnd;
    private long foundToken;
    private long foundState;

    /** Takes over the table of {@code before}, if it is of the right size. */
    Parser(Window window, HistoryCode code, EncodingTables tables, @Nullable Parser before) {
        this.window = window;
        int slots = slots(window.size, code.adapts);
        places = before != null && before.places.length == slots ? before.places : new long[slots];
        hashShift = Integer.numberOfLeadingZeros(slots - 1);
        matcher = code.hasPhrases() ? code.family.matcher() : null;
        codewords = tables.codewords;
        starts = code.starts;
        tokenSymbols = starts[1];
        // Prices are in bits of fields, which hold less than a bit each unless the arity is a power of two.
        double fieldBitsPerBit = code.packing.fieldBits * StrictMath.log(2) / StrictMath.log(code.packing.arity);
        double worthBits = code.adapts ? ADAPTING_BYTE_WORTH_BITS : FIXED_BYTE_WORTH_BITS;
        byteWorth = (int) Math.round(UNITS_PER_BIT * worthBits * fieldBitsPerBit);
    }

    /** With no phrases, more places are looked up. */
    private static int slots(int windowBytes, boolean adapts) {
        return Math.max(256, Integer.highestOneBit(windowBytes) / (adapts ? 8 : 16));
    }

    /** Parses the first {@code length} bytes of the window's open frame. */
    void parse(int length, TokenList list) {
        byte[] bytes = window.bytes;
        long[] tokens = list.tokens;
        long[] states = list.states;
        int at = window.start;
        int end = at + length;
        int count = 0;
        int code = Tokens.FIRST_TOKEN;
        long state = TokenList.state(window.lastDistance, window.distanceBefore, 0);
        int heldScore = NO_SCORE;
        int lastCopy = 0;
        int nextSearch = at == 0 ? 1 : 0; // The first byte of all has nothing to copy from.
        while (at < end) {
            states[count] = state;
            int row = code * tokenSymbols;
            int phraseBytes = 1;
            int phrase = COPY_SYMBOLS + (bytes[at] & 0xFF);
            if (matcher != null) {
                int node = matcher.match(bytes, at, end);
                phraseBytes = matcher.lengthBytes(node);
                phrase = COPY_SYMBOLS + matcher.symbol(node);
            }
            int phraseBits = Codewords.bits(codewords[row + phrase]);

            if (count >= nextSearch) {
                long word = Words.getLittle(bytes, at);
                int last = TokenList.lastDistance(state);
                int before = TokenList.distanceBefore(state);
                int lastBytes = matchLength(bytes, at, last, word, end - at);
                int beforeBytes = matchLength(bytes, at, before, word, end - at);
                int phraseGain = gain(phraseBytes, phraseBits);
                int lastGain = repeatGain(row, LAST, lastBytes);
                int beforeGain = repeatGain(row, BEFORE_LAST, beforeBytes);
                int bestGain = Math.max(phraseGain, Math.max(lastGain, beforeGain));
                int score = gain(at - window.start, TokenList.bits(state)) + bestGain;

                int toBeat = Math.max(score, heldScore);
                long seen = note(at, word);
                int newScore = Math.max(lastBytes, beforeBytes) >= LONG_REPEAT_BYTES
                        ? toBeat
                        : search(list, count, code, at, end, seen, toBeat);
                if (newScore > toBeat
                        && foundEnd > at + phraseBytes
                        && foundEnd < end
                        && foundEnd - at < LONG_COPY_BYTES) {
                    heldScore = newScore;
                    lastCopy = count;
                } else if (newScore > toBeat || heldScore >= score) {
                    if (matcher == null) {
                        noteInside(at, foundEnd);
                    }
                    tokens[foundIndex] = foundToken;
                    count = foundIndex + 1;
                    state = foundState;
                    at = foundEnd;
                    code = AFTER_COPY + Tokens.classOf(bytes[at - 1]);
                    heldScore = NO_SCORE;
                    lastCopy = count;
                    nextSearch = 0;
                    continue;
                } else if (bestGain > phraseGain) {
                    boolean swaps = beforeGain > lastGain;
                    int kind = swaps ? BEFORE_LAST : LAST;
                    int copied = swaps ? beforeBytes : lastBytes;
                    tokens[count++] = TokenList.token(code, Tokens.copySymbol(kind, copied), copied, 0);
                    state = afterCopy(state, swaps ? before : last, copyBits(row, kind, copied));
                    at += copied;
                    code = AFTER_COPY + Tokens.classOf(bytes[at - 1]);
                    heldScore = NO_SCORE;
                    lastCopy = count;
                    continue;
                } else {
                    heldScore = NO_SCORE;
                    nextSearch = count + 1 + (count - lastCopy) / PATIENCE;
                }
            }
            tokens[count++] = TokenList.token(code, phrase, phraseBytes, 0);
            state += phraseBits;
            at += phraseBytes;
            code = AFTER_PHRASE + Tokens.classOf(bytes[at - 1]);
        }
        states[count] = state;
        list.count = count;
    }

    /**
     * Notes about one place in 256, and stops at the first that repeats an earlier one at some length. The places are
     * those with a certain byte, so a repeat has them where its original does, however the two are aligned.
     */
    int skim(int from, int end) {
        byte[] bytes = window.bytes;
        for (int at = from; at + SKIMMED_REPEAT_BYTES <= end; ) {
            // Subtracting 1 from each byte sets the top bit of the first that was zero, and of none before it.
            long differences = Words.getLittle(bytes, at) ^ LANDMARKS;
            long found = (differences - EACH_BYTE) & ~differences & TOP_BITS;
            if (found == 0) {
                at += Long.BYTES;
                continue;
            }
            at += Long.numberOfTrailingZeros(found) / Byte.SIZE;
            long word = Words.getLittle(bytes, at);
            int distance = distanceTo((int) places[slotOf(word)], window.positionOf(at), Math.min(at, window.size));
            if (matchLength(bytes, at, distance, word, end - at) >= SKIMMED_REPEAT_BYTES) {
                return at;
            }
            note(at++, word);
        }
        return end;
    }

    private int gain(int byteCount, int bits) {
        return byteWorth * byteCount - UNITS_PER_BIT * bits;
    }

    private int repeatGain(int row, int kind, int length) {
        // For a length of 0, the shift makes a mask that takes away more than any gain. A branch would often be wrong.
        return gain(length, copyBits(row, kind, Math.max(1, length))) - ((length - 1) >> 31 & 1 << 24);
    }

    private int copyBits(int row, int kind, int length) {
        int lengthClass = LENGTHS.classOf(length);
        return Codewords.bits(codewords[row + KINDS * lengthClass + kind]) + LENGTHS.restBits(lengthClass);
    }

    private static long afterCopy(long state, int distance, int bits) {
        int last = TokenList.lastDistance(state);
        return distance == last ? state + bits : TokenList.state(distance, last, TokenList.bits(state) + bits);
    }

    private int slotOf(long word) {
        return ((int) word * GOLDEN_RATIO) >>> hashShift;
    }

    /** Enters a place, whose bytes begin with {@code word}. Returns the two that had the same hash. */
    private long note(int at, long word) {
        int slot = slotOf(word);
        long pair = places[slot];
        places[slot] = pair << 32 | Integer.toUnsignedLong(window.positionOf(at) << 8 | window.frameNumber());
        return pair;
    }

    private void noteInside(int copyStart, int copyEnd) {
        int end = Math.min(copyEnd, copyStart + NOTED_COPY_BYTES);
        for (int at = copyStart + 1; at < end; at += NOTED_STRIDE) {
            note(at, Words.getLittle(window.bytes, at));
        }
    }

    /** Prices a copy from the better of two places. Returns its score if that is the higher, and keeps it as found. */
    private int search(TokenList list, int count, int code, int at, int end, long pair, int toBeat) {
        byte[] bytes = window.bytes;
        long word = Words.getLittle(bytes, at);
        int position = window.positionOf(at);
        int later = (int) pair;
        int earlier = (int) (pair >>> 32);
        int reach = Math.min(at, window.size);
        int laterDistance = distanceTo(later, position, reach);
        int earlierDistance = distanceTo(earlier, position, reach);
        int laterDifference = (int) (word ^ Words.getLittle(bytes, at - laterDistance));
        int earlierDifference = (int) (word ^ Words.getLittle(bytes, at - earlierDistance));
        if (Math.max(Integer.numberOfTrailingZeros(laterDifference), Integer.numberOfTrailingZeros(earlierDifference))
                < Integer.SIZE) {
            return toBeat;
        }
        long state = list.states[count];
        int laterBytes = isNew(laterDistance, state) ? matchLength(bytes, at, laterDistance, word, end - at) : 0;
        int earlierBytes = isNew(earlierDistance, state) ? matchLength(bytes, at, earlierDistance, word, end - at) : 0;
        int length = Math.max(laterBytes, earlierBytes);
        if (length < MIN_NEW_COPY_BYTES) {
            return toBeat;
        }
        boolean takesEarlier = earlierBytes > laterBytes;
        int distance = takesEarlier ? earlierDistance : laterDistance;
        return priceNew(list, count, code, at, at + length, distance, takesEarlier ? earlier : later, toBeat);
    }

    /** From 1 to {@code reach}, whatever the place holds. */
    private static int distanceTo(int place, int position, int reach) {
        return Math.min(reach, ((position - (place >>> 8) - 1) & POSITION_MASK) + 1);
    }

    private static boolean isNew(int distance, long state) {
        return distance != TokenList.lastDistance(state) && distance != TokenList.distanceBefore(state);
    }

    /** Tries the copy from here, and from the start of each earlier token that it also covers. */
    private int priceNew(
            TokenList list, int count, int code, int at, int copyEnd, int distance, int place, int toBeat) {
        byte[] bytes = window.bytes;
        int back = ((window.frameNumber() - place - 1) & (FRAMES_BACK.max() - 1)) + 1;
        boolean aligned = window.distanceToFrame(back) == distance;
        int kind = aligned ? ALIGNED : FAR;
        int operandBits = aligned
                ? operandBits(FRAMES_BACK, Tokens.FRAMES_BACK_CODE, back)
                : operandBits(DISTANCES, Tokens.DISTANCE_CODE, distance);
        int best = toBeat;
        int oldest = Math.max(0, count - MAX_TOKENS_REPLACED);
        for (int index = count, from = at, fromCode = code; ; ) {
            int length = copyEnd - from;
            int bits = operandBits + copyBits(fromCode * tokenSymbols, kind, length);
            long state = list.states[index];
            int score = gain(copyEnd - window.start, TokenList.bits(state) + bits);
            if (score > best) {
                best = score;
                foundIndex = index;
                foundEnd = copyEnd;
                foundToken =
                        TokenList.token(fromCode, Tokens.copySymbol(kind, length), length, aligned ? back : distance);
                foundState = afterCopy(state, distance, bits);
            }
            if (--index < oldest) {
                return best;
            }
            int covered = TokenList.length(list.tokens[index]);
            from -= covered;
            if (from < distance
                    || matchLength(bytes, from, distance, Words.getLittle(bytes, from), covered) < covered) {
                return best;
            }
            fromCode = TokenList.code(list.tokens[index]);
        }
    }

    private int operandBits(Scale scale, int code, int operand) {
        int operandClass = scale.classOf(operand);
        return Codewords.bits(codewords[starts[code] + operandClass]) + scale.restBits(operandClass);
    }

    /** How many bytes from {@code at}, which begin with {@code word}, equal those a distance before. */
    private static int matchLength(byte[] bytes, int at, int distance, long word, int max) {
        long difference = word ^ Words.getLittle(bytes, at - distance);
        int length = 0;
        while (difference == 0 && length + Long.BYTES < max) {
            length += Long.BYTES;
            difference = Words.getLittle(bytes, at + length) ^ Words.getLittle(bytes, at + length - distance);
        }
        return Math.min(max, length + (Long.numberOfTrailingZeros(difference) >>> 3));
    }
}
