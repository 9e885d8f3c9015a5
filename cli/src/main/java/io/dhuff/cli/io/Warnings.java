package io.dhuff.cli.io;

import java.io.PrintStream;
import java.util.HashSet;
import java.util.Set;

/** Prints each warning once, though a file be read twice, and only a few, though a folder hold thousands. */
final class Warnings {
    private static final int MAX_WARNINGS = 10;

    private final PrintStream err;
    private final Set<String> given = new HashSet<>();

    Warnings(PrintStream err) {
        this.err = err;
    }

    void add(InputFile file, String text) {
        String warning = file.name() + " " + text;
        if (given.size() <= MAX_WARNINGS && given.add(warning)) {
            err.println("dhuff: warning: " + (given.size() <= MAX_WARNINGS ? warning : "there are more of these"));
        }
    }
}
