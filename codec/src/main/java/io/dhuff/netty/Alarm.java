package io.dhuff.netty;

import io.dhuff.internal.clock.LoopClock;
import io.dhuff.internal.session.Input;
import io.dhuff.internal.session.Session;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A connection's clock and its one timer. It may ring early, so a deadline that keeps moving away costs nothing. */
final class Alarm {
    private final ChannelHandlerContext ctx;
    private final Consumer<Input> listener;

    private LoopClock clock;

    /** The time that had passed on earlier event loops. */
    private long earlierNanos;

    private @Nullable Future<?> timer;
    private long timerNanos = Session.NEVER;

    /** The session has been told that no timer can be had. */
    private boolean lost;

    Alarm(ChannelHandlerContext ctx, Consumer<Input> listener) {
        this.ctx = ctx;
        this.listener = listener;
        clock = new LoopClock(ctx.executor());
    }

    long nowNanos() {
        return earlierNanos + clock.nanos();
    }

    /** Drops the timer, and takes the clock of the event loop that the channel has now, if it has one. */
    void followChannel() {
        cancel();
        if (ctx.channel().isRegistered()) {
            earlierNanos = nowNanos();
            clock = new LoopClock(ctx.executor());
        }
    }

    /** Returns null, or what to tell the session at once in place of a timer. */
    @Nullable
    Input set(long deadlineNanos) {
        if (deadlineNanos == Session.NEXT_TURN && ctx.channel() instanceof EmbeddedChannel) {
            // It has no neighbours to make way for, and its user expects each call to do all that it can.
            return Input.News.ALARM;
        }
        if (deadlineNanos == Session.NEVER || !ctx.channel().isRegistered()) {
            cancel();
        } else if (deadlineNanos < timerNanos && !schedule(deadlineNanos)) {
            lost = !lost;
            return lost ? Input.News.ALARM_LOST : null;
        }
        lost = false;
        return null;
    }

    /** Unlike a plain task, a timer with no delay lets the event loop serve its channels first. */
    private boolean schedule(long deadlineNanos) {
        cancel();
        try {
            timer = ctx.executor().schedule(this::ring, deadlineNanos - nowNanos(), TimeUnit.NANOSECONDS);
        } catch (RejectedExecutionException shutDown) {
            return false;
        }
        timerNanos = deadlineNanos;
        // An executor that shuts down cancels its timers, and would cancel one that was set meanwhile.
        timer.addListener(ended -> {
            if (ended == timer) {
                timer = null;
                timerNanos = Session.NEXT_TURN;
                listener.accept(Input.News.ALARM_LOST);
                timerNanos = Session.NEVER;
            }
        });
        return true;
    }

    private void cancel() {
        Future<?> cancelled = timer;
        timer = null;
        timerNanos = Session.NEVER;
        if (cancelled != null) {
            cancelled.cancel(false);
        }
    }

    private void ring() {
        timer = null;
        timerNanos = Session.NEVER;
        listener.accept(Input.News.ALARM);
    }
}
