package io.dhuff.client;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.messaging.Kind;
import io.dhuff.internal.messaging.MessagingConnection;
import io.dhuff.internal.messaging.SendQueue;
import io.dhuff.internal.protocol.Faults;
import io.dhuff.messaging.RequestException;
import io.dhuff.netty.DhuffHandler;
import io.dhuff.netty.TaggedMessage;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.util.concurrent.Future;
import java.net.SocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** The client's end of a connection: it matches replies to requests, and is the one to close after a drain. */
final class ClientConnection extends MessagingConnection {
    /** Completes when the handshake has succeeded, just before the listener hears of it. */
    final CompletableFuture<Void> inService = new CompletableFuture<>();

    /** Completes just before the connection starts to refuse messages, as it drains or ends. */
    final CompletableFuture<Void> retired = new CompletableFuture<>();

    private final OpenRequests requests = new OpenRequests();
    private boolean leaveWhenAnswered;

    ClientConnection(Channel channel, SocketAddress peer, DhuffHandler handler, DhuffClient.Builder settings) {
        super(channel, peer, handler, settings.listener, settings.maxBacklogBytes);
    }

    CompletableFuture<byte[]> request(byte[] request, long timeoutNanos) {
        byte[] copy = request.clone();
        CompletableFuture<byte[]> reply = newFuture();
        Throwable refusal = terms().peerAcceptsTags()
                ? queue.offer(SendQueue.cost(copy), () -> writeRequest(copy, reply, timeoutNanos))
                : new RequestException(
                        "this server takes no requests: it is in stream mode, or is a bare DhuffHandler");
        if (refusal != null) {
            reply.completeExceptionally(refusal);
        }
        return reply;
    }

    private void writeRequest(byte[] request, CompletableFuture<byte[]> reply, long timeoutNanos) {
        int number = requests.open(reply);
        Runnable giveUp = () -> reply.completeExceptionally(
                new TimeoutException("no reply came within %d ms".formatted(timeoutNanos / 1_000_000)));
        Future<?> timer = channel.eventLoop().schedule(giveUp, timeoutNanos, TimeUnit.NANOSECONDS);
        // The caller may cancel it, on any thread.
        reply.whenComplete((unused, cause) -> execute(() -> {
            timer.cancel(false);
            requests.abandon(number, reply);
            leaveIfAnswered();
        }));
        TaggedMessage message = new TaggedMessage(Kind.REQUEST.tag(number), Unpooled.wrappedBuffer(request));
        write(message, SendQueue.cost(request), cause -> {
            if (cause != null) {
                requests.close(number);
                reply.completeExceptionally(cause);
            }
        });
    }

    @Override
    protected void take(Kind kind, long number, byte[] content) {
        if (kind == Kind.NOTICE) {
            if (number == Kind.GOING_AWAY) {
                drain("the server is shutting down");
            }
        } else if (kind == Kind.REQUEST) {
            abort(new DhuffException(ErrorCode.PROTOCOL_VIOLATION, "the server sent a request, but clients take none"));
        } else if (!requests.isOpen(number)) {
            abort(new DhuffException(
                    ErrorCode.PROTOCOL_VIOLATION,
                    "the server answered request %d, which is not open".formatted(number)));
        } else {
            CompletableFuture<byte[]> reply = requests.close((int) number);
            if (reply != null && kind == Kind.REPLY) {
                reply.complete(content);
            } else if (reply != null) {
                reply.completeExceptionally(
                        new RequestException(Faults.printable(new String(content, StandardCharsets.UTF_8))));
            }
        }
    }

    @Override
    protected void opened() {
        inService.complete(null);
        super.opened();
    }

    /** A server that takes tags never closes first: it asks the client to leave. */
    @Override
    protected boolean expectsDrain() {
        return terms().peerAcceptsTags();
    }

    @Override
    protected void drain() {
        drain("the connection is closing");
    }

    private void drain(String reason) {
        if (!retired.complete(null)) {
            return;
        }
        queue.refuse(reason, null);
        confirmWritten(cause -> {
            if (cause != null) {
                close(cause);
            } else {
                leaveWhenAnswered = true;
                leaveIfAnswered();
            }
        });
    }

    private void leaveIfAnswered() {
        if (leaveWhenAnswered && !requests.isAnyAwaited() && !hasEnded()) {
            leaveWhenAnswered = false;
            if (terms().peerAcceptsTags()) {
                writeNotice(Kind.LEAVING);
            }
            // The server sends its last pushes before it answers. If it closes instead, this side lost nothing.
            handler.confirm().addListener(unused -> close(null));
        }
    }

    @Override
    protected void lost(Throwable cause) {
        retired.complete(null);
        requests.awaited().forEach(reply -> reply.completeExceptionally(cause));
    }
}
