package io.dhuff.cli.io;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.LongSupplier;

/** One line of progress, redrawn in place and erased at the end. It draws only when standard error is a terminal. */
public final class ProgressBar implements AutoCloseable {
    private static final int WIDTH = 30;
    private static final long REDRAW_NANOS = 100_000_000;

    private final PrintStream err;
    private final String label;
    private final boolean visible;
    private final LongSupplier nanoClock;
    private long drawnNanos;
    private int drawnColumns;

    @SuppressWarnings("ReferenceEquality") // Only the process's own stream can be a terminal.
    public ProgressBar(PrintStream err, String label) {
        this(err, label, err == System.err && standardErrorIsTerminal(), System::nanoTime);
    }

    ProgressBar(PrintStream err, String label, boolean visible, LongSupplier nanoClock) {
        this.err = err;
        this.label = label;
        this.visible = visible;
        this.nanoClock = nanoClock;
        drawnNanos = nanoClock.getAsLong();
    }

    /** Cheap enough to call for every message. A total below zero is unknown: {@code done} then shows as megabytes. */
    public void update(long done, long total) {
        if (!visible || nanoClock.getAsLong() - drawnNanos < REDRAW_NANOS) {
            return;
        }
        drawnNanos = nanoClock.getAsLong();
        if (total < 0) {
            draw(String.format(Locale.ROOT, "%s %.1f MB", label, done / 1e6));
        } else {
            double share = total == 0 ? 1 : Math.min(1, (double) done / total);
            int filled = (int) (share * WIDTH);
            String bar = "#".repeat(filled) + "-".repeat(WIDTH - filled);
            draw(String.format(Locale.ROOT, "%s [%s] %3d%%", label, bar, (int) (100 * share)));
        }
    }

    /** Erases the line, so that other output can follow. A later update draws it again. */
    @Override
    public void close() {
        if (drawnColumns > 0) {
            draw("");
        }
    }

    private void draw(String line) {
        err.print("\r" + line + " ".repeat(Math.max(0, drawnColumns - line.length())) + (line.isEmpty() ? "\r" : ""));
        err.flush();
        drawnColumns = line.length();
    }

    /** Java can only ask about standard input and output, so that is the guess where there is no /proc. */
    @SuppressWarnings("SystemConsoleNull") // Console.isTerminal is not in Java 17.
    private static boolean standardErrorIsTerminal() {
        try {
            String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
            return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
        } catch (IOException | UnsupportedOperationException e) {
            int java = Runtime.version().feature();
            return System.console() != null && (java < 22 || java > 24); // 22 to 24 give a console even to a pipe.
        }
    }
}
