package io.dhuff.internal.line.block;

/**
 * The forms in which a block can start: a sync word that names the form, and then copies of the header and its check,
 * all on the two outer levels. The first release knows only {@link #CLASSIC}, and passes over the others.
 *
 * <p>Each sync word has as many ones as zeros, many edges, and little likeness to a shift of itself or of another.
 */
public enum Preamble {
    /** Its header cannot name an LDPC code. */
    CLASSIC(0x86B246AFL, 32, 5, HeaderLayout.CLASSIC, 1),
    /** For a short block on a quiet line. It corrects nothing. */
    BRIEF(0x2974L, 14, 0, HeaderLayout.BRIEF, 1),
    SINGLE(0xE899C52DL, 32, 5, HeaderLayout.FULL, 1),
    /** Each doubling of the copies bears 3 dB more noise. */
    DOUBLE(0xC2572E69L, 32, 6, HeaderLayout.FULL, 2),
    QUADRUPLE(0xABE19A0D66D6A1B1L, 64, 16, HeaderLayout.FULL, 4);

    /** The longest of them. */
    static final int MAX_SAMPLES = QUADRUPLE.samples();

    private static final int EDGES_PER_WRONG_ONE = 6;

    /** In its low bits. The highest goes first. */
    final long sync;

    final int syncSamples;
    final int maxWrongSyncBits;
    final HeaderLayout layout;
    final int copies;

    /** A one at each bit of the sync word that differs from the bit sent before it. The first has none before it. */
    private final long edges;

    private final int edgeCount;
    private final int maxWrongEdges;

    Preamble(long sync, int syncSamples, int maxWrongSyncBits, HeaderLayout layout, int copies) {
        this.sync = sync;
        this.syncSamples = syncSamples;
        this.maxWrongSyncBits = maxWrongSyncBits;
        this.layout = layout;
        this.copies = copies;
        edges = (sync ^ sync >>> 1) & (-1L >>> (Long.SIZE - syncSamples + 1));
        edgeCount = Long.bitCount(edges);
        maxWrongEdges = maxWrongSyncBits == 0 ? 0 : edgeCount / EDGES_PER_WRONG_ONE;
    }

    public int samples() {
        return syncSamples + copies * layout.codedBits();
    }

    /**
     * Whether the signal rose and fell at the sync word's edges. That tells at any gain, of either sign, and rules out
     * most places.
     *
     * @param rises a one for each sample above the one before it, the latest lowest
     */
    boolean hasEdges(long rises) {
        int wrong = Long.bitCount((rises ^ sync) & edges);
        return wrong <= maxWrongEdges || edgeCount - wrong <= maxWrongEdges;
    }

    int syncBit(int index) {
        return (int) (sync >>> (syncSamples - 1 - index)) & 1;
    }
}
