package io.dhuff.netty;

import io.dhuff.internal.protocol.Assembler;
import io.dhuff.internal.protocol.Session;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;

/**
 * Delivers messages at the application's pace, and reads the channel no more than is needed.
 *
 * <p>Any callback may call back in. There is only ever one delivery loop: an inner call leaves a note for it.
 */
final class Inbound {
    private final Connection connection;
    private final ChannelHandlerContext ctx;
    private final Session session;

    private boolean delivering;

    /** The application has called read() with autoRead off, and has had no message since. */
    private boolean demand;

    /**
     * A message was delivered since the last channelReadComplete. A new demand waits for that event, as it would on a
     * socket: a decoder above asks for more only after a round in which it produced nothing.
     */
    private boolean roundOpen;

    /** We have called read() with autoRead off, and it has not completed. */
    private boolean readPending;

    Inbound(Connection connection) {
        this.connection = connection;
        ctx = connection.ctx;
        session = connection.session;
    }

    void receive(ByteBuf bytes) {
        connection.start();
        if (connection.isClosed()) {
            bytes.release();
            return;
        }
        try {
            session.receive(bytes, connection.nowNanos());
        } catch (RuntimeException | Error failure) {
            connection.fail(failure);
        }
        if (!delivering) {
            delivering = true;
            try {
                deliver(false);
            } finally {
                delivering = false;
            }
            if (session.needsFlush()) {
                connection.drive();
            }
        }
    }

    void readComplete() {
        readPending = false;
        if (!delivering) {
            deliverAndComplete(true, false);
        }
    }

    void read() {
        if (connection.isClosed()) {
            ctx.read();
            return;
        }
        if (!demand) {
            session.restartSilence(connection.nowNanos());
        }
        boolean autoRead = autoRead();
        demand = !autoRead;
        // If the delivery below turns autoRead off again, that cancels a read of ours that was still pending.
        readPending &= !autoRead;
        if (!delivering && session.inbox().isReady()) {
            deliverAndComplete(false, false);
        }
        if (autoRead && autoRead()) {
            ctx.read();
        } else {
            readIfNeeded();
        }
    }

    /** Delivers all that has arrived, wanted or not. Returns false if called from inside a delivery. */
    boolean deliverRest() {
        if (delivering) {
            return false;
        }
        deliverAndComplete(false, true);
        return true;
    }

    /** With autoRead off, reads for the application's demand, and for the protocol's own needs. */
    void readIfNeeded() {
        if (!readPending
                && !delivering
                && !autoRead()
                && connection.isStarted()
                && (isListening() || connection.wire.isSelfDriven())) {
            readPending = true;
            ctx.read();
        }
    }

    boolean isListening() {
        return !session.inbox().isReady() && (demand || autoRead() || session.awaitsPeer());
    }

    private void deliverAndComplete(boolean channelCompleted, boolean all) {
        delivering = true;
        try {
            // A loop, not recursion: an application may ask for each next message from channelReadComplete.
            for (boolean complete = deliver(all) || channelCompleted; complete; complete = deliver(all)) {
                roundOpen = false;
                ctx.fireChannelReadComplete();
                session.delivered();
            }
        } finally {
            delivering = false;
        }
        connection.drive();
    }

    /** Returns whether it delivered anything. */
    private boolean deliver(boolean all) {
        Assembler inbox = session.inbox();
        boolean delivered = false;
        while (inbox.isReady() || readFrame()) {
            if (!inbox.isReady()) {
                connection.runSteps();
            } else if (all || autoRead() || (demand && !roundOpen)) {
                demand = false;
                delivered = true;
                roundOpen = true;
                ctx.fireChannelRead(inbox.isTagged() ? new TaggedMessage(inbox.tag(), inbox.take()) : inbox.take());
            } else {
                break;
            }
        }
        return delivered;
    }

    private boolean readFrame() {
        try {
            return session.readFrame();
        } catch (RuntimeException | Error failure) {
            connection.fail(failure);
            return false;
        }
    }

    private boolean autoRead() {
        return ctx.channel().config().isAutoRead();
    }
}
