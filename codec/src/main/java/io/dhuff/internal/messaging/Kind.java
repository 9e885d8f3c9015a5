package io.dhuff.internal.messaging;

/**
 * What a tagged message is. A one-way message has no tag.
 *
 * <pre>tag = number &lt;&lt; 2 | kind</pre>
 *
 * The kind is in the low bits because a tag travels as a varint: numbers below 32 take its shortest form.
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
        return KINDS[(int) tag & 3];
    }

    public static long numberOf(long tag) {
        return tag >>> 2;
    }

    @SuppressWarnings("EnumOrdinal") // The order of the constants is the wire's.
    public long tag(long number) {
        return number << 2 | ordinal();
    }
}
