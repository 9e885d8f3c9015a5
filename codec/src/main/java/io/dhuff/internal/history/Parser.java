package io.dhuff.internal.history;

import static io.dhuff.internal.history.Tokens.AFTER_COPY;
import static io.dhuff.internal.history.Tokens.AFTER_PHRASE;
import static io.dhuff.internal.history.Tokens.ALIGNED;
import static io.dhuff.internal.history.Tokens.COPY_SYMBOLS;
import static io.dhuff.internal.history.Tokens.DISTANCES;
import static io.dhuff.internal.history.Tokens.FAR;
import static io.dhuff.internal.history.Tokens.FRAMES_BACK;
import static io.dhuff.internal.history.Tokens.KINDS;
import static io.dhuff.internal.history.Tokens.LENGTHS;

import io.dhuff.internal.coding.Codewords;
import io.dhuff.internal.coding.PhraseMatcher;
import io.dhuff.internal.coding.Words;
import org.jspecify.annotations.Nullable;

/**
 * Chooses a frame's tokens. Any choice is valid, so all of this may change without a word to the peer.
 *
 * <p>At each place it prices the longest phrase, a copy from the better of the last two distances, and a copy from where
 * the next few bytes were seen before. That last one may also reach back, and replace tokens that were chosen already. A
 * choice's score is the worth of the bytes that the frame has then covered, less the bits that it has then cost. If the
 * new distance wins, it is only held: the parser takes the phrase and looks again, and returns to the held copy unless
 * it finds a higher score.
 */
final class Parser {
    /** One token then always suffices for a copy, and the bits of a frame fit a {@link TokenList}'s state. */
    static final int MAX_FRAME_BYTES = 1 << 16;

    // A shorter copy from a new distance seldom beats the bytes, or the phrases, that it would replace.
    private static final int NEW_COPY_BYTES_AMONG_BYTES = 4;
    private static final int NEW_COPY_BYTES_AMONG_PHRASES = 5;

    private static final int MAX_TOKENS_REPLACED = 16;

    /** A copy this long is taken with no further search. */
    private static final int LONG_COPY_BYTES = 64;

    /** A copy this long from one of the last two distances is seldom beaten by enough to pay for the search. */
    private static final int LONG_REPEAT_BYTES = 16;

    // With no phrases to fall back on, it pays to note every third place in the first part of a new copy.
    private static final int NOTED_COPY_BYTES = 32;
    private static final int NOTED_STRIDE = 3;

    // For skimming: any byte would do as the landmark, and a shorter repeat would not pay for starting a frame.
    private static final long LANDMARKS = 0xA7A7_A7A7_A7A7_A7A7L;
    private static final int SKIMMED_REPEAT_BYTES = 32;
    private static final long EACH_BYTE = 0x0101_0101_0101_0101L;
    private static final long TOP_BITS = 0x8080_8080_8080_8080L;

    private static final int UNITS_PER_BIT = 8;
    private static final double FIXED_BYTE_WORTH_BITS = 3;
    private static final double ADAPTING_BYTE_WORTH_BITS = 3.5;
    private static final int NO_SCORE = Integer.MIN_VALUE;

    private final Window window;
    private final Places places;
    private final int leastNewCopyBytes;
    private final boolean adapts;

    private final @Nullable PhraseMatcher matcher;
    private final byte[] phraseBits;
    private final int[] codewords;
    private final int[] starts;
    private final int tokenSymbols;
    private final int byteWorth;
    private final int restBitUnits;

    // The best copy with a new distance that was last found: the index of its token, its end, and the state after it.
    private int foundIndex;
    private int foundEnd;
    private long foundToken;
    private long foundState;

