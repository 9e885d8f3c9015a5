package io.dhuff.messaging;

import com.google.protobuf.MessageLite;
import io.dhuff.ErrorCode;
import io.dhuff.LineStats;
import io.dhuff.codebook.Codebook;
import io.dhuff.netty.Counters;
import io.dhuff.netty.Terms;
import io.netty.channel.Channel;
import java.net.SocketAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLSession;

/**
 * One end of a messaging connection whose handshake has succeeded.
 *
 * <p>Any thread may call any method, and none blocks. Futures complete on the connection's event loop, where waiting
 * for one throws Netty's {@code BlockingOperationException}. No array is shared: what is sent is copied, and what is
 * received is the receiver's to keep.
 *
 * <p>Only dhuff implements this interface, and later versions may add methods.
 */
public interface DhuffConnection {
    /**
     * Sends a one-way message. Messages go in the order of the calls, and those sent close together share a flush.
     *
     * <p>A sender that may outrun the peer waits for {@link #ready()}. If it does not, and the backlog passes its
     * limit, the connection fails with {@link ErrorCode#BACKLOG_EXCEEDED} rather than leave a gap among the messages.
     *
     * @param message the bytes
     * @return a future that succeeds once the message has left this side; see {@link #confirm()} for its arrival. A
     *     message over the peer's limit fails alone, with {@link ErrorCode#MESSAGE_TOO_LARGE}
     */
    CompletableFuture<Void> send(byte[] message);

    /**
     * Sends a request, with the client's timeout.
     *
     * @param request the bytes
     * @return the reply, as for {@link #request(byte[], Duration)}
     */
    default CompletableFuture<byte[]> request(byte[] request) {
        return onlyClientsAsk();
    }

    /**
     * Sends a request from a client. Many may be in flight, and they keep their order among one-way messages.
     *
     * @param request the bytes
     * @param timeout how long to wait for the reply
     * @return the reply. It fails with a {@link RequestException} if the server answers with an error, with a {@link
     *     TimeoutException}, or with what ended the connection; and at a server's end, with {@link
     *     UnsupportedOperationException}. The handler does not hear of a timeout or a cancellation
     */
    default CompletableFuture<byte[]> request(byte[] request, Duration timeout) {
        return onlyClientsAsk();
    }

    /**
     * Sends a typed request, with the client's timeout.
     *
     * @param route what is asked
     * @param request the request
     * @param <Q> the request's type
     * @param <R> the reply's type
     * @return the reply, as for {@link #request(Route, MessageLite, Duration)}
     */
    default <Q extends MessageLite, R extends MessageLite> CompletableFuture<R> request(Route<Q, R> route, Q request) {
        return onlyClientsAsk();
    }

    /**
     * Sends a typed request from a client. The handler hears of a timeout, or of {@code cancel()} on the future returned.
     *
     * @param route what is asked
     * @param request the request
     * @param timeout how long to wait for the reply
     * @param <Q> the request's type
     * @param <R> the reply's type
     * @return the reply. It fails as that of {@link #request(byte[], Duration)} does
     */
    default <Q extends MessageLite, R extends MessageLite> CompletableFuture<R> request(
            Route<Q, R> route, Q request, Duration timeout) {
        return onlyClientsAsk();
    }

    private static <R> CompletableFuture<R> onlyClientsAsk() {
        return CompletableFuture.failedFuture(
                new UnsupportedOperationException("only a client makes requests; a server pushes with send()"));
    }

    /**
     * Sends a one-way message that holds a secret, as {@link #send} does, but as a {@link io.dhuff.netty.PrivateMessage}.
     *
     * @param message the bytes
     * @return a future as from {@link #send}
     */
    default CompletableFuture<Void> sendPrivate(byte[] message) {
        return CompletableFuture.failedFuture(
                new UnsupportedOperationException("this connection has no private messages"));
    }

    /**
     * Asks the peer to confirm the one-way messages sent so far.
     *
     * @return a future that succeeds once the peer's listener has had them, and any {@link #pauseUntil pause} is over.
     *     If the others arrived but one was not sent, it fails as that one did. A message that was too large fails only
     *     the first confirmation after it
     */
    CompletableFuture<Void> confirm();

    /** {@return whether the connection is open, and little enough is waiting to be sent} */
    boolean isReady();

    /** {@return a future that succeeds when {@link #isReady()} holds, and fails once the connection is closing} */
    CompletableFuture<Void> ready();

    /**
     * Stops delivering and confirming messages until some work is done, so that the peer feels backpressure. Heartbeats
     * go on. Called from a {@link ConnectionListener} method, it takes effect before the next message. If the peer
     * closes meanwhile, what has already arrived is delivered afterwards, and then the connection ends.
     *
     * @param work the work; if it fails, so does the connection, and nothing more is confirmed
     */
    void pauseUntil(CompletionStage<?> work);

    /**
     * Moves this side's sending to another codebook, as {@link io.dhuff.netty.DhuffHandler#changeCodebook} does.
     *
     * @param codebook the codebook
     * @return a future that succeeds when the change takes effect
     */
    CompletableFuture<Void> changeCodebook(Codebook codebook);

    /** {@return the terms now in force} */
    Terms terms();

    /** {@return the totals of what this side has sent: one-way messages, requests and replies} */
    Counters sent();

    /** {@return the totals of what this side has received: one-way messages, requests and replies} */
    Counters received();

    /** {@return the figures of the line, its errors among them; empty on the bytes carrier} */
    Optional<LineStats> lineStats();

    /** {@return the peer's address, also after the connection has closed} */
    SocketAddress remoteAddress();

    /** {@return the TLS session, which names the peer under mutual TLS; empty without TLS} */
    Optional<SSLSession> tlsSession();

    /** {@return the channel, for its attributes and event loop. Do not write to it, or change its autoRead} */
    Channel channel();

    /**
     * Closes gracefully: the client stops sending, its requests are answered, and its messages are confirmed. Then the
     * server stops pushing, and its pushes are confirmed.
     *
     * @param grace how long that may take before the connection is cut
     * @return {@link #closed()}
     */
    CompletableFuture<Void> shutdown(Duration grace);

    /** {@return a future that succeeds after a clean close, or fails with what ended the connection} */
    CompletableFuture<Void> closed();
}
