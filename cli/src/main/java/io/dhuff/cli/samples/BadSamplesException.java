package io.dhuff.cli.samples;

import java.io.IOException;

/** A file that cannot be read as samples. The message names the file and the cause. */
public final class BadSamplesException extends IOException {
    private static final long serialVersionUID = 1;

    BadSamplesException(Object file, String cause) {
        super(file + ": " + cause);
    }
}
