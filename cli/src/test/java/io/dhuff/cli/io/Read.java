package io.dhuff.cli.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;

/** What {@code eval}'s reader makes of some input. Messages are in ISO 8859-1, and the error is empty if none came. */
public record Read(List<String> messages, String warnings, String error) {
    public static InputOptions options(String... arguments) {
        InputOptions options = new InputOptions();
        new CommandLine(options).setCaseInsensitiveEnumValuesAllowed(true).parseArgs(arguments);
        return options;
    }

    public static Read of(String content, String... arguments) {
        return of(content.getBytes(ISO_8859_1), options(arguments));
    }

    /** From a pipe that gives a few bytes at a time, and never has more waiting. */
    public static Read of(byte[] content, InputOptions options) {
        InputStream pipe = new ByteArrayInputStream(content) {
            @Override
            public synchronized int read(byte[] bytes, int offset, int length) {
                return super.read(bytes, offset, Math.min(length, 7));
            }

            @Override
            public synchronized int available() {
                return 0;
            }
        };
        return of("-", pipe, options);
    }

    static Read of(String name, InputStream in, InputOptions options) {
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        List<String> messages = new ArrayList<>();
        String error = "";
        try (MessageReader reader = options.files(List.of(name), in, new PrintStream(err, true, UTF_8))
                .open(MessageReader.DEFAULT_MAX_MESSAGE_BYTES)) {
            for (byte[] message = reader.next(); message != null; message = reader.next()) {
                messages.add(new String(message, ISO_8859_1));
            }
        } catch (IOException e) {
            error = e.getMessage();
        }
        return new Read(messages, err.toString(UTF_8), error);
    }

    /** These messages, with no warning and no error. */
    public static Read cleanly(String... messages) {
        return new Read(List.of(messages), "", "");
    }
}
