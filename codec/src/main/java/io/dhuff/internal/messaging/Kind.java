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
    /** In place of a reply; the content is UTF-8 text. */
    ERROR,
    /** The number says which notice it is. Unknown ones are ignored. */
    NOTICE;

    /** The notice by which a server asks its client to finish and close. */
    public static final long GOING_AWAY = 0;

    /** The notice by which a client asks for the server's last pushes, before it closes. */
    public static final long LEAVING = 1;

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