    /** Takes over the places of {@code before}, if it can. */
    Parser(Window window, HistoryCode code, EncodingTables tables, @Nullable Parser before) {
        this.window = window;
        matcher = code.hasPhrases() ? code.family.matcher() : null;
        leastNewCopyBytes = matcher == null ? NEW_COPY_BYTES_AMONG_BYTES : NEW_COPY_BYTES_AMONG_PHRASES;
        // Codes that adapt have no phrases, so more places are looked up.
        int slots = Math.max(256, Integer.highestOneBit(window.size) / (code.adapts ? 8 : 16));
        boolean alike = before != null && before.leastNewCopyBytes == leastNewCopyBytes && before.adapts == code.adapts;
        adapts = code.adapts;
        places = before != null && alike ? before.places : placesIn(window, slots, leastNewCopyBytes);
        phraseBits = code.phraseBits();
        codewords = tables.codewords;
        starts = code.starts;
        tokenSymbols = starts[1];
        // Prices are in bits of fields, which hold less than a bit each unless the arity is a power of two.
        double fieldBitsPerBit = code.packing.fieldBits * StrictMath.log(2) / StrictMath.log(code.packing.arity);
        double worthBits = code.adapts ? ADAPTING_BYTE_WORTH_BITS : FIXED_BYTE_WORTH_BITS;
        byteWorth = (int) Math.round(UNITS_PER_BIT * worthBits * fieldBitsPerBit);
        restBitUnits = (int) Math.round(UNITS_PER_BIT * fieldBitsPerBit);
    }

    /** A new table, with as many places of the history in it as it has slots. */
    private static Places placesIn(Window window, int slots, int hashedBytes) {
        Places places = new Places(window.size, slots, hashedBytes);
        window.open();
        for (int at = Math.max(0, window.start - window.size); at < window.start; at += 1 + window.size / slots) {
            places.note(Words.getLittle(window.bytes, at), window.positionOf(at), window.frameNumber());
        }
        return places;
    }

    /** Parses the first {@code length} bytes of the window's open frame. */
    void parse(int length, TokenList list) {
        byte[] bytes = window.bytes;
        long[] tokens = list.tokens;
        long[] states = list.states;
        PhraseMatcher matcher = this.matcher;
        int at = window.start;
        int end = at + length;
        int firstPosition = window.positionOf(0);
        int frameNumber = window.frameNumber();
        int count = 0;
        int code = Tokens.FIRST_TOKEN;
        long state = TokenList.state(window.lastDistance, window.distanceBefore, 0);
        int heldScore = NO_SCORE;
        if (at == 0) {
            // The first byte of all has nothing to copy from.
            int symbol = COPY_SYMBOLS + (bytes[at++] & 0xFF);
            places.note(Words.getLittle(bytes, 0), firstPosition, frameNumber);
            states[count] = state;
            tokens[count++] = TokenList.token(code, symbol, 1, 0);
            state += Codewords.bits(codewords[code * tokenSymbols + symbol]);
            code = AFTER_PHRASE + Tokens.classOf(bytes[0]);
        }
        while (at < end) {
            states[count] = state;
            // These loads come before the search for a phrase, so that they are done by the time it is.
            long word = Words.getLittle(bytes, at);
            long seen = places.note(word, firstPosition + at, frameNumber);
            int repeat = longerRepeat(bytes, at, end, word, state);
            int repeatBytes = repeat >>> 1;
            int repeatKind = ~repeat & 1;
            int row = code * tokenSymbols;
            int repeatBits = copyBits(row, repeatKind, Math.max(1, repeatBytes));

            int phraseBytes = 1;
            int phrase = COPY_SYMBOLS + ((int) word & 0xFF);
            int bits;
            if (matcher != null) {
                int node = matcher.match(bytes, at, end);
                phraseBytes = matcher.lengthBytes(node);
                phrase = COPY_SYMBOLS + matcher.symbol(node);
                bits = phraseBits[code * matcher.nodes() + node];
            } else {
                bits = Codewords.bits(codewords[row + phrase]);
            }
            int phraseGain = gain(phraseBytes, bits);
            // For no bytes, the shift makes a mask that takes away more than any gain. A branch would often be wrong.
            int repeatGain = gain(repeatBytes, repeatBits) - ((repeatBytes - 1) >> 31 & 1 << 24);
            boolean holds = false;
            if (places.mayMatch(seen) || heldScore != NO_SCORE) {
                int score = gain(at, TokenList.bits(state)) + Math.max(phraseGain, repeatGain);
                int toBeat = Math.max(score, heldScore);
                int newScore = repeatBytes >= LONG_REPEAT_BYTES
                        ? toBeat
                        : search(list, count, code, at, end, seen, toBeat, Math.max(repeatBytes, phraseBytes));
                holds = newScore > toBeat
                        && foundEnd > at + phraseBytes
                        && foundEnd < end
                        && foundEnd - at < LONG_COPY_BYTES;
                if (!holds && (newScore > toBeat || heldScore >= score)) {
                    if (matcher == null) {
                        noteInside(at, foundEnd);
                    }
                    tokens[foundIndex] = foundToken;
                    count = foundIndex + 1;
                    state = foundState;
                    at = foundEnd;
                    code = AFTER_COPY + Tokens.classOf(bytes[at - 1]);
                    heldScore = NO_SCORE;
                    continue;
                }
                heldScore = holds ? newScore : NO_SCORE;
            }
            if (holds || phraseGain >= repeatGain) {
                tokens[count++] = TokenList.token(code, phrase, phraseBytes, 0);
                state += bits;
                at += phraseBytes;
                code = AFTER_PHRASE + Tokens.classOf(bytes[at - 1]);
                continue;
            }
            tokens[count++] = TokenList.token(code, Tokens.copySymbol(repeatKind, repeatBytes), repeatBytes, 0);
            state = TokenList.afterRepeat(state, repeatKind) + repeatBits;
            at += repeatBytes;
            code = AFTER_COPY + Tokens.classOf(bytes[at - 1]);
        }
        states[count] = state;
        list.count = count;
    }

