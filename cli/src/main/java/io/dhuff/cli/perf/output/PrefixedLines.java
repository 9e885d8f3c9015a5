package io.dhuff.cli.perf.output;

import java.io.IOException;
import java.io.Writer;
import java.util.function.Supplier;

/** Starts each line with a prefix, which is asked for as the line begins. */
public final class PrefixedLines extends Writer {
    private final Writer out;
    private final Supplier<String> prefix;
    private boolean inLine;

    public PrefixedLines(Writer out, Supplier<String> prefix) {
        this.out = out;
        this.prefix = prefix;
    }

    @Override
    public void write(char[] text, int offset, int length) throws IOException {
        for (int i = offset; i < offset + length; i++) {
            if (!inLine) {
                out.write(prefix.get());
            }
            out.write(text[i]);
            inLine = text[i] != '\n';
        }
    }

    @Override
    public void flush() throws IOException {
        out.flush();
    }

    @Override
    public void close() throws IOException {
        out.close();
    }
}
