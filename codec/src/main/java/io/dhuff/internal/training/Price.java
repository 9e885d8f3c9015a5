package io.dhuff.internal.training;

/** What a phrase must save in the sample to have a place: so many bits, and so many for each byte beyond its parent. */
record Price(double bits, double bitsPerByte) {
    /** Below this, more phrases make the tables larger and new messages no smaller. */
    static final Price LEAST = new Price(5, 0);

    /** For a phrase that the peer already holds. */
    static final Price OF_KEEPING = new Price(2, 0);

    /**
     * The worth of a phrase beside its parent, in the units of {@link Phrase#worth}.
     *
     * @param saving what its uses save on the text after the parent, each times its weight
     * @param uses how many they are: a quarter of one is put down to luck, since the phrase was picked for them
     * @param weight their weight
     * @param parentWeight the weight of the uses that are left to the parent
     * @param extraBytes how much longer it is than the parent
     */
    long worth(long saving, int uses, long weight, long parentWeight, int extraBytes) {
        long net = saving - Bits.toTellApart(weight, parentWeight);
        return net - net / (4L * uses) - (long) ((bits + bitsPerByte * extraBytes) * Bits.ONE * Timeline.FULL_WEIGHT);
    }
}
