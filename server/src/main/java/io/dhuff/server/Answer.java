package io.dhuff.server;

import com.google.protobuf.MessageLite;
import io.dhuff.internal.messaging.ErrorContent;
import io.dhuff.internal.messaging.Failures;
import io.dhuff.internal.messaging.Kind;
import io.dhuff.internal.messaging.SendQueue;
import io.dhuff.messaging.RequestException;
import io.dhuff.messaging.RequestException.Status;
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

    /** For a routed request that nobody waits for, however its handler ended. It only frees the request's number. */
    static final Answer CANCELLED = error(Status.CANCELLED, "", true);

    private final Kind kind;
    private final byte[] content;
    private final boolean routed;

    private Answer(Kind kind, byte[] content, boolean routed) {
        this.kind = kind;
        this.content = content;
        this.routed = routed;
    }

    /** From how the handler's future ended. Only a {@link RequestException} gives the client its words. */
    static Answer of(@Nullable Object reply, @Nullable Throwable failure, boolean routed, SocketAddress client) {
        if (reply != null) {
            byte[] content = reply instanceof MessageLite typed ? typed.toByteArray() : ((byte[]) reply).clone();
            return new Answer(Kind.REPLY, content, routed);
        }
        Throwable cause = failure == null ? new NullPointerException("the reply is null") : Failures.unwrap(failure);
        if (cause instanceof RequestException refusal) {
            return error(refusal.status(), Failures.describe(cause), routed);
        }
        LOG.warn("The handler failed on a request from {}", client, cause);
        return error(
                Status.INTERNAL,
                "the server's handler failed with " + cause.getClass().getName(),
                routed);
    }

    private static Answer error(Status status, String words, boolean routed) {
        return new Answer(Kind.ERROR, ErrorContent.write(status, words, routed), routed);
    }

    /** A reply that is too long becomes an error, and an error is cut short. */
    Answer within(int limitBytes) {
        if (content.length <= limitBytes) {
            return this;
        }
        if (kind == Kind.ERROR) {
            return new Answer(kind, Arrays.copyOf(content, limitBytes), routed);
        }
        String words = "the reply has %d bytes; the client's limit is %d".formatted(content.length, limitBytes);
        return error(Status.RESOURCE_EXHAUSTED, words, routed).within(limitBytes);
    }

    long costBytes() {
        return SendQueue.cost(content);
    }

    TaggedMessage toRequest(long number) {
        return new TaggedMessage(kind.tag(number), Unpooled.wrappedBuffer(content));
    }
}
