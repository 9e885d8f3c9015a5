package io.dhuff.internal.training;

/** A phrase under consideration. */
final class Phrase {
    static final long WHOLE = 1 << 24;

    final byte[] bytes;

    /** Its share of the weight of the alphabet that training started from, in parts of {@link #WHOLE}; 0 if new. */
    final long inheritedShare;

    /** What it saves, less its price, in units of {@link Bits#ONE} times {@link Timeline#FULL_WEIGHT}. */
    long worth;

    Phrase(byte[] bytes, long inheritedShare, long worth) {
        this.bytes = bytes;
        this.inheritedShare = inheritedShare;
        this.worth = worth;
    }

    boolean isInherited() {
        return inheritedShare > 0;
    }
}
