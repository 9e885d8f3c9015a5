package io.dhuff.cli;

import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;

/** Standard input, output and error, as values, so that a test can run a command in its own process. */
public record Streams(InputStream in, OutputStream out, PrintStream err) {}
