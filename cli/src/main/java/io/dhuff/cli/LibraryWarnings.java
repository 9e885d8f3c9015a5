package io.dhuff.cli;

import io.dhuff.netty.DhuffContext;
import io.netty.util.internal.logging.InternalLoggerFactory;
import io.netty.util.internal.logging.JdkLoggerFactory;
import java.io.PrintStream;
import java.util.Map;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogManager;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** Shows what the libraries log as the command's own warnings: one line each, in terms of its options. */
final class LibraryWarnings extends Handler {
    private static final String ADVICE = DhuffContext.class.getName();

    /** The commands say for themselves whether history is in use. */
    private static final String HISTORY_REFUSALS = ADVICE + ".historyRefused";

    private static final Map<String, String> OPTIONS = Map.of(
            "set shareCodebook(true)", "drop --no-share-codebook",
            "set acceptCodebooks(true)", "drop --no-accept-codebooks");

    private final PrintStream err;
    private final boolean withAdvice;

    /** {@code withAdvice} lets through the advice on codebooks, for a command whose output does not already show it. */
    LibraryWarnings(PrintStream err, boolean withAdvice) {
        this.err = err;
        this.withAdvice = withAdvice;
    }

    /** Takes over the logging of the whole process. */
    void install() {
        InternalLoggerFactory.setDefaultFactory(JdkLoggerFactory.INSTANCE);
        LogManager.getLogManager().reset();
        Logger root = Logger.getLogger("");
        root.setLevel(Level.WARNING);
        root.addHandler(this);
    }

    @Override
    public void publish(LogRecord entry) {
        if (HISTORY_REFUSALS.equals(entry.getLoggerName()) || (!withAdvice && ADVICE.equals(entry.getLoggerName()))) {
            return;
        }
        String text = entry.getMessage() + (entry.getThrown() == null ? "" : ": " + Main.describe(entry.getThrown()));
        for (Map.Entry<String, String> option : OPTIONS.entrySet()) {
            text = text.replace(option.getKey(), option.getValue());
        }
        err.println("dhuff: warning: " + text.replaceAll("\\s*\\R\\s*", " "));
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
}
