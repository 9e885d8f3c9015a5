package io.dhuff.internal.messaging;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import java.io.IOException;
import java.net.ConnectException;
import java.nio.channels.ClosedChannelException;
import java.time.Duration;
import java.util.concurrent.CompletionException;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** The failures of a messaging connection, and which of several to report. */
public final class Failures {
    private Failures() {}

    /**
     * One fault sets off others, and not always in order. The first stands, unless it only says that the connection is
     * gone and the next says why.
     */
    static Throwable better(@Nullable Throwable first, Throwable next) {
        // Netty's decoders wrap what TLS throws.
        Throwable bare = next.getCause() instanceof SSLException tls && !(next instanceof SSLException) ? tls : next;
        Throwable candidate = bare instanceof ClosedChannelException ? closed() : bare;
        return first == null || weight(candidate) > weight(first) ? candidate : first;
    }

    private static int weight(Throwable failure) {
        if (failure instanceof Closed) {
            return 0;
        }
        if (failure instanceof DhuffException fault && fault.code() == ErrorCode.TRUNCATED) {
            return 2;
        }
        boolean explains = failure instanceof SSLException || failure instanceof ConnectException;
        return failure instanceof IOException && !explains ? 1 : 3;
    }

    /** A peer that makes no sense of our first bytes may reset the connection before its reason can be read. */
    static Throwable duringHandshake(Throwable failure) {
        return weight(failure) > 1
                ? failure
                : new DhuffException(
                        ErrorCode.TRUNCATED,
                        "the connection was lost during the handshake; check that the peer is a dhuff peer, with the same carrier, sample format and use of TLS and of the modem",
                        failure);
    }

    static @Nullable Throwable firstOf(
            @Nullable Throwable first, @Nullable Throwable second, @Nullable Throwable third) {
        return first != null ? first : second != null ? second : third;
    }

    public static Throwable unwrap(Throwable failure) {
        Throwable cause = failure.getCause();
        return failure instanceof CompletionException && cause != null ? cause : failure;
    }

    public static String describe(Throwable failure) {
        return failure.getMessage() != null ? failure.getMessage() : failure.toString();
    }

    static IOException closed() {
        return new Closed();
    }

    static IOException unconfirmed() {
        return new IOException("the peer closed the connection before it had confirmed the last messages");
    }

    /** The peer is told the class alone, since the message may hold a secret. */
    static DhuffException ofApplication(Throwable failure) {
        Throwable cause = unwrap(failure);
        return new DhuffException(
                ErrorCode.INTERNAL_ERROR,
                "handling a message failed with " + cause.getClass().getName(),
                cause);
    }

    static DhuffException backlog(long bytes, long limitBytes) {
        return new DhuffException(
                ErrorCode.BACKLOG_EXCEEDED,
                "%d bytes wait to be sent; the limit is %d. The receiver is too slow for a sender that does not wait for ready()"
                        .formatted(bytes, limitBytes));
    }

    static DhuffException undelivered() {
        return new DhuffException(
                ErrorCode.TRUNCATED, "the event loop shut down during a pause, so messages that had arrived are lost");
    }

    static DhuffException undrained(Duration grace) {
        return new DhuffException(
                ErrorCode.PEER_TIMEOUT,
                "the connection had not drained %d ms after its shutdown began".formatted(grace.toMillis()));
    }

    /** Unlike its superclass, it has words. */
    private static final class Closed extends ClosedChannelException {
        private static final long serialVersionUID = 1;

        @Override
        public String getMessage() {
            return "the connection was closed";
        }
    }
}
