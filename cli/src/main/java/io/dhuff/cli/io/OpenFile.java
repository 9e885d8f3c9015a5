package io.dhuff.cli.io;

import io.dhuff.cli.io.Reading.Unpacking;
import io.dhuff.cli.io.capture.Payloads;
import io.dhuff.cli.io.format.Container;
import io.dhuff.cli.io.format.Decompressor;
import io.dhuff.cli.io.format.Head;
import io.dhuff.cli.io.format.JsonLines;
import io.dhuff.cli.io.format.LikelyForm;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.io.input.BoundedInputStream;
import org.jspecify.annotations.Nullable;

/**
 * One file, with the chain of streams that its content calls for.
 *
 * <pre>
 * file -> [Decompressor] -> [Payloads | JsonLines] -> Splitter
 * </pre>
 */
final class OpenFile implements Closeable {
    /** Rotation may compress a log twice, but an archive can also be made to hold itself. */
    private static final int MAX_COMPRESSIONS = 4;

    private final InputFile file;
    private final Reading reading;
    private final Warnings warnings;
    private final BoundedInputStream counted;
    private final Splitter splitter;
    private BufferedInputStream content;
    private boolean converted;
    private @Nullable Payloads payloads;

    OpenFile(InputFile file, Reading reading, Warnings warnings, int maxMessageBytes) throws IOException {
        this.file = file;
        this.reading = reading;
        this.warnings = warnings;
        counted = BoundedInputStream.builder().setInputStream(file.open()).get();
        content = new BufferedInputStream(counted);
        try {
            InputStream messages = convert();
            Split split = payloads == null ? reading.split() : Split.DELIMITED;
            splitter = new Splitter(messages, file.name(), split, maxMessageBytes);
        } catch (IOException e) {
            content.close();
            throw new IOException(file.name() + ": " + e.getMessage(), e);
        }
    }

    Splitter splitter() {
        return splitter;
    }

    /** How far into the file the messages that have been returned reach; roughly, if it is converted. */
    long offset() {
        return converted ? counted.getCount() : splitter.offset();
    }

    private InputStream convert() throws IOException {
        boolean unpacks = reading.unpacking() == Unpacking.ALWAYS;
        Head head = unpacks ? decompress() : file.bytes() < 0 ? Head.ofArrived(content) : Head.of(content);
        Container container = Container.of(head).orElse(null);
        if (unpacks && container != null && container.isCapture()) {
            converted = true;
            payloads = new Payloads(container, content, reading.capturePorts());
            return payloads;
        }
        if (!reading.capturePorts().isEmpty()) {
            warnings.add(file, "is not a capture, so --capture-port does not filter it");
        }
        if (container != null && reading.unpacking() != Unpacking.NEVER) {
            warnings.add(file, stillPacked(container));
        } else if (container == null && reading.doubtsSplit()) {
            LikelyForm.advice(head).ifPresent(advice -> warnings.add(file, advice));
        }
        if (reading.split() == Split.JSON) {
            converted = true;
            return new JsonLines(content);
        }
        return content;
    }

    /** Returns the head of what is inside. */
    private Head decompress() throws IOException {
        for (int layers = 0; layers <= MAX_COMPRESSIONS; layers++) {
            Head head = Head.of(content);
            Container format = Container.of(head).orElse(null);
            if (format == null || !format.canDecompress()) {
                return head;
            }
            converted = true;
            content = new BufferedInputStream(new Decompressor(format, content));
        }
        throw new IOException("is compressed more than " + MAX_COMPRESSIONS + " times over");
    }

    private String stillPacked(Container container) {
        if (container.isCapture()) {
            return "is a %s capture, and is not unpacked; give --split file to keep it whole"
                    .formatted(container.label());
        }
        return "is %s, and is not unpacked; for its messages, pipe '%s' to -, or to keep it whole give %s"
                .formatted(
                        container.label(),
                        container.unpackCommand(),
                        reading.unpacking() == Unpacking.ALWAYS ? "--raw --split file" : "--split file");
    }

    @Override
    public void close() throws IOException {
        if (payloads != null) {
            payloads.warnings().forEach(warning -> warnings.add(file, warning));
        }
        content.close();
    }
}
