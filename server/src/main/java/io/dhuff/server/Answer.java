package io.dhuff.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dhuff.internal.messaging.Failures;
import io.dhuff.internal.messaging.Kind;
import io.dhuff.internal.messaging.SendQueue;
import io.dhuff.internal.protocol.Faults;
import io.dhuff.messaging.RequestException;
import io.dhuff.netty.TaggedMessage;
import io.netty.buffer.Unpooled;
import io.netty.util.internal.logging.InternalLogger;
import io.netty.util.internal.logging.InternalLoggerFactory;
import java.net.SocketAddress;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What goes back for a request: the handler's reply, or an error in its place. */
final class Answer {
    private static final InternalLogger LOG = InternalLoggerFactory.getInstance(Answer.class);

    private final Kind kind;
    private final byte[] content;

    private Answer(Kind kind, byte[] content) {
        this.kind = kind;
        this.content = content;
    }

    /** From how the handler's future ended. Only a {@link RequestException} gives the client its words. */
    static Answer of(byte @Nullable [] reply, @Nullable Throwable failure, SocketAddress client) {
        if (reply != null) {
            return new Answer(Kind.REPLY, reply.clone());
        }
        Throwable cause = failure == null ? new NullPointerException("the reply is null") : Failures.unwrap(failure);
        if (cause instanceof RequestException) {
            return error(Faults.printable(Failures.describe(cause)));
        }
        LOG.warn("The handler failed on a request from {}", client, cause);
        return error("the server's handler failed with " + cause.getClass().getName());
    }

    private static Answer error(String text) {
        return new Answer(Kind.ERROR, text.getBytes(UTF_8));
    }

    /** A reply that is too long becomes an error, and an error is cut short. */
    Answer within(int limitBytes) {
        if (content.length <= limitBytes) {
            return this;
        }
        return kind == Kind.REPLY
                ? error("the reply has %d bytes; the client's limit is %d".formatted(content.length, limitBytes))
                        .within(limitBytes)
                : new Answer(kind, Arrays.copyOf(content, limitBytes));
    }

    long costBytes() {
        return SendQueue.cost(content);
    }

    TaggedMessage toRequest(long number) {
        return new TaggedMessage(kind.tag(number), Unpooled.wrappedBuffer(content));
    }
}
