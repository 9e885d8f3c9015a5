package io.dhuff.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;

/** One finished command, with what it printed. */
public final class Run {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();
    private final int status;

    private Run(byte[] input, String... args) {
        status = Main.run(new Streams(new ByteArrayInputStream(input), out, new PrintStream(err, true, UTF_8)), args);
    }

    public static Run dhuff(String... args) {
        return new Run(new byte[0], args);
    }

    public static Run dhuffWithInput(byte[] input, String... args) {
        return new Run(input, args);
    }

    public int status() {
        return status;
    }

    public byte[] outBytes() {
        return out.toByteArray();
    }

    public String out() {
        return out.toString(UTF_8);
    }

    public String err() {
        return err.toString(UTF_8);
    }
}
