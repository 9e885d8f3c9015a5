package io.dhuff.internal.history;

import static io.dhuff.internal.history.Tokens.ALIGNED;
import static io.dhuff.internal.history.Tokens.COPY_SYMBOLS;
import static io.dhuff.internal.history.Tokens.DISTANCES;
import static io.dhuff.internal.history.Tokens.DISTANCE_CODE;
import static io.dhuff.internal.history.Tokens.FAR;
import static io.dhuff.internal.history.Tokens.FRAMES_BACK;
import static io.dhuff.internal.history.Tokens.FRAMES_BACK_CODE;
import static io.dhuff.internal.history.Tokens.KINDS;
import static io.dhuff.internal.history.Tokens.LENGTHS;

import io.dhuff.internal.coding.Codewords;
import io.dhuff.internal.coding.Words;
import io.dhuff.internal.coding.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * Codes the frames of one direction. Each frame that is sent must be given to {@link #encode} with success or to
 * {@link #addPlain}, in order, and to a {@link HistoryDecoder} in the same way.
 */
public final class HistoryEncoder {
    public static final int MAX_FRAME_BYTES = Parser.MAX_FRAME_BYTES;

    public static final int MAX_WINDOW_BYTES = DISTANCES.max();

    /** What {@link #encode} returns for a frame that would take too many digits. */
    public static final int TOO_LONG = -1;

    /** A copy of one byte takes one codeword. One of 4 bytes may take five, and a longer one up to seven. */
    private static final int MAX_EXPANSION = 4;

    private final Window window;
    private HistoryCode code;
    private EncodingTables tables;
    private Parser parser;
    private @Nullable SymbolCounts adaptation;

    public HistoryEncoder(int windowBytes, HistoryCode code) {
        window = new Window(windowBytes, windowBytes / 4);
        this.code = code;
        adaptation = code.adapts ? new SymbolCounts() : null;
        tables = code.adapts ? code.encoding().copy() : code.encoding();
        parser = new Parser(window, code, tables, null);
    }

    /** Goes on with another codebook or arity. The history stays, and so do the counts if both codes adapt. */
    public void use(HistoryCode next) {
        if (next == code) {
            return;
        }
        code = next;
        tables = next.adapts ? next.encoding().copy() : next.encoding();
        adaptation = SymbolCounts.after(adaptation, next, tables);
        parser = new Parser(window, next, tables, parser);
    }

    /**
     * Codes {@code input[0..length)} as fields, at the start of the workspace's {@link Workspace#fields}. Returns the
     * count of digits. If that would be over {@code maxDigits}, returns {@link #TOO_LONG}, and the frame is forgotten.
     */
    public int encode(Workspace workspace, byte[] input, int length, int maxDigits) {
        return encode(workspace, input, length, maxDigits, adaptation);
    }

    int encode(Workspace workspace, byte[] input, int length, int maxDigits, @Nullable SymbolCounter counter) {
        byte[] fields = workspace.fields(MAX_EXPANSION * length);
        if (length == 0) {
            return 0;
        }
        window.open(workspace, input, length);
        TokenList list = TokenList.of(workspace, length);
        parser.parse(length, list);
        long state = list.states[list.count];
        // The parser's price is right but for the rests of numbers, and often spares the writing.
        if (code.packing.digitsOfFields(TokenList.bits(state)) > maxDigits) {
            return TOO_LONG;
        }
        int digits = code.packing.digitsOfFields(write(list, fields));
        if (digits > maxDigits) {
            return TOO_LONG;
        }
        if (counter != null) {
            count(list, counter);
        }
        if (adaptation != null) {
            adaptation.endCodedFrame(tables);
        }
        window.lastDistance = TokenList.lastDistance(state);
        window.distanceBefore = TokenList.distanceBefore(state);
        window.close(length);
        return digits;
    }

    /**
     * Skims {@code input[0..length)}, which was too long to code, for a place at or after {@code from} that repeats what
     * came before it. Returns that place, or {@code length}. A later frame can then copy from what was skimmed.
     */
    public int findRepeat(Workspace workspace, byte[] input, int from, int length) {
        window.open(workspace, input, length);
        return parser.skim(window.start + from, window.start + length) - window.start;
    }

    /** Takes note of a frame that goes plain. It may be of any length. */
    public void addPlain(byte[] input, int from, int length) {
        if (length > 0) {
            window.addPlain(input, from, length);
            if (adaptation != null) {
                adaptation.endPlainFrame(input, from, length, tables);
            }
        }
    }

    /** Returns the count of bits. */
    private int write(TokenList list, byte[] fields) {
        int[] codewords = tables.codewords;
        int tokenSymbols = code.starts[1];
        int bit = 0;
        long pending = 0;
        for (int i = 0; i < list.count; i++) {
            long token = list.tokens[i];
            int symbol = TokenList.symbol(token);
            int codeword = codewords[TokenList.code(token) * tokenSymbols + symbol];
            pending = pending << Codewords.bits(codeword) | Codewords.fields(codeword);
            Words.putBits(fields, bit, pending, Codewords.bits(codeword));
            bit += Codewords.bits(codeword);
            if (TokenList.operand(token) != 0 || TokenList.length(token) > LENGTHS.directClasses()) {
                bit = symbol < COPY_SYMBOLS ? writeNumbers(token, fields, bit) : bit;
                pending = Words.pendingAt(fields, bit);
            }
        }
        return bit;
    }

    /** Writes what follows a copy's symbol. */
    private int writeNumbers(long token, byte[] fields, int startBit) {
        int symbol = TokenList.symbol(token);
        int bit = writeRest(LENGTHS.restBits(symbol / KINDS), TokenList.length(token), fields, startBit);
        int operand = TokenList.operand(token);
        if (symbol % KINDS == FAR) {
            int distances = DISTANCES.classOf(operand);
            bit = put(tables.codewords[code.starts[DISTANCE_CODE] + distances], fields, bit);
            return writeRest(DISTANCES.restBits(distances), operand, fields, bit);
        }
        if (symbol % KINDS == ALIGNED) {
            int backs = FRAMES_BACK.classOf(operand);
            bit = put(tables.codewords[code.starts[FRAMES_BACK_CODE] + backs], fields, bit);
            return writeRest(FRAMES_BACK.restBits(backs), operand, fields, bit);
        }
        return bit;
    }

    private int writeRest(int restBits, int number, byte[] fields, int startBit) {
        if (code.packing.arity == 2) {
            return put(Codewords.entry((number - 1) & ((1 << restBits) - 1), restBits), fields, startBit);
        }
        int bit = startBit;
        for (int left = restBits; left > 0; left -= RestCodes.PIECE_BITS) {
            int bits = Math.min(left, RestCodes.PIECE_BITS);
            bit = put(code.rests.codeword(bits, (number - 1) >>> (left - bits)), fields, bit);
        }
        return bit;
    }

    private static int put(int codeword, byte[] fields, int bit) {
        int bits = Codewords.bits(codeword);
        Words.putBits(fields, bit, Words.pendingAt(fields, bit) << bits | Codewords.fields(codeword), bits);
        return bit + bits;
    }

    private static void count(TokenList list, SymbolCounter counter) {
        for (int i = 0; i < list.count; i++) {
            long token = list.tokens[i];
            counter.count(TokenList.code(token), TokenList.symbol(token));
            int operand = TokenList.operand(token);
            if (operand != 0 && TokenList.symbol(token) % KINDS == FAR) {
                counter.count(DISTANCE_CODE, DISTANCES.classOf(operand));
            } else if (operand != 0) {
                counter.count(FRAMES_BACK_CODE, FRAMES_BACK.classOf(operand));
            }
        }
    }
}
