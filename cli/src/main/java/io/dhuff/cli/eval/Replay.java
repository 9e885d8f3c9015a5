package io.dhuff.cli.eval;

import static io.dhuff.cli.io.MessageReader.DEFAULT_MAX_MESSAGE_BYTES;

import io.dhuff.cli.io.MessageFiles;
import io.dhuff.cli.io.MessageReader;
import io.dhuff.cli.io.MessageWriter;
import io.dhuff.cli.io.ProgressBar;
import io.dhuff.cli.io.Split;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Counts the messages, and then gives them again. What cannot be read twice, such as a pipe, is kept on disk. */
public final class Replay implements Closeable {
    private final MessageFiles files;
    private @Nullable FileChannel spool;
    private long messages;

    public Replay(MessageFiles files, PrintStream err) throws IOException {
        this.files = files;
        try (MessageReader reader = files.open(DEFAULT_MAX_MESSAGE_BYTES);
                ProgressBar bar = new ProgressBar(err, "counting")) {
            OutputStream copy = OutputStream.nullOutputStream();
            if (reader.totalBytes() < 0) {
                spool = FileChannel.open(
                        Files.createTempFile("dhuff-eval", ".delimited"),
                        StandardOpenOption.READ,
                        StandardOpenOption.WRITE,
                        StandardOpenOption.DELETE_ON_CLOSE);
                copy = Channels.newOutputStream(spool);
            }
            MessageWriter writer = new MessageWriter(copy, Split.DELIMITED);
            for (byte[] message = reader.next(); message != null; message = reader.next()) {
                writer.write(message);
                messages++;
                bar.update(reader.bytesRead(), reader.totalBytes());
            }
            writer.flush();
        } catch (IOException e) {
            close();
            throw e;
        }
    }

    public long messages() {
        return messages;
    }

    /** Reads from the first message. */
    public MessageReader reader() throws IOException {
        return spool == null
                ? files.open(DEFAULT_MAX_MESSAGE_BYTES)
                : new MessageReader(
                        List.of("-"),
                        Split.DELIMITED,
                        Channels.newInputStream(spool.position(0)),
                        DEFAULT_MAX_MESSAGE_BYTES);
    }

    @Override
    public void close() throws IOException {
        if (spool != null) {
            spool.close();
        }
    }
}
