package io.dhuff.netty;

import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.ChannelInputShutdownReadComplete;
import io.netty.channel.socket.ChannelOutputShutdownEvent;
import io.netty.channel.socket.ChannelOutputShutdownException;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a socket open while messages wait to be delivered. By default Netty closes a socket when its peer goes, and tears
 * down the pipeline, after which no pause can hold. So for that time this borrows two options, to allow half-closure and
 * not to close on a failed write, and hides their effects from the application.
 */
final class ChannelHold {
    private final ChannelHandlerContext ctx;
    private boolean borrowedHalfClosure;
    private boolean borrowedAutoClose;

    /** A write failed, and Netty shut the output where it would have closed the channel. */
    private boolean outputBroke;

    // What has become of the input's end.
    private @Nullable Object tlsEnd;
    private boolean inputEnded;
    private boolean closesAtEnd;
    private boolean readCompleteWaits;
    private boolean delivered;

    ChannelHold(ChannelHandlerContext ctx) {
        this.ctx = ctx;
    }

    boolean isSocket() {
        return ctx.channel().config().getOption(ChannelOption.ALLOW_HALF_CLOSURE) != null;
    }

    void holdOpen() {
        if (isSocket()) {
            ChannelConfig config = ctx.channel().config();
            borrowedHalfClosure = !config.getOption(ChannelOption.ALLOW_HALF_CLOSURE);
            borrowedAutoClose = config.isAutoClose();
            config.setAutoClose(false).setOption(ChannelOption.ALLOW_HALF_CLOSURE, true);
        }
    }

    void letGo() {
        if (borrowedHalfClosure) {
            ctx.channel().config().setOption(ChannelOption.ALLOW_HALF_CLOSURE, false);
        }
        if (borrowedAutoClose) {
            ctx.channel().config().setAutoClose(true);
        }
        borrowedHalfClosure = false;
        borrowedAutoClose = false;
    }

    /**
     * Turning autoRead off makes a channel stop reading. Turning it on again only calls read(), which the session passes
     * on when it has caught up. So the setting stays the application's own.
     */
    void stopReading() {
        ChannelConfig config = ctx.channel().config();
        config.setAutoRead(false).setAutoRead(true);
    }

    /** Whether a user event tells of the end of the input. It must then wait for {@link #passOnEndOfInput}. */
    boolean keepsBack(Object event) {
        if (TlsBelow.isEndOfInput(event) && !delivered) {
            tlsEnd = event;
            return true;
        }
        if (event instanceof ChannelInputShutdownEvent && !inputEnded) {
            inputEnded = true;
            closesAtEnd = borrowedHalfClosure;
            return true;
        }
        boolean waits = event instanceof ChannelInputShutdownReadComplete && inputEnded && !delivered;
        readCompleteWaits |= waits;
        return waits;
    }

    /** Whether all input has been delivered. After TLS has ended it, the socket's own end is still to come. */
    boolean isInputDelivered() {
        return delivered;
    }

    /** Does what Netty would have done when the input ended. */
    void passOnEndOfInput() {
        delivered = true;
        Object kept = tlsEnd;
        tlsEnd = null;
        if (kept != null) {
            ctx.fireUserEventTriggered(kept);
        }
        if (closesAtEnd) {
            ctx.close();
        } else if (inputEnded) {
            ctx.fireUserEventTriggered(ChannelInputShutdownEvent.INSTANCE);
            if (readCompleteWaits) {
                ctx.fireUserEventTriggered(ChannelInputShutdownReadComplete.INSTANCE);
            }
        }
    }

    /** Whether a write failed because the output alone is shut, as the application wished. */
    boolean endsOnlyOutput(Throwable failure) {
        return failure instanceof ChannelOutputShutdownException
                ? failure.getCause() == null || !borrowedAutoClose
                : TlsBelow.isEndOfOutput(failure);
    }

    /** A write's failure, as it would have been with no option borrowed. */
    Throwable explain(Throwable failure) {
        Throwable cause = failure.getCause();
        if (borrowedAutoClose && failure instanceof ChannelOutputShutdownException && cause != null) {
            outputBroke = true;
            return cause;
        }
        return failure;
    }

    /** Whether a write has failed, and left the socket open to be read to its end. */
    boolean hasOutputBroken() {
        return outputBroke;
    }

    /** Whether a user event would not have come with no option borrowed. */
    boolean hides(Object event) {
        return outputBroke && event instanceof ChannelOutputShutdownEvent;
    }
}
