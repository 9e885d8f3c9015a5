package io.dhuff.cli.io;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** While it is open, Ctrl-C asks a command to stop, and holds the exit back until it has said how far it got. */
public final class Interruption implements AutoCloseable {
    private static final Duration USUAL_WAIT = Duration.ofSeconds(5);

    private final CountDownLatch closed = new CountDownLatch(1);
    private final Thread hook;
    private volatile boolean happened;

    public Interruption(Runnable stop) {
        this(stop, USUAL_WAIT);
    }

    public Interruption(Runnable stop, Duration longestWait) {
        hook = new Thread(() -> onExit(stop, longestWait), "dhuff-interrupt");
        Runtime.getRuntime().addShutdownHook(hook);
    }

    public boolean happened() {
        return happened;
    }

    private void onExit(Runnable stop, Duration longestWait) {
        happened = true;
        stop.run();
        try {
            closed.await(longestWait.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        closed.countDown();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException e) {
            // The process is exiting, and the hook has just been released.
        }
    }
}
