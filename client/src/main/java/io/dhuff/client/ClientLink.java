package io.dhuff.client;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.messaging.Kind;
import io.dhuff.internal.messaging.Link;
import io.dhuff.internal.messaging.SendQueue;
import io.dhuff.internal.protocol.Faults;
import io.dhuff.messaging.RequestException;
import io.dhuff.netty.DhuffHandler;
import io.dhuff.netty.TaggedMessage;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.util.concurrent.Future;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** The client's end of a connection: it matches replies to requests, and is the one to close after a drain. */
final class ClientLink extends Link {
    private final Dialer dialer;

    /** The requests that somebody still waits for. */
    private final Map<Integer, CompletableFuture<byte[]>> calls = new HashMap<>();

    /**
     * The numbers that the server still owes an answer. The least free one is used, since it makes the shortest tag.
     * One that timed out stays taken, or its late reply would pass for another's.
     */
    private final BitSet numbersTaken = new BitSet();

    private boolean draining;
    private boolean closeWhenAnswered;

    ClientLink(Channel channel, SocketAddress peer, DhuffHandler handler, DhuffClient.Builder settings, Dialer dialer) {
        super(channel, peer, handler, settings.listener, settings.maxBacklogBytes);
        this.dialer = dialer;
    }

    CompletableFuture<byte[]> request(byte[] request, long timeoutNanos) {
        byte[] copy = request.clone();
        if (!terms().peerAcceptsTags()) {
            return CompletableFuture.failedFuture(new RequestException(
                    "this server takes no requests: it is in stream mode, or is a bare DhuffHandler"));
        }
        long costBytes = SendQueue.cost(copy);
        CompletableFuture<byte[]> reply = new CompletableFuture<>();
        submit(costBytes, reply, () -> {
            int number = begin(reply, timeoutNanos);
            write(new TaggedMessage(Kind.REQUEST.tag(number), Unpooled.wrappedBuffer(copy)), costBytes, cause -> {
                if (cause != null) {
                    numbersTaken.clear(number);
                    calls.remove(number, reply);
                    reply.completeExceptionally(cause);
                }
            });
        });
        return reply;
    }

    private int begin(CompletableFuture<byte[]> reply, long timeoutNanos) {
        int number = numbersTaken.nextClearBit(0);
        numbersTaken.set(number);
        calls.put(number, reply);
        Future<?> timer = channel.eventLoop()
                .schedule(
                        () -> reply.completeExceptionally(
                                new TimeoutException("no reply came within %d ms".formatted(timeoutNanos / 1_000_000))),
                        timeoutNanos,
                        TimeUnit.NANOSECONDS);
        // The caller may cancel it, on any thread.
        reply.whenComplete((unused, cause) -> execute(() -> {
            timer.cancel(false);
            calls.remove(number, reply);
            closeIfAnswered();
        }));
        return number;
    }

    @Override
    protected void receiveTagged(Kind kind, long number, byte[] content) {
        if (kind == Kind.NOTICE) {
            if (number == Kind.GOING_AWAY) {
                drain("the server is shutting down");
            }
        } else if (kind == Kind.REQUEST) {
            abort(new DhuffException(ErrorCode.PROTOCOL_VIOLATION, "the server sent a request, but clients take none"));
        } else if (number >= numbersTaken.length() || !numbersTaken.get((int) number)) {
            abort(new DhuffException(
                    ErrorCode.PROTOCOL_VIOLATION,
                    "the server answered request %d, which is not open".formatted(number)));
        } else {
            numbersTaken.clear((int) number);
            CompletableFuture<byte[]> reply = calls.remove((int) number);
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
        dialer.opened(this);
    }

    @Override
    protected void drain() {
        drain("the connection is closing");
    }

    private void drain(String reason) {
        if (draining) {
            return;
        }
        draining = true;
        dialer.lost(this);
        queue.refuse(reason, null);
        confirmWritten(cause -> {
            if (cause != null) {
                close(cause);
            } else {
                closeWhenAnswered = true;
                closeIfAnswered();
            }
        });
    }

    private void closeIfAnswered() {
        if (closeWhenAnswered && calls.isEmpty()) {
            closeWhenAnswered = false;
            if (terms().peerAcceptsTags()) {
                writeNotice(Kind.LEAVING);
            }
            // The server sends its last pushes before it answers. If it closes instead, this side lost nothing.
            handler.confirm().addListener(unused -> close(null));
        }
    }

    void connect(InetSocketAddress address) {
        if (address.isUnresolved()) {
            close(new UnknownHostException("unknown host " + address.getHostString()));
        } else if (channel.isOpen()) {
            channel.connect(address).addListener(connected -> {
                if (!connected.isSuccess()) {
                    close(connected.cause());
                }
            });
        }
    }

    @Override
    protected void ended(Throwable cause) {
        closeWhenAnswered = false;
        dialer.lost(this);
        List.copyOf(calls.values()).forEach(reply -> reply.completeExceptionally(cause));
    }
}
