package io.dhuff.server;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.messaging.Kind;
import io.dhuff.internal.messaging.MessagingConnection;
import io.dhuff.netty.DhuffHandler;
import io.netty.channel.Channel;
import java.net.SocketAddress;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/**
 * The server's end of a connection. It stops reading while it has too much to answer or to send. A client never does
 * the same, or the two could wait for each other for ever.
 */
final class ServerConnection extends MessagingConnection {
    private final DhuffServer.Builder settings;

    /** The requests that the handler has not answered yet, and their bytes. */
    private int requests;

    private long requestBytes;

    private boolean draining;
    private boolean clientIsLeaving;
    private boolean closeOnResume;

    ServerConnection(Channel channel, SocketAddress peer, DhuffHandler handler, DhuffServer.Builder settings) {
        super(channel, peer, handler, settings.listener, settings.maxBacklogBytes);
        this.settings = settings;
    }

    @Override
    protected boolean wantsInput() {
        return requests < settings.maxConcurrentRequests
                && requestBytes < settings.maxBacklogBytes
                && !queue.isCongested();
    }

    @Override
    protected void take(Kind kind, long number, byte[] content) {
        if (kind == Kind.REPLY || kind == Kind.ERROR) {
            abort(new DhuffException(ErrorCode.PROTOCOL_VIOLATION, "the client sent a reply, but servers ask nothing"));
        } else if (kind == Kind.NOTICE && number == Kind.LEAVING) {
            finishPushes();
        } else if (kind == Kind.REQUEST && channel.isActive()) {
            // Once the channel has closed, nobody would get the answer.
            takeOn(number, content);
        }
    }

    private void takeOn(long number, byte[] request) {
        int size = request.length;
        requests++;
        requestBytes += size;
        ask(request).whenComplete((reply, cause) -> {
            Answer answer = Answer.of(reply, cause, remoteAddress());
            execute(() -> {
                requests--;
                requestBytes -= size;
                answer(number, answer.within(terms().peerMaxMessageBytes()));
                updateReading();
            });
        });
    }

    private CompletionStage<byte[]> ask(byte[] request) {
        try {
            CompletionStage<byte[]> reply = settings.requestHandler.onRequest(this, request);
            return reply != null ? reply : CompletableFuture.completedFuture(null);
        } catch (Throwable thrown) {
            return CompletableFuture.failedFuture(thrown);
        }
    }

    private void answer(long number, Answer answer) {
        if (clientIsLeaving) {
            // It has all the answers that it wants, and this one could meet its closed socket.
            return;
        }
        if (!terms().peerAcceptsTags()) {
            abort(new DhuffException(ErrorCode.PROTOCOL_VIOLATION, "the client sent a request, but accepts no tags"));
            return;
        }
        // Answers are bounded by the number of requests taken on, so the limit on the backlog leaves them out.
        long costBytes = answer.costBytes();
        queue.addExempt(
                costBytes, () -> write(answer.toRequest(number), costBytes, unused -> queue.endExemption(costBytes)));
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

    @Override
    protected boolean mayBeOpenToPeer() {
        return handler.sent().wireBytes() > 0;
    }

    @Override
    protected boolean expectsDrain() {
        return draining && terms().peerAcceptsTags();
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
        queue.add(() -> {
            if (terms().peerAcceptsTags()) {
                writeNotice(Kind.GOING_AWAY);
            } else {
                handler.confirm().addListener(unused -> queue.add(this::closeUnlessPaused));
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
