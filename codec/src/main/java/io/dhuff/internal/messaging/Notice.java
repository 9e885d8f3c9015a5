package io.dhuff.internal.messaging;

/**
 * The numbers of messages of {@link Kind#NOTICE}. A peer ignores one that it does not know, so all that routes need goes
 * here, and a server from before them cannot mistake a routed request for another.
 *
 * <pre>number = argument * 4096 + type</pre>
 *
 * That makes a tag 12 bits longer, which is at most two bytes.
 */
public final class Notice {
    /** From a server: finish and close. */
    public static final int GOING_AWAY = 0;

    /** From a client, which wants the server's last pushes before it closes. */
    public static final int LEAVING = 1;

    /** From a client: the content is a route's name, and the argument is its index from now on. */
    public static final int ROUTE = 2;

    /** From a server, for a client's first {@link #ROUTE}. */
    public static final int ROUTES_UNDERSTOOD = 3;

    /** From a client: it has given up the routed request whose number is the argument. */
    public static final int CANCEL = 4;

    /** From a client: this type plus a route's index is a request on that route. The argument is its number. */
    public static final int FIRST_REQUEST = 16;

    private static final int TYPES = 4096;

    public static final int MAX_ROUTES = TYPES - FIRST_REQUEST;

    private Notice() {}

    public static long number(int type, long argument) {
        return argument * TYPES + type;
    }

    public static int typeOf(long number) {
        return (int) (number % TYPES);
    }

    public static long argumentOf(long number) {
        return number / TYPES;
    }

    /** Whether a tag is that of a message which the application neither sends nor gets. */
    static boolean isHousekeeping(long tag) {
        return Kind.of(tag) == Kind.NOTICE && typeOf(Kind.numberOf(tag)) < FIRST_REQUEST;
    }
}
