package io.dhuff.messaging;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.MessageLite;
import com.google.protobuf.Parser;
import java.util.Objects;

/**
 * A named kind of request, with the protobuf types of the request and its reply. Declare it once, in code that both sides
 * use. The name travels once on each connection.
 *
 * <pre>{@code
 * static final Route<Symbol, Quote> QUOTE = Route.of("prices.Quote", Symbol.parser(), Quote.parser());
 * }</pre>
 *
 * @param <Q> the request's type
 * @param <R> the reply's type
 */
public final class Route<Q extends MessageLite, R extends MessageLite> {
    private static final int MAX_NAME_BYTES = 255;

    private final String name;
    private final Parser<Q> requestParser;
    private final Parser<R> replyParser;

    private Route(String name, Parser<Q> requestParser, Parser<R> replyParser) {
        this.name = name;
        this.requestParser = Objects.requireNonNull(requestParser, "request");
        this.replyParser = Objects.requireNonNull(replyParser, "reply");
    }

    /**
     * Declares a route.
     *
     * @param name what client and server know it by: 1 to 255 bytes in UTF-8
     * @param request the request type's {@code parser()}
     * @param reply the reply type's {@code parser()}
     * @param <Q> the request's type
     * @param <R> the reply's type
     * @return the route
     */
    public static <Q extends MessageLite, R extends MessageLite> Route<Q, R> of(
            String name, Parser<Q> request, Parser<R> reply) {
        int bytes = name.getBytes(UTF_8).length;
        if (bytes == 0 || bytes > MAX_NAME_BYTES) {
            throw new IllegalArgumentException(
                    "a route's name has %d bytes; it must have from 1 to %d".formatted(bytes, MAX_NAME_BYTES));
        }
        return new Route<>(name, request, reply);
    }

    /** {@return the name} */
    public String name() {
        return name;
    }

    /** {@return what reads a request} */
    public Parser<Q> requestParser() {
        return requestParser;
    }

    /** {@return what reads a reply} */
    public Parser<R> replyParser() {
        return replyParser;
    }

    @Override
    public String toString() {
        return "Route(" + name + ")";
    }
}
