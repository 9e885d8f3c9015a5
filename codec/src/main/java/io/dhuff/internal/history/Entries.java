package io.dhuff.internal.history;

/**
 * What a decoder's tables say of a symbol: bits 31..8 a value, bits 7..3 a size, and bits 2..0 a group.
 *
 * <pre>
 *                      value                          size                    group
 * phrase               its place in the text          its length, up to 31    the class of its last byte
 * byte, if adapting    the byte                       1                       its class
 * copy                 its symbol                                             REPEAT, or NUMBERED
 * class of a number    the least number in it         the bits of the rest
 * </pre>
 */
final class Entries {
    /** A copy that is nothing but its symbol. */
    static final int REPEAT = 4;

    /** A copy that has numbers after its symbol. */
    static final int NUMBERED = 5;

    private static final int MAX_SIZE = 31;

    private Entries() {}

    static int of(int value, int size, int group) {
        return value << 8 | Math.min(size, MAX_SIZE) << DecodingTables.GROUP_BITS | group;
    }

    static int[] ofClasses(Scale scale) {
        int[] entries = new int[scale.classes()];
        for (int numberClass = 0; numberClass < entries.length; numberClass++) {
            entries[numberClass] = of(scale.first(numberClass), scale.restBits(numberClass), 0);
        }
        return entries;
    }

    static int value(int entry) {
        return entry >>> 8;
    }

    static int size(int entry) {
        return entry >>> DecodingTables.GROUP_BITS & MAX_SIZE;
    }
}
