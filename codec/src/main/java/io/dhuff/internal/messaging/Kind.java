package io.dhuff.internal.messaging;

/**
 * What a tagged message is. A one-way message has no tag.
 *
 * <pre>tag = number * 4 + kind</pre>
 *
 * The kind is the remainder because a tag travels as an unsigned varint: numbers below 32 take its shortest form.
 */
public enum Kind {
    /** The number names the request until it is answered. */
    REQUEST,
    REPLY,
    /** In place of a reply; see {@link ErrorContent}. */
    ERROR,
    /** The number says which {@link Notice} it is. */
    NOTICE;

    private static final Kind[] KINDS = values();

    public static Kind of(long tag) {
        return KINDS[Math.floorMod(tag, KINDS.length)];
    }

    public static long numberOf(long tag) {
        return Long.divideUnsigned(tag, KINDS.length);
    }

    @SuppressWarnings("EnumOrdinal") // The order of the constants is the wire's.
    public long tag(long number) {
        return number * KINDS.length + ordinal();
    }
}
