package io.dhuff.cli.transfer;

import io.dhuff.internal.messaging.Failures;
import io.dhuff.internal.protocol.Faults;
import io.netty.handler.ssl.NotSslRecordException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Puts the failures of connections in a user's words. */
final class Reasons {
    private Reasons() {}

    static String of(Throwable failure) {
        Throwable cause = Failures.unwrap(failure);
        if (cause instanceof NotSslRecordException) {
            return "TLS failed: the peer does not speak it";
        }
        String text = Faults.printable(Failures.describe(cause));
        if (cause instanceof SSLException) {
            return "TLS failed: "
                    + (text.contains("PKIX path building")
                            ? "the peer's certificate is not trusted (see --tls-ca)"
                            : text);
        }
        if (cause instanceof ConnectException) {
            // Netty appends the address, which the caller has already named.
            text = text.replaceFirst(": \\S*/\\S+$", "");
        }
        // The native transports begin with the system call: "recvAddress(..) failed with error(-104): ".
        return text.replaceFirst("[\\w:]+\\(\\.\\.\\) failed[^:]*: ", "");
    }

    /** Waits for a future, and gives its failure as one line after {@code prefix}. */
    static <T extends @Nullable Object> T await(CompletableFuture<T> future, String prefix) throws IOException {
        try {
            return future.get();
        } catch (ExecutionException e) {
            Throwable cause = e.getCause() != null ? e.getCause() : e;
            if (cause instanceof OutOfMemoryError memory) {
                throw memory;
            }
            throw new IOException(prefix + of(cause), cause);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted");
        }
    }
}
