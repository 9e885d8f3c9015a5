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
    /** The counts aside, what a direction that adapts holds: 512 buckets for each code, and an entry a symbol. */
    private static final int ADAPTING_TABLES_BYTES = 50 << 10;

    private static final int SHORT_PHRASE_BYTES = 16;
    private static final byte[] NO_TEXT = {};

    private final Window window;
    private HistoryCode code;
    private DecodingTables tables;
    private @Nullable SymbolCounts adaptation;
    private byte[] text;

    // How far the numbers after a copy's symbol have been read, and where the frame's digits end.
    private int numberBit;
    private int endBit;

    private int digitsDecoded;

    public HistoryDecoder(int windowBytes, HistoryCode code) {
        window = new Window(windowBytes, spareBytes(windowBytes));
        this.code = code;
        adaptation = code.adapts ? new SymbolCounts() : null;
        tables = code.adapts ? code.decoding().copy() : code.decoding();
        text = code.adapts ? NO_TEXT : code.family.text().text;
    }

    /** About how much heap a decoder holds of its own. */
    public static int heapBytes(int windowBytes, boolean adapts) {
        return Window.heapBytes(windowBytes, spareBytes(windowBytes))
                + (adapts ? ADAPTING_TABLES_BYTES + SymbolCounts.HEAP_BYTES : 0);
    }

    /** Twice what an encoder has, which needs the memory for its search. */
    private static int spareBytes(int windowBytes) {
        return windowBytes / 2;
    }

    /** Goes on with another codebook or arity. The history stays, and so do the counts if both codes adapt. */
    public void use(HistoryCode next) {
        if (next == code) {
            return;
        }
        code = next;
        tables = next.adapts ? next.decoding().copy() : next.decoding();
        adaptation = SymbolCounts.after(adaptation, next, tables);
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
     * Decodes the packed digits {@code in[0..byteCount)}, which have a workspace's slack, and may lose what it held. Returns the length.
     *
     * @throws DhuffException if they are invalid, or stand for more than {@code maxBytes}
     */
    public int decodePacked(Workspace workspace, byte[] in, int byteCount, int maxBytes) {
        byte[] fields = code.packing.fieldsAreWireForm() ? in : workspace.fields(2 * byteCount);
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
        int[] table = tables.table;
        boolean fieldsAreNumbers = code.packing.isPowerOfTwo;
        SymbolCounts adaptation = this.adaptation;
        byte[] text = this.text;
        byte[] out = window.bytes;
        int at = window.start;
        int limit = Math.min(window.limit(), at + maxBytes);
        int context = Tokens.FIRST_TOKEN;
        int bit = 0;
        long word = Words.bitsAt(fields, 0);
        while (bit < stopBit) {
            int bucket = tables.bucket(table, context, word);
            int entry = fieldsAreNumbers
                    ? DecodingTables.entry(table, bucket, DecodingTables.codeword(bucket, word))
                    : tables.entry(bucket, word);
            // Loaded from the old place, which is known sooner; 33 bits or more are left after the shift.
            word = Words.bitsAt(fields, bit) << bucket;
            bit += DecodingTables.bits(bucket);
            int group = DecodingTables.group(bucket);
            int value = Entries.value(entry);
            if (group < Entries.REPEAT) {
                int length = Entries.size(entry);
                if (length > SHORT_PHRASE_BYTES || at + length > limit) {
                    length = adaptation != null ? 1 : text[value] & 0xFF;
                    if (at + length > limit) {
                        out = makeRoom(workspace, at, length, maxBytes, bit);
                        limit = window.start + maxBytes;
                    }
                }
                if (adaptation != null) {
                    adaptation.count(context, COPY_SYMBOLS + value);
                    out[at] = (byte) value;
                } else {
                    copyPhrase(text, value + 1, out, at, length);
                }
                at += length;
                context = Tokens.AFTER_PHRASE + group;
                continue;
            }
            if (adaptation != null) {
                adaptation.count(context, value);
            }
            int kind = value & (KINDS - 1);
            int length = value / KINDS + 1;
            int last = window.lastDistance;
            int before = window.distanceBefore;
            // Which of the two it is can seldom be foreseen, so a mask chooses, and not a branch.
            int distance = last ^ ((last ^ before) & -(kind & BEFORE_LAST));
            if (group == Entries.NUMBERED) {
                numberBit = bit;
                if (length > LENGTHS.directClasses()) {
                    length = LENGTHS.first(length - 1) + readRest(LENGTHS.restBits(length - 1), fields);
                }
                distance = kind >= FAR ? readDistance(kind, fields) : distance;
                bit = numberBit;
                word = Words.bitsAt(fields, bit);
            }
            window.distanceBefore = distance == last ? before : last;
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
            // The same byte as the last one written, but seldom one that has to wait for the copy.
            context = Tokens.AFTER_COPY + Tokens.classOf(out[at - 1 - distance]);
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
        int classCode = Tokens.DISTANCE_CODE + kind - FAR;
        int entry = take(tables, classCode, fields);
        int first = Entries.value(entry);
        if (adaptation != null) {
            adaptation.count(classCode, kind == FAR ? DISTANCES.classOf(first) : FRAMES_BACK.classOf(first));
        }
        int number = first + readRest(Entries.size(entry), fields);
        return kind == FAR ? number : window.distanceToFrame(number);
    }

    private int readRest(int restBits, byte[] fields) {
        if (code.packing.arity == 2) {
            numberBit += restBits;
            return (int) Words.top(Words.bitsAt(fields, numberBit - restBits), restBits);
        }
        int rest = 0;
        for (int left = restBits; left > 0; left -= RestCodes.PIECE_BITS) {
            int bits = Math.min(left, RestCodes.PIECE_BITS);
            rest = rest << bits | Entries.value(take(code.rests.decoding, bits - 1, fields));
        }
        return rest;
    }

    /** Reads one codeword of a number, and returns its entry. */
    private int take(DecodingTables from, int inCode, byte[] fields) {
        long word = Words.bitsAt(fields, numberBit);
        int bucket = from.bucket(from.table, inCode, word);
        numberBit += DecodingTables.bits(bucket);
        return from.entry(bucket, word);
    }

    // Both copies move whole words, and may write up to 31 bytes too many, into the slack.

    private static void copyPhrase(byte[] text, int from, byte[] out, int at, int length) {
        Words.putLittle(out, at, Words.getLittle(text, from));
        Words.putLittle(out, at + 8, Words.getLittle(text, from + 8));
        if (length > SHORT_PHRASE_BYTES) {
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

    private static DhuffException cutShort() {
        return new DhuffException(
                ErrorCode.BAD_PADDING, "a frame ends with digits that are neither a token nor padding");
    }
}
