package io.dhuff.internal.messaging;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dhuff.internal.protocol.Faults;
import io.dhuff.messaging.RequestException;
import io.dhuff.messaging.RequestException.Status;
import java.nio.ByteBuffer;

/** The content of a message of {@link Kind#ERROR}: UTF-8 text, after a byte for the status if the request was routed. */
public final class ErrorContent {
    private static final Status[] STATUSES = Status.values();

    private ErrorContent() {}

    @SuppressWarnings("EnumOrdinal") // The order of the constants is the wire's, from 1.
    public static byte[] write(Status status, String words, boolean routed) {
        byte[] text = Faults.printable(words).getBytes(UTF_8);
        return routed
                ? ByteBuffer.allocate(1 + text.length)
                        .put((byte) (status.ordinal() + 1))
                        .put(text)
                        .array()
                : text;
    }

    public static RequestException read(byte[] content, boolean routed) {
        int start = routed && content.length > 0 ? 1 : 0;
        int number = start == 0 ? 0 : content[0];
        Status status = number >= 1 && number <= STATUSES.length ? STATUSES[number - 1] : Status.UNKNOWN;
        return new RequestException(
                status, Faults.printable(new String(content, start, content.length - start, UTF_8)));
    }
}
