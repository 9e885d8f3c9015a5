package io.dhuff.cli.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.Set;

/**
 * A command's files of messages, and how to read them. {@link InputOptions} makes one that unpacks; the factories here
 * make ones that leave every byte as it is. The name {@code -} is standard input.
 */
public final class MessageFiles {
    private final List<InputFile> files;
    private final Reading reading;
    private final Warnings warnings;

    MessageFiles(List<InputFile> files, Reading reading, Warnings warnings) {
        this.files = files;
        this.reading = reading;
        this.warnings = warnings;
    }

    /** For a command that carries messages. It warns of a file that does not seem to hold them as {@code split} says. */
    public static MessageFiles toCarry(
            List<String> names, Split split, boolean splitWasGiven, InputStream standardInput, PrintStream err)
            throws IOException {
        Reading.Unpacking unpacking = split == Split.FILE ? Reading.Unpacking.NEVER : Reading.Unpacking.ONLY_WARN;
        Reading reading = new Reading(split, !splitWasGiven, unpacking, Set.of());
        return new MessageFiles(InputFile.all(names, standardInput), reading, new Warnings(err));
    }

    /** For files whose form is known. */
    public static MessageFiles plain(List<String> names, Split split, InputStream standardInput) throws IOException {
        return new MessageFiles(
                InputFile.all(names, standardInput),
                new Reading(split, false, Reading.Unpacking.NEVER, Set.of()),
                new Warnings(new PrintStream(OutputStream.nullOutputStream())));
    }

    /** The same files, each as one message. A capture still gives its payloads. */
    public MessageFiles whole() {
        return new MessageFiles(
                files, new Reading(Split.FILE, false, reading.unpacking(), reading.capturePorts()), warnings);
    }

    /** Reads from the first message. That can be done again, unless a file is a pipe. */
    public MessageReader open(int maxMessageBytes) {
        return new MessageReader(this, maxMessageBytes);
    }

    /** Every file, those in folders too. */
    public List<String> names() {
        return files.stream().map(file -> file.path().toString()).toList();
    }

    /** The size of all the files, or -1 if one is a pipe or standard input. */
    long totalBytes() {
        return files.stream().anyMatch(file -> file.bytes() < 0)
                ? -1
                : files.stream().mapToLong(InputFile::bytes).sum();
    }

    public Split split() {
        return reading.split();
    }

    public int count() {
        return files.size();
    }

    /** The bytes of one file, as they are. Closing the stream leaves standard input open. */
    public InputStream openBytes(int index) throws IOException {
        return files.get(index).open();
    }

    OpenFile openFile(int index, int maxMessageBytes) throws IOException {
        return new OpenFile(files.get(index), reading, warnings, maxMessageBytes);
    }
}
