package io.dhuff.client;

import com.google.protobuf.MessageLite;
import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.messaging.Kind;
import io.dhuff.internal.messaging.MessagingConnection;
import io.dhuff.internal.messaging.MessagingSettings;
import io.dhuff.internal.messaging.Notice;
import io.dhuff.internal.messaging.SendQueue;
import io.dhuff.messaging.RequestException;
import io.dhuff.messaging.RequestException.Status;
import io.dhuff.messaging.Route;
import io.dhuff.netty.DhuffHandler;
import io.dhuff.netty.TaggedMessage;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.util.concurrent.Future;
import java.net.SocketAddress;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** The client's end of a connection: it matches replies to requests, and is the one to close after a drain. */
final class ClientConnection extends MessagingConnection {
    /** Completes when the handshake has succeeded, just before the listener hears of it. */
    final CompletableFuture<Void> inService = new CompletableFuture<>();

    /** Completes just before the connection starts to refuse messages, as it drains or ends. */
    final CompletableFuture<Void> retired = new CompletableFuture<>();

    private final OpenRequests requests = new OpenRequests();
    private final long requestTimeoutNanos;
    private @Nullable NamedRoutes routes;
    private boolean leaveWhenAnswered;

    ClientConnection(Channel channel, SocketAddress peer, DhuffHandler handler, DhuffClient.Builder settings) {
        super(channel, peer, handler, settings.listener, settings.maxBacklogBytes);
        requestTimeoutNanos = settings.requestTimeoutNanos;
    }

    @Override
    public CompletableFuture<byte[]> request(byte[] request) {
        return ask(null, request.clone(), reply -> reply, requestTimeoutNanos);
    }

    @Override
    public CompletableFuture<byte[]> request(byte[] request, Duration timeout) {
        return ask(null, request.clone(), reply -> reply, MessagingSettings.positiveNanos(timeout, "timeout"));
    }

    @Override
    public <Q extends MessageLite, R extends MessageLite> CompletableFuture<R> request(Route<Q, R> route, Q request) {
        return ask(route.name(), request.toByteArray(), route.replyParser()::parseFrom, requestTimeoutNanos);
    }

    @Override
    public <Q extends MessageLite, R extends MessageLite> CompletableFuture<R> request(
            Route<Q, R> route, Q request, Duration timeout) {
        long timeoutNanos = MessagingSettings.positiveNanos(timeout, "timeout");
        return ask(route.name(), request.toByteArray(), route.replyParser()::parseFrom, timeoutNanos);
    }

    private <R> CompletableFuture<R> ask(
            @Nullable String route, byte[] content, PendingRequest.Reader<R> reader, long timeoutNanos) {
        PendingRequest<R> request = new PendingRequest<>(newFuture(), route, reader);
        Throwable refusal = peerAcceptsTags()
                ? queue.offer(SendQueue.cost(content), () -> writeRequest(request, content, timeoutNanos))
                : new RequestException(
                        Status.UNIMPLEMENTED,
                        "this server takes no requests: it is in stream mode, or is a bare DhuffHandler");
        if (refusal != null) {
            request.fail(refusal);
        }
        return request.reply();
    }

    private void writeRequest(PendingRequest<?> request, byte[] content, long timeoutNanos) {
        String route = request.route();
        RequestException refusal = route == null ? null : routes().refusal(route);
        if (refusal != null) {
            queue.release(SendQueue.cost(content));
            request.fail(refusal);
            return;
        }
        int number = requests.open(request);
        long tag = route == null
                ? Kind.REQUEST.tag(number)
                : Kind.NOTICE.tag(Notice.number(Notice.FIRST_REQUEST + indexOf(route), number));
        write(new TaggedMessage(tag, Unpooled.wrappedBuffer(content)), SendQueue.cost(content), cause -> {
            if (cause != null) {
                requests.close(number);
                request.fail(cause);
            }
        });
        Runnable giveUp = () ->
                request.fail(new TimeoutException("no reply came within %d ms".formatted(timeoutNanos / 1_000_000)));
        Future<?> timer = channel.eventLoop().schedule(giveUp, timeoutNanos, TimeUnit.NANOSECONDS);
        // The caller may cancel it, on any thread.
        request.reply()
                .whenComplete((unused, cause) -> execute(() -> {
                    timer.cancel(false);
                    if (requests.abandon(number, request) && request.isRouted() && !hasEnded()) {
                        // Not through the queue, where it could fall behind the next request to get this number.
                        writeNotice(Notice.CANCEL, number, new byte[0]);
                        channel.flush();
                    }
                    leaveIfAnswered();
                }));
    }

    private NamedRoutes routes() {
        if (routes == null) {
            routes = new NamedRoutes();
        }
        return routes;
    }

    /** Names the route to the server, if it is new on this connection. */
    private int indexOf(String route) {
        boolean named = routes().has(route);
        int index = routes().indexOf(route);
        if (!named) {
            writeNotice(Notice.ROUTE, index, route.getBytes(StandardCharsets.UTF_8));
        }
        if (!named && index == 0) {
            handler.confirm().addListener(confirmed -> {
                if (confirmed.isSuccess()) {
                    failRoutesIfIgnored();
                }
            });
        }
        return index;
    }

    /** A server from before routes ignores their requests, which would otherwise wait for their timeouts. */
    private void failRoutesIfIgnored() {
        routes().serverHasRead();
        for (PendingRequest<?> request : requests.awaited()) {
            String route = request.route();
            RequestException refusal = route == null ? null : routes().refusal(route);
            if (refusal != null) {
                request.fail(refusal);
            }
        }
    }

    @Override
    protected void take(Kind kind, long number, byte[] content) {
        if (kind == Kind.NOTICE) {
            if (number == Notice.GOING_AWAY) {
                drain("the server is shutting down");
            } else if (number == Notice.ROUTES_UNDERSTOOD) {
                routes().serverUnderstood();
            }
        } else if (kind == Kind.REQUEST) {
            abort(new DhuffException(ErrorCode.PROTOCOL_VIOLATION, "the server sent a request, but clients take none"));
        } else if (!requests.isOpen(number)) {
            abort(new DhuffException(
                    ErrorCode.PROTOCOL_VIOLATION,
                    "the server answered request %d, which is not open".formatted(number)));
        } else {
            PendingRequest<?> request = requests.close((int) number);
            if (request != null) {
                request.answer(kind, content);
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
        return peerAcceptsTags();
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
            if (peerAcceptsTags()) {
                writeNotice(Notice.LEAVING);
            }
            // The server sends its last pushes before it answers. If it closes instead, this side lost nothing.
            handler.confirm().addListener(unused -> close(null));
        }
    }

    @Override
    protected void lost(Throwable cause) {
        retired.complete(null);
        requests.awaited().forEach(request -> request.fail(cause));
    }
}
