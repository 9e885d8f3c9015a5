package io.dhuff.internal.line.rate;

/** Keeps the plan for one direction up to date, from the peer's reports and the fate of blocks. */
public interface RatePolicy {
    /** The plan for data. */
    BlockPlan plan();

    /** The plan for what must go on the two outer levels. */
    BlockPlan outerPlan();

    /** Changes whenever the fate of blocks sent so far stops telling anything about the present plan. */
    int generation();

    void allow(int[] allowed);

    /**
     * The peer knows the LDPC code.
     *
     * @param incomingSnrDb what this side measures
     */
    void useSoftDecisions(double incomingSnrDb);

    void reported(double snrDb, double outliers, double ldpcShortfallDb);

    /** Keeps a block to about this many samples, as far as that is possible. */
    void limitBlockSamples(double samples);

    /** Learns of a data block's fate. */
    void resolved(int blockGeneration, int samples, boolean lost);

    /** Acts on what has been learned. */
    void update();
}
