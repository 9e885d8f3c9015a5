package io.dhuff.cli.perf.payload;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import io.dhuff.cli.io.MessageFiles;
import io.dhuff.cli.io.MessageReader;
import io.dhuff.cli.io.MessageWriter;
import io.dhuff.cli.io.Split;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.stream.IntStream;

/** The messages of a payload file, in memory. Packed, each follows its length as a varint; so they go to the server. */
public final class Corpus {
    public static final int MAX_PACKED_BYTES = 16 * 1024 * 1024;

    /** Their index costs 8 bytes each, however short they are. */
    private static final int MAX_MESSAGES = 1024 * 1024;

    private final PayloadSpec.FileId id;
    private final byte[] packed;

    /** The start and the end of each message, in turn. */
    private final int[] bounds;

    private Corpus(PayloadSpec.FileId id, byte[] packed) throws IOException {
        this.id = id;
        this.packed = packed;
        IntStream.Builder found = IntStream.builder();
        CodedInputStream input = CodedInputStream.newInstance(packed);
        long messageBytes = 0;
        for (int messages = 1; !input.isAtEnd(); messages++) {
            if (messages > MAX_MESSAGES) {
                throw new IOException("the payload has over " + MAX_MESSAGES + " messages");
            }
            int length = input.readRawVarint32();
            if (length < 0 || length > PayloadSpec.MAX_MESSAGE_BYTES) {
                throw new IOException("the payload has a message of %d bytes; the limit is %d"
                        .formatted(Integer.toUnsignedLong(length), PayloadSpec.MAX_MESSAGE_BYTES));
            }
            found.add(input.getTotalBytesRead());
            input.skipRawBytes(length);
            found.add(input.getTotalBytesRead());
            messageBytes += length;
        }
        if (messageBytes == 0) {
            throw new IOException(id.name() + ": has no bytes to send");
        }
        bounds = found.build().toArray();
    }

    /** Reads as much of a file as fits. A message over the length limit becomes several. */
    public static Corpus read(String file, MessageFiles messageFiles) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        MessageWriter writer = new MessageWriter(bytes, Split.DELIMITED);
        boolean cut = false;
        try (MessageReader reader = messageFiles.open(PayloadSpec.MAX_MESSAGE_BYTES)) {
            long size = 0;
            int messages = 0;
            for (byte[] piece = reader.nextPiece(); piece != null; piece = reader.nextPiece()) {
                size += CodedOutputStream.computeByteArraySizeNoTag(piece);
                messages++;
                cut = size > MAX_PACKED_BYTES || messages > MAX_MESSAGES;
                if (cut) {
                    break;
                }
                writer.write(piece);
            }
        }
        writer.flush();
        byte[] packed = bytes.toByteArray();
        if (packed.length == 0) {
            throw new IOException(file + ": has no bytes to send");
        }
        return new Corpus(new PayloadSpec.FileId(file, digest(packed), packed.length, cut), packed);
    }

    /** Checks what a client has sent against what it announced. */
    public static Corpus unpack(PayloadSpec.FileId id, byte[] packed) throws IOException {
        if (!digest(packed).equals(id.digest())) {
            throw new IOException("the payload does not match its digest");
        }
        return new Corpus(id, packed);
    }

    public PayloadSpec.FileId id() {
        return id;
    }

    public ByteBuffer packed() {
        return ByteBuffer.wrap(packed);
    }

    Payload open() {
        return new Payload() {
            private int index;

            @Override
            public ByteBuffer next() {
                ByteBuffer message = ByteBuffer.wrap(packed, bounds[index], bounds[index + 1] - bounds[index]);
                index = (index + 2) % bounds.length;
                return message;
            }
        };
    }

    private static String digest(byte[] bytes) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError(e);
        }
    }
}