    /** Twice the length of the longer copy from the last two distances, and 1 more if that is from the last. */
    private static int longerRepeat(byte[] bytes, int at, int end, long word, long state) {
        int last = TokenList.lastDistance(state);
        int before = TokenList.distanceBefore(state);
        int lastBytes = Long.numberOfTrailingZeros(word ^ Words.getLittle(bytes, at - last)) >>> 3;
        int beforeBytes = Long.numberOfTrailingZeros(word ^ Words.getLittle(bytes, at - before)) >>> 3;
        if ((lastBytes | beforeBytes) >= Long.BYTES) {
            lastBytes = matchLength(bytes, at, last, word, end - at);
            beforeBytes = matchLength(bytes, at, before, word, end - at);
        }
        return Math.max(2 * Math.min(lastBytes, end - at) + 1, 2 * Math.min(beforeBytes, end - at));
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
            int position = window.positionOf(at);
            int place = (int) places.note(word, position, window.frameNumber());
            int distance = places.distance(place, position, Math.min(at, window.size));
            if (matchLength(bytes, at, distance, word, end - at) >= SKIMMED_REPEAT_BYTES) {
                return at;
            }
            at++;
        }
        return end;
    }

    private int gain(int byteCount, int bits) {
        return byteWorth * byteCount - UNITS_PER_BIT * bits;
    }

    private int copyBits(int row, int kind, int length) {
        if (length <= LENGTHS.directClasses()) {
            return Codewords.bits(codewords[row + KINDS * (length - 1) + kind]);
        }
        int lengthClass = LENGTHS.classOf(length);
        return Codewords.bits(codewords[row + KINDS * lengthClass + kind]) + restBits(LENGTHS, lengthClass);
    }

    private int operandBits(Scale scale, int code, int operand) {
        int operandClass = scale.classOf(operand);
        return Codewords.bits(codewords[starts[code] + operandClass]) + restBits(scale, operandClass);
    }

    private int restBits(Scale scale, int numberClass) {
        return (scale.restBits(numberClass) * restBitUnits + UNITS_PER_BIT / 2) / UNITS_PER_BIT;
    }

    private void noteInside(int copyStart, int copyEnd) {
        int end = Math.min(copyEnd, copyStart + NOTED_COPY_BYTES);
        for (int at = copyStart + 1; at < end; at += NOTED_STRIDE) {
            places.note(Words.getLittle(window.bytes, at), window.positionOf(at), window.frameNumber());
        }
    }

    /**
     * Prices a copy from the better of two places, if it outruns its rivals. Returns its score if that is the higher, and
     * keeps it as found.
     */
    private int search(TokenList list, int count, int code, int at, int end, long pair, int toBeat, int rivalBytes) {
        byte[] bytes = window.bytes;
        long word = Words.getLittle(bytes, at);
        int position = window.positionOf(at);
        int reach = Math.min(at, window.size);
        int later = (int) pair;
        int earlier = (int) (pair >>> 32);
        int laterDistance = places.distance(later, position, reach);
        int earlierDistance = places.distance(earlier, position, reach);
        long state = list.states[count];
        int laterBytes = isNew(laterDistance, state) ? matchLength(bytes, at, laterDistance, word, end - at) : 0;
        int earlierBytes = isNew(earlierDistance, state) ? matchLength(bytes, at, earlierDistance, word, end - at) : 0;
        int length = Math.max(laterBytes, earlierBytes);
        if (length < Math.max(leastNewCopyBytes, rivalBytes + 1)) {
            return toBeat;
        }
        int takesEarlier = (laterBytes - earlierBytes) >> 31;
        int distance = laterDistance ^ ((laterDistance ^ earlierDistance) & takesEarlier);
        return priceNew(list, count, code, at, at + length, distance, (int) (pair >>> (takesEarlier & 32)), toBeat);
    }

    private static boolean isNew(int distance, long state) {
        return distance != TokenList.lastDistance(state) && distance != TokenList.distanceBefore(state);
    }

    /** Tries the copy from here, and from the start of each earlier token that it also covers. */
    private int priceNew(
            TokenList list, int count, int code, int at, int copyEnd, int distance, int place, int toBeat) {
        int back = Places.framesBack(place, window.frameNumber());
        boolean aligned = window.distanceToFrame(back) == distance;
        int kind = aligned ? ALIGNED : FAR;
        int operandBits = aligned
                ? operandBits(FRAMES_BACK, Tokens.FRAMES_BACK_CODE, back)
                : operandBits(DISTANCES, Tokens.DISTANCE_CODE, distance);
        int earliest = matchStart(window.bytes, at, distance, Math.max(distance, window.start));
        int oldest = Math.max(0, count - MAX_TOKENS_REPLACED);
        // A choice is one number, so that the least is found with no branch: bits 63..32 the bits spent by the copy's
        // end,
        // bits 31..24 how many tokens it replaces, bits 23..20 its code, bits 19..0 its length.
        long cheapest = Long.MAX_VALUE;
        for (int index = count, from = at, fromCode = code; ; ) {
            int bits = TokenList.bits(list.states[index]) + copyBits(fromCode * tokenSymbols, kind, copyEnd - from);
            long choice = (long) bits << 32 | (count - index) << 24 | fromCode << 20 | (copyEnd - from);
            cheapest += (choice - cheapest) & ((choice - cheapest) >> 63);
            if (--index < oldest) {
                break;
            }
            from -= TokenList.length(list.tokens[index]);
            if (from < earliest) {
                break;
            }
            fromCode = TokenList.code(list.tokens[index]);
        }
        int bits = (int) (cheapest >>> 32) + operandBits;
        int score = gain(copyEnd, bits);
        if (score <= toBeat) {
            return toBeat;
        }
        int length = (int) cheapest & 0xF_FFFF;
        foundIndex = count - ((int) cheapest >>> 24);
        foundEnd = copyEnd;
        foundToken = TokenList.token(
                (int) cheapest >>> 20 & 15, Tokens.copySymbol(kind, length), length, aligned ? back : distance);
        foundState = TokenList.afterCopy(list.states[foundIndex], distance, bits);
        return score;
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

    /** About how far back from {@code at} the bytes equal those a distance before. It never says too far. */
    private static int matchStart(byte[] bytes, int at, int distance, int least) {
        int start = at;
        while (start > least && start - distance >= Long.BYTES) {
            long difference =
                    Words.getLittle(bytes, start - Long.BYTES) ^ Words.getLittle(bytes, start - Long.BYTES - distance);
            start -= Long.numberOfLeadingZeros(difference) >>> 3;
            if (difference != 0) {
                break;
            }
        }
        return start;
    }
}
