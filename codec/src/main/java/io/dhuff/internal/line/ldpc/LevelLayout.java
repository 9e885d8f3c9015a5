package io.dhuff.internal.line.ldpc;

/**
 * Where the bits of a code lie among samples. Noise nearly always moves a sample to a neighbouring level, so of a data
 * sample only the low two bits of its level's Gray code are coded, or the one bit at arity 2. Parity follows on a power
 * of two of levels, with every bit coded. A <em>group</em> is a sample for each lane, and fills a column for each of
 * those bits.
 *
 * @param digits how many data samples there are
 */
public record LevelLayout(int arity, int digits, int parityGroups) {
    private static final int MAX_PARITY_BITS = 8;

    /** The coded bits of a data sample. */
    public int dataBits() {
        return arity == 2 ? 1 : 2;
    }

    /** The bits of a parity sample: floor(log2(1.7 D)), which puts its levels about as far apart as the data's. */
    public static int parityBits(int arity) {
        return Math.min(MAX_PARITY_BITS, Integer.SIZE - 1 - Integer.numberOfLeadingZeros(17 * arity / 10));
    }

    public int parityBits() {
        return parityBits(arity);
    }

    /** Many lanes decode faster. Few leave a short code enough columns to be a good one. */
    public int lanes() {
        int bits = digits * dataBits();
        return bits > 4096 ? 64 : bits > 1536 ? 32 : bits > 384 ? 16 : 8;
    }

    int dataGroups() {
        return (digits + lanes() - 1) / lanes();
    }

    public int paritySamples() {
        return parityGroups * lanes();
    }

    public CodeShape shape() {
        return new CodeShape(lanes(), dataGroups() * dataBits(), parityGroups * parityBits());
    }
}
