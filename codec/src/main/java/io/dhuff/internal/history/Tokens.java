package io.dhuff.internal.history;

/**
 * The tokens that a frame is cut into, and the eleven codes that they are written in.
 *
 * <pre>
 * phrase    symbol
 * copy      symbol  [rest of the length]                                    from the last distance, or the one before
 *           symbol  [rest of the length]  distance class  [its rest]        from a distance
 *           symbol  [rest of the length]  frames-back class  [its rest]     from the same place in an earlier frame
 * </pre>
 *
 * A symbol is in one of nine codes, which the token before it chooses. Copies have the first symbols, four to a class
 * of length, and the codebook's symbols follow.
 */
final class Tokens {
    // The kinds of copy.
    static final int LAST = 0;
    static final int BEFORE_LAST = 1;
    static final int FAR = 2;
    static final int ALIGNED = 3;
    static final int KINDS = 4;

    static final Scale LENGTHS = new Scale(6, 16);
    static final Scale DISTANCES = new Scale(4, 20);
    static final Scale FRAMES_BACK = new Scale(5, 8);

    static final int COPY_SYMBOLS = KINDS * LENGTHS.classes();

    // The codes. The first two numbers each start four, one for each class of the byte before the token.
    static final int AFTER_PHRASE = 0;
    static final int AFTER_COPY = 4;
    static final int FIRST_TOKEN = 8;
    static final int DISTANCE_CODE = 9;
    static final int FRAMES_BACK_CODE = 10;
    static final int CONTEXTS = 9;
    static final int CODES = 11;

    static final int DIGIT = 0;
    static final int LETTER = 1;
    static final int HIGH = 2;
    static final int OTHER = 3;

    private static final byte[] BYTE_CLASSES = new byte[256];

    static {
        for (int value = 0; value < 256; value++) {
            // 80 to BF continue a character of UTF-8, and so count as letters.
            boolean letter = value < 0x80 ? Character.isLetter(value) : value < 0xC0;
            boolean digit = value >= '0' && value <= '9';
            BYTE_CLASSES[value] = (byte) (digit ? DIGIT : letter ? LETTER : value >= 0xC0 ? HIGH : OTHER);
        }
    }

    private Tokens() {}

    static int classOf(byte value) {
        return BYTE_CLASSES[value & 0xFF];
    }

    static int copySymbol(int kind, int length) {
        return KINDS * LENGTHS.classOf(length) + kind;
    }

    /** Where each code starts when all their symbols are put end to end, and then where the last one ends. */
    static int[] codeStarts(int codebookSymbols) {
        int[] starts = new int[CODES + 1];
        for (int code = 0; code <= CONTEXTS; code++) {
            starts[code] = code * (COPY_SYMBOLS + codebookSymbols);
        }
        starts[FRAMES_BACK_CODE] = starts[DISTANCE_CODE] + DISTANCES.classes();
        starts[CODES] = starts[FRAMES_BACK_CODE] + FRAMES_BACK.classes();
        return starts;
    }
}
