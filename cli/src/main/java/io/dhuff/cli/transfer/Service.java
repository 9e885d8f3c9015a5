package io.dhuff.cli.transfer;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.cli.io.Address;
import io.dhuff.internal.messaging.MessagingConnection;
import io.dhuff.messaging.ConnectionListener;
import io.dhuff.messaging.DhuffConnection;
import io.netty.util.AttributeKey;
import java.io.IOException;
import java.io.PrintStream;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** What {@code serve} does with its connections: write, perhaps echo, and report those that fail. */
final class Service implements ConnectionListener {
    private static final AttributeKey<CompletableFuture<Void>> LAST_ECHO = AttributeKey.valueOf(Service.class, "echo");

    /** Completes when the server should stop. */
    final CompletableFuture<Void> stop = new CompletableFuture<>();

    private final Output output;
    private final PrintStream err;
    private final boolean echo;
    private final boolean oneOff;
    private final Map<DhuffConnection, CompletableFuture<?>> unwritten = new ConcurrentHashMap<>();
    private final AtomicReference<@Nullable String> lastWord = new AtomicReference<>();

    Service(Output output, PrintStream err, boolean echo, boolean oneOff) {
        this.output = output;
        this.err = err;
        this.echo = echo;
        this.oneOff = oneOff;
    }

    @Override
    public void onMessage(DhuffConnection connection, byte[] message) {
        if (echo) {
            connection
                    .channel()
                    .attr(LAST_ECHO)
                    .set(connection.send(message).exceptionally(failure -> unechoed(connection, failure)));
        }
        output.add(connection, message);
    }

    /** An echo over the client's limit would go missing unseen. Any other failure is the connection's own. */
    private static @Nullable Void unechoed(DhuffConnection connection, Throwable failure) {
        if (failure instanceof DhuffException fault && fault.code() == ErrorCode.MESSAGE_TOO_LARGE) {
            ((MessagingConnection) connection)
                    .abort(new DhuffException(fault.code(), "cannot echo: " + fault.getMessage()));
        }
        return null;
    }

    /** The echoes go ahead of the confirmation, so a client that has that has them too, and can close cleanly. */
    @Override
    public void onBatchEnd(DhuffConnection connection) {
        output.flush(connection);
        CompletableFuture<Void> echoed =
                echo ? connection.channel().attr(LAST_ECHO).getAndSet(null) : null;
        if (echoed != null) {
            connection.pauseUntil(echoed);
        }
    }

    @Override
    public void onClose(DhuffConnection connection, @Nullable Throwable failure) {
        SocketAddress peer = connection.remoteAddress();
        if (failure != null) {
            report(peer, failure);
        }
        CompletableFuture<?> written = output.finish(connection).exceptionally(lost -> {
            report(peer, lost);
            return null;
        });
        unwritten.put(connection, written);
        written.thenRun(() -> unwritten.remove(connection));
        if (oneOff) {
            stop.complete(null);
        }
    }

    @Override
    public void onOpenFailed(SocketAddress peer, Throwable failure) {
        if (failure instanceof DhuffException refusal
                && !refusal.reportedByPeer()
                && (refusal.code() == ErrorCode.SERVER_BUSY || refusal.code() == ErrorCode.UNAVAILABLE)) {
            print(peer, failure);
            return;
        }
        report(peer, failure);
        if (oneOff) {
            stop.complete(null);
        }
    }

    /** The failure of the only connection, or of one that was draining, is the command's own. */
    private void report(SocketAddress peer, Throwable failure) {
        if (output.broken().isDone()) {
            return;
        }
        if (!((oneOff || stop.isDone()) && lastWord.compareAndSet(null, line(peer, failure)))) {
            print(peer, failure);
        }
    }

    private void print(SocketAddress peer, Throwable failure) {
        err.println("dhuff: " + line(peer, failure));
    }

    private static String line(SocketAddress peer, Throwable failure) {
        return "client " + (peer instanceof InetSocketAddress ? Address.of(peer) : "on " + peer) + ": "
                + Reasons.of(failure);
    }

    /** Once every connection has closed: completes when their messages are written. */
    CompletableFuture<Void> written() {
        return CompletableFuture.allOf(unwritten.values().toArray(CompletableFuture<?>[]::new));
    }

    void throwIfFailed() throws IOException {
        String failure = lastWord.get();
        if (failure != null) {
            throw new IOException(failure);
        }
    }
}
