package io.dhuff.internal.history;

import static io.dhuff.internal.history.Tokens.BEFORE_LAST;
import static io.dhuff.internal.history.Tokens.COPY_SYMBOLS;
import static io.dhuff.internal.history.Tokens.DISTANCES;
import static io.dhuff.internal.history.Tokens.FAR;
import static io.dhuff.internal.history.Tokens.FRAMES_BACK;
import static io.dhuff.internal.history.Tokens.KINDS;
import static io.dhuff.internal.history.Tokens.LENGTHS;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.coding.Words;
import io.dhuff.internal.coding.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * Decodes the frames of one direction: the other end of a {@link HistoryEncoder}. After it has refused a frame, it is of
 * no further use.
 */
public final class HistoryDecoder {
    /** The counts aside, what a direction that adapts holds: eleven roots of 512 entries, and an entry a symbol. */
    private static final int ADAPTING_TABLES_BYTES = 50 << 10;

    private static final byte[] NO_TEXT = {};

    private final Window window;
    private HistoryCode code;
    private DecodingTables tables;
    private @Nullable Adaptation adaptation;
    private byte[] text;

    // How far the numbers after a copy's symbol have been read, and where the frame's digits end.
    private int numberBit;
    private int endBit;

    private int digitsDecoded;

    public HistoryDecoder(int windowBytes, HistoryCode code) {
        window = new Window(windowBytes);
        this.code = code;
        adaptation = code.adapts ? new Adaptation() : null;
        tables = code.adapts ? code.decoding().copy() : code.decoding();
        text = code.adapts ? NO_TEXT : code.family.text().text;
    }

    /** About how much heap a decoder holds of its own. */
    public static int heapBytes(int windowBytes, boolean adapts) {
        return Window.heapBytes(windowBytes) + (adapts ? ADAPTING_TABLES_BYTES + Adaptation.HEAP_BYTES : 0);
    }

    /** Goes on with another codebook or arity. The history stays, and so do the counts if both codes adapt. */
    public void use(HistoryCode next) {
        if (next == code) {
            return;
        }
        code = next;
        tables = next.adapts ? next.decoding().copy() : next.decoding();
        adaptation = Adaptation.after(adaptation, next, tables);
        text = next.adapts ? NO_TEXT : next.family.text().text;
    }

    /** Holds the frame last decoded, from {@link #start}, until this thread next codes. */
    public byte[] array() {
        return window.bytes;
    }

    public int start() {
        return window.start;
    }

    /** How many digits of codewords the last frame held. */
    public int digitsDecoded() {
        return digitsDecoded;
    }

    /** Takes note of a frame that came plain. */
    public void addPlain(byte[] input, int from, int length) {
        if (length > 0) {
            window.addPlain(input, from, length);
            if (adaptation != null) {
                adaptation.endPlainFrame(input, from, length, tables);
            }
        }
    }

    /**
     * Decodes the packed digits {@code in[0..byteCount)}, which have a workspace's slack. Returns the length.
     *
     * @throws DhuffException if they are invalid, or stand for more than {@code maxBytes}
     */
    public int decodePacked(Workspace workspace, byte[] in, int byteCount, int maxBytes) {
        byte[] fields = workspace.fields(2 * byteCount);
        endBit = code.packing.toFields(in, byteCount, fields);
        return decode(workspace, fields, code.packing.startOfPadding(fields, byteCount, endBit), maxBytes);
    }

    /** The same for digits under the arity, one a byte. */
    public int decodeDigits(Workspace workspace, byte[] digits, int from, int digitCount, int maxBytes) {
        endBit = digitCount * code.packing.fieldBits;
        byte[] fields = workspace.fields(endBit / Byte.SIZE);
        code.packing.gather(digits, from, digitCount, fields);
        return decode(workspace, fields, endBit, maxBytes);
    }

