package io.dhuff.server;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.messaging.Kind;
import io.dhuff.internal.messaging.MessagingConnection;
import io.dhuff.internal.messaging.Notice;
import io.dhuff.internal.messaging.SendQueue;
import io.dhuff.netty.DhuffHandler;
import io.netty.channel.Channel;
import java.net.SocketAddress;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The server's end of a connection. It stops reading while it has too much to answer or to send. A client never does
 * the same, or the two could wait for each other for ever.
 */
final class ServerConnection extends MessagingConnection {
    private final DhuffServer.Builder settings;

    /** The requests that the handler has not answered yet, and their bytes. */
    private int requests;

    private long requestBytes;

    /** Null until the client names a route. */
    private @Nullable RoutedCalls routed;

    private boolean announcingRoutes;
    private boolean watching;
    private boolean clientIsGone;
    private boolean draining;
    private boolean clientIsLeaving;
    private boolean closeOnResume;

    ServerConnection(Channel channel, SocketAddress peer, DhuffHandler handler, DhuffServer.Builder settings) {
        super(channel, peer, handler, settings.listener, settings.maxBacklogBytes);
        this.settings = settings;
    }

    @Override
    protected boolean wantsInput() {
        boolean mayHearCancellations = routed != null && routed.isAnyOpen() && !routed.waiting.isFull();
        return clientIsGone || (!queue.isCongested() && (mayHearCancellations || (hasPlace() && !isAnyWaiting())));
    }

    private boolean hasPlace() {
        return requests < settings.maxConcurrentRequests && requestBytes < settings.maxBacklogBytes;
    }

    private boolean isAnyWaiting() {
        return routed != null && !routed.waiting.isEmpty();
    }

    @Override
    protected void take(Kind kind, long number, byte[] content) {
        if (kind == Kind.REPLY || kind == Kind.ERROR) {
            abort(new DhuffException(ErrorCode.PROTOCOL_VIOLATION, "the client sent a reply, but servers ask nothing"));
        } else if (kind == Kind.NOTICE && number == Notice.LEAVING) {
            finishPushes();
        } else if (clientIsGone || !channel.isActive()) {
            // Nobody would get an answer.
        } else if (kind == Kind.REQUEST) {
            takeOn(number, content, null, () -> settings.requestHandler.onRequest(this, content));
        } else {
            takeNotice(Notice.typeOf(number), Notice.argumentOf(number), content);
        }
    }

    private void takeNotice(int type, long argument, byte[] content) {
        if (type == Notice.ROUTE) {
            (routed != null ? routed : announceRoutes()).name(argument, content);
        } else if (routed == null) {
            // The other notices mean nothing before a route is named.
        } else if (type == Notice.CANCEL) {
            routed.cancel(argument);
        } else if (type >= Notice.FIRST_REQUEST) {
            RoutedCalls calls = routed;
            ServerCall call = new ServerCall(this);
            calls.open(argument, call);
            takeOn(argument, content, call, () -> calls.ask(type - Notice.FIRST_REQUEST, call, content));
        }
    }

    /** The client takes a confirmation that comes before the announcement to mean that there is none. */
    private RoutedCalls announceRoutes() {
        RoutedCalls calls = new RoutedCalls(settings.routes);
        routed = calls;
        announcingRoutes = true;
        updateConfirming();
        writeNotice(Notice.ROUTES_UNDERSTOOD).addListener(written -> {
            announcingRoutes = false;
            updateConfirming();
        });
        channel.flush();
        return calls;
    }

    @Override
    protected boolean holdsConfirmations() {
        return announcingRoutes;
    }

    /** {@code call} is null for a {@code byte[]} request. */
    private void takeOn(long number, byte[] request, @Nullable ServerCall call, Supplier<CompletionStage<?>> handling) {
        if (routed != null && (isAnyWaiting() || !hasPlace())) {
            routed.waiting.add(SendQueue.cost(request), () -> start(number, request.length, call, handling));
        } else {
            start(number, request.length, call, handling);
        }
    }

    private void start(long number, int size, @Nullable ServerCall call, Supplier<CompletionStage<?>> handling) {
        requests++;
        requestBytes += size;
        outcomeOf(handling).whenComplete((reply, cause) -> {
            Answer answer = call != null && call.isCancelled()
                    ? Answer.CANCELLED
                    : Answer.of(reply, cause, call != null, remoteAddress());
            execute(() -> {
                requests--;
                requestBytes -= size;
                if (routed != null && call != null) {
                    routed.close(number, call);
                }
                answer(number, answer.within(peerMaxMessageBytes()));
                updateReading();
            });
        });
    }

    private static CompletionStage<?> outcomeOf(Supplier<CompletionStage<?>> handling) {
        try {
            CompletionStage<?> reply = handling.get();
            return reply != null ? reply : CompletableFuture.completedFuture(null);
        } catch (Throwable thrown) {
            return CompletableFuture.failedFuture(thrown);
        }
    }

    @Override
    protected void beforeReading() {
        if (routed != null && isAnyWaiting()) {
            WaitingRoom room = routed.waiting;
            room.admit(
                    () -> hasPlace() && !queue.isCongested() && pauses() == room.waiters(),
                    channel.eventLoop(),
                    () -> execute(this::updateReading));
        }
        if (!watching && (routed != null || !wantsInput()) && channel.pipeline().context(handler) != null) {
            watching = true;
            channel.pipeline().addFirst(new DepartureWatch(() -> execute(this::clientLeft)));
        }
    }

    /** Nobody can get an answer any more. What remains to be read is read for its one-way messages. */
    private void clientLeft() {
        clientIsGone = true;
        if (routed != null) {
            routed.cancelAll();
        }
        updateReading();
    }

    /** A one-way message must not overtake the requests that wait. */
    @Override
    protected void beforeMessage() {
        if (routed != null && isAnyWaiting()) {
            pauseUntil(routed.waiting.emptied());
        }
    }

    @Override
    protected void lost(Throwable cause) {
        if (routed != null) {
            routed.cancelAll();
        }
    }

    private void answer(long number, Answer answer) {
        if (clientIsLeaving || clientIsGone) {
            // It has all the answers that it wants, and this one could meet its closed socket.
            return;
        }
        if (!peerAcceptsTags()) {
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
        return draining && peerAcceptsTags();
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
            if (peerAcceptsTags()) {
                writeNotice(Notice.GOING_AWAY);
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
