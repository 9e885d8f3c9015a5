package io.dhuff.internal.history;

/**
 * Splits the numbers from 1 to 2^maxBits into a class, which has a codeword, and a rest, whose values are taken to be
 * equally likely. With n as the number less 1, each n under 2^directBits is its own class. Above that each power of two
 * has four classes, told apart by the two bits after the highest, and the lower bits are the rest.
 *
 * <p>It is a record because the JIT takes the fields of a constant record as constants.
 */
record Scale(int directBits, int maxBits) {
    int max() {
        return 1 << maxBits;
    }

    int directClasses() {
        return 1 << directBits;
    }

    int classes() {
        return directClasses() + 4 * (maxBits - directBits);
    }

    int classOf(int number) {
        int n = number - 1;
        if (n < directClasses()) {
            return n;
        }
        int highestBit = 31 - Integer.numberOfLeadingZeros(n);
        return directClasses() + 4 * (highestBit - directBits) + (n >>> (highestBit - 2) & 3);
    }

    int restBits(int numberClass) {
        return numberClass < directClasses() ? 0 : (numberClass - directClasses()) / 4 + directBits - 2;
    }

    /** The least number of a class. */
    int first(int numberClass) {
        return 1 + (numberClass < directClasses() ? numberClass : (4 + numberClass % 4) << restBits(numberClass));
    }
}
