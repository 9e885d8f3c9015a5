package io.dhuff.server;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.messaging.Failures;
import io.dhuff.internal.messaging.Kind;
import io.dhuff.internal.messaging.Link;
import io.dhuff.internal.messaging.SendQueue;
import io.dhuff.internal.protocol.Faults;
import io.dhuff.messaging.RequestException;
import io.dhuff.netty.DhuffHandler;
import io.dhuff.netty.TaggedMessage;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.util.internal.logging.InternalLogger;
import io.netty.util.internal.logging.InternalLoggerFactory;
import java.net.SocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * The server's end of a connection. It stops reading while it has too much to answer or to send. A client never does
 * the same, or the two could wait for each other for ever.
 */
final class ServerLink extends Link {
    private static final InternalLogger LOG = InternalLoggerFactory.getInstance(ServerLink.class);

    private final RequestHandler requestHandler;
    private final int maxRequests;

    private int requests;
    private long requestBytes;

    /** Replies are bounded by the number of requests taken on, so the limit on the backlog leaves them out. */
    private volatile long replyBytes;

    private boolean draining;
    private boolean clientIsLeaving;
    private boolean closeOnResume;

    ServerLink(Channel channel, SocketAddress peer, DhuffHandler handler, DhuffServer.Builder settings) {
        super(channel, peer, handler, settings.listener, settings.maxBacklogBytes);
        requestHandler = settings.requestHandler;
        maxRequests = settings.maxConcurrentRequests;
    }

    @Override
    protected boolean mayBeOpenToPeer() {
        return handler.sent().wireBytes() > 0;
    }

    @Override
    protected boolean wantsInput() {
        return requests < maxRequests && requestBytes < maxBacklogBytes && !queue.isCongested();
    }

    @Override
    protected long limitedBacklogBytes() {
        return queue.backlogBytes() - replyBytes;
    }

    @Override
    protected void receiveTagged(Kind kind, long number, byte[] content) {
        if (kind == Kind.REPLY || kind == Kind.ERROR) {
            abort(new DhuffException(ErrorCode.PROTOCOL_VIOLATION, "the client sent a reply, but servers ask nothing"));
        } else if (kind == Kind.NOTICE && number == Kind.LEAVING) {
            finishPushes();
        } else if (kind == Kind.REQUEST && channel.isActive()) {
            // What a closed channel still held comes all at once, past every limit, and nobody would get the answers.
            int size = content.length;
            requests++;
            requestBytes += size;
            ask(content).whenComplete((reply, cause) -> {
                Kind answer = reply != null ? Kind.REPLY : Kind.ERROR;
                byte[] bytes = reply != null ? reply.clone() : errorText(cause);
                execute(() -> {
                    requests--;
                    requestBytes -= size;
                    answer(answer, number, bytes);
                    updateReading();
                });
            });
        }
    }

    /** The client closes on our next confirmation, so that waits until the client has had every push. */
    private void finishPushes() {
        clientIsLeaving = true;
        queue.refuse("the client is closing", null);
        CompletableFuture<Void> finished = new CompletableFuture<>();
        pauseUntil(finished);
        confirmWritten(cause -> {
            if (cause == null) {
                finished.complete(null);
            } else {
                close(cause);
            }
        });
    }

    private CompletionStage<byte[]> ask(byte[] request) {
        try {
            CompletionStage<byte[]> reply = requestHandler.onRequest(this, request);
            return reply != null ? reply : CompletableFuture.completedFuture(null);
        } catch (Throwable thrown) {
            return CompletableFuture.failedFuture(thrown);
        }
    }

    private byte[] errorText(@Nullable Throwable failure) {
        Throwable cause = failure == null ? new NullPointerException("the reply is null") : Failures.unwrap(failure);
        if (cause instanceof RequestException) {
            return Faults.printable(Failures.describe(cause)).getBytes(StandardCharsets.UTF_8);
        }
        LOG.warn("The handler failed on a request from {}", remoteAddress(), cause);
        return ("the server's handler failed with " + cause.getClass().getName()).getBytes(StandardCharsets.UTF_8);
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Only the event loop writes it.
    private void answer(Kind kind, long number, byte[] content) {
        if (clientIsLeaving) {
            // It has all the answers that it wants, and this one could meet its closed socket.
            return;
        }
        int limit = terms().peerMaxMessageBytes();
        if (content.length > limit && kind == Kind.REPLY) {
            String text = "the reply has %d bytes; the client's limit is %d".formatted(content.length, limit);
            answer(Kind.ERROR, number, text.getBytes(StandardCharsets.UTF_8));
            return;
        }
        if (!terms().peerAcceptsTags()) {
            abort(new DhuffException(ErrorCode.PROTOCOL_VIOLATION, "the client sent a request, but accepts no tags"));
            return;
        }
        long costBytes = SendQueue.cost(content);
        replyBytes += costBytes;
        TaggedMessage message = new TaggedMessage(
                kind.tag(number), Unpooled.wrappedBuffer(content, 0, Math.min(content.length, limit)));
        queue.add(costBytes, () -> write(message, costBytes, unused -> replyBytes -= costBytes));
    }

    /**
     * A client that takes tags is asked to finish, and closes when it has. Any other cannot be asked, so it gets one
     * round trip, which brings in all that it had sent by then.
     */
    @Override
    protected void drain() {
        if (draining) {
            return;
        }
        draining = true;
        // This stops a loop that pushes. What the client's last messages call for can still be sent.
        queue.discourage(new DhuffException(ErrorCode.UNAVAILABLE, "the connection is closing"));
        queue.add(0, () -> {
            if (terms().peerAcceptsTags()) {
                writeNotice(Kind.GOING_AWAY);
            } else {
                handler.confirm().addListener(unused -> queue.add(0, this::closeUnlessPaused));
            }
        });
    }

    private void closeUnlessPaused() {
        closeOnResume = isPaused();
        if (!closeOnResume) {
            close(null);
        }
    }

    @Override
    protected void resumed() {
        if (closeOnResume) {
            closeUnlessPaused();
        }
    }
}