    /** Decodes each token that starts before {@code stopBit}. */
    private int decode(Workspace workspace, byte[] fields, int stopBit, int maxBytes) {
        // A token that is cut short must not be completed by whatever the workspace held.
        Words.clearFrom(fields, endBit);
        window.open();
        DecodingTables tables = this.tables;
        Adaptation adaptation = this.adaptation;
        byte[] text = this.text;
        byte[] out = window.bytes;
        int at = window.start;
        int limit = Math.min(window.limit(), at + maxBytes);
        int context = Tokens.FIRST_TOKEN;
        int bit = 0;
        long word = Words.bitsAt(fields, 0);
        while (bit < stopBit) {
            int entry = tables.entry(context, word);
            int bits = DecodingTables.bits(entry);
            // Loaded from the old place, which is known sooner; 33 bits or more are left after the shift.
            word = Words.bitsAt(fields, bit) << bits;
            bit += bits;
            int value = DecodingTables.value(entry);
            int symbol = value >>> HistoryCode.CLASS_BITS;
            if (adaptation != null) {
                adaptation.count(context, symbol);
            }
            if (symbol >= COPY_SYMBOLS) {
                int place = symbol - COPY_SYMBOLS;
                int length = adaptation != null ? 1 : text[place] & 0xFF;
                if (at + length > limit) {
                    out = makeRoom(workspace, at, length, maxBytes, bit);
                    limit = window.start + maxBytes;
                }
                if (adaptation != null) {
                    out[at] = (byte) place;
                } else {
                    copyPhrase(text, place + 1, out, at, length);
                }
                at += length;
                context = Tokens.AFTER_PHRASE + (value & ((1 << HistoryCode.CLASS_BITS) - 1));
                continue;
            }
            if (entry == DecodingTables.UNUSED) {
                throw unusedCodeword();
            }
            int kind = symbol & (KINDS - 1);
            int length = symbol / KINDS + 1;
            int last = window.lastDistance;
            int distance = kind == BEFORE_LAST ? window.distanceBefore : last;
            if (kind >= FAR || length > LENGTHS.directClasses()) {
                numberBit = bit;
                length = readNumber(LENGTHS, symbol / KINDS, fields);
                distance = kind >= FAR ? readDistance(kind, fields) : distance;
                bit = numberBit;
                word = Words.bitsAt(fields, bit);
            }
            window.distanceBefore = distance == last ? window.distanceBefore : last;
            window.lastDistance = distance;
            if (distance > Math.min(at, window.size)) {
                throw bit > endBit ? cutShort() : beyondHistory(Math.min(at, window.size));
            }
            if (at + length > limit) {
                out = makeRoom(workspace, at, length, maxBytes, bit);
                limit = window.start + maxBytes;
            }
            copy(out, at, distance, length);
            at += length;
            context = Tokens.AFTER_COPY + Tokens.classOf(out[at - 1]);
        }
        if (bit > endBit) {
            throw cutShort();
        }
        return finish(at - window.start, bit);
    }

    private int finish(int length, int bit) {
        digitsDecoded = code.packing.digitsOfFields(bit);
        if (length > 0) {
            window.close(length);
            if (adaptation != null) {
                adaptation.endCodedFrame(tables);
            }
        }
        return length;
    }

    private int readDistance(int kind, byte[] fields) {
        if (kind == FAR) {
            return readNumber(DISTANCES, readClass(Tokens.DISTANCE_CODE, fields), fields);
        }
        return window.distanceToFrame(readNumber(FRAMES_BACK, readClass(Tokens.FRAMES_BACK_CODE, fields), fields));
    }

    private int readClass(int classCode, byte[] fields) {
        int numberClass = take(tables.entry(classCode, Words.bitsAt(fields, numberBit)));
        if (adaptation != null) {
            adaptation.count(classCode, numberClass);
        }
        return numberClass;
    }

    private int readNumber(Scale scale, int numberClass, byte[] fields) {
        int rest = 0;
        for (int left = scale.restBits(numberClass); left > 0; left -= RestCodes.PIECE_BITS) {
            int bits = Math.min(left, RestCodes.PIECE_BITS);
            rest = rest << bits | take(code.rests.entry(bits, Words.bitsAt(fields, numberBit)));
        }
        return scale.first(numberClass) + rest;
    }

    private int take(int entry) {
        if (entry == DecodingTables.UNUSED) {
            throw unusedCodeword();
        }
        numberBit += DecodingTables.bits(entry);
        return DecodingTables.value(entry);
    }

    // Both copies move whole words, and may write up to 31 bytes too many, into the slack.

    private static void copyPhrase(byte[] text, int from, byte[] out, int at, int length) {
        Words.putLittle(out, at, Words.getLittle(text, from));
        Words.putLittle(out, at + 8, Words.getLittle(text, from + 8));
        if (length > 16) {
            System.arraycopy(text, from, out, at, length);
        }
    }

    private static void copy(byte[] out, int at, int distance, int length) {
        int from = at - distance;
        if (length <= 32 && distance >= Long.BYTES) {
            Words.putLittle(out, at, Words.getLittle(out, from));
            Words.putLittle(out, at + 8, Words.getLittle(out, from + 8));
            Words.putLittle(out, at + 16, Words.getLittle(out, from + 16));
            Words.putLittle(out, at + 24, Words.getLittle(out, from + 24));
            return;
        }
        // A copy that overlaps itself repeats a pattern, so each step can take twice as much as the one before.
        int done = 0;
        do {
            int step = Math.min(length - done, distance + done);
            System.arraycopy(out, from, out, at + done, step);
            done += step;
        } while (done < length);
    }

    private byte[] makeRoom(Workspace workspace, int at, int length, int maxBytes, int bit) {
        if (at + length > window.start + maxBytes) {
            throw bit > endBit
                    ? cutShort()
                    : new DhuffException(
                            ErrorCode.FRAME_TOO_LARGE,
                            "a frame decodes to more than the %d bytes allowed".formatted(maxBytes));
        }
        window.moveTo(workspace, at, maxBytes);
        return window.bytes;
    }

    private DhuffException beyondHistory(int held) {
        return new DhuffException(
                ErrorCode.MALFORMED_FRAME,
                "a frame copies from further back than the %d bytes that the history holds".formatted(held));
    }

    private DhuffException unusedCodeword() {
        return new DhuffException(
                ErrorCode.UNUSED_CODEWORD,
                "a frame holds a codeword that the code at arity %d does not use".formatted(code.packing.arity));
    }

    private static DhuffException cutShort() {
        return new DhuffException(
                ErrorCode.BAD_PADDING, "a frame ends with digits that are neither a token nor padding");
    }
}
