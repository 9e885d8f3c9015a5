package io.dhuff.cli.io;

import java.io.BufferedOutputStream;
import java.io.Flushable;
import java.io.IOException;
import java.io.OutputStream;

/** Writes messages as {@link MessageReader} reads them. Buffered, and not for several threads at once. */
public final class MessageWriter implements Flushable {
    private final OutputStream out;
    private final Split split;

    public MessageWriter(OutputStream out, Split split) {
        this.out = new BufferedOutputStream(out, 1 << 16);
        this.split = split.written();
    }

    public void write(byte[] message) throws IOException {
        write(message, 0, message.length);
    }

    /** A message is never altered, so one that holds 0x0A reads back as several lines. */
    public void write(byte[] bytes, int offset, int length) throws IOException {
        if (split == Split.DELIMITED) {
            int rest = length;
            for (; rest >= 0x80; rest >>>= 7) {
                out.write(rest | 0x80);
            }
            out.write(rest);
        }
        out.write(bytes, offset, length);
        if (split == Split.LINES || split == Split.CR) {
            out.write(split == Split.CR ? '\r' : '\n');
        }
    }

    @Override
    public void flush() throws IOException {
        out.flush();
    }
}
