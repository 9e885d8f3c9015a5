package io.dhuff.internal.carrier;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.protocol.ArityList;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The bytes carrier: a preface, then frames back to back. It holds no buffer while it is idle. */
public final class BytesWire implements Wire {
    /** Starts a connection, before the version. Its first byte starts neither text nor a TLS record. */
    public static final int MAGIC = 0x89_44_48;

    public static final int MAGIC_BYTES = 3;

    private static final int VERSION = 1;

    /** The magic's three bytes, the highest first, and the version. */
    static final byte[] PREFACE = ByteBuffer.allocate(Integer.BYTES)
            .putInt(MAGIC << Byte.SIZE | VERSION)
            .array();

    private static final int TLS_HANDSHAKE_RECORD = 0x16;
    private static final int TLS_ALERT_RECORD = 0x15;

    /** Frames share a buffer until it has this much. */
    private static final int BATCH_BYTES = 16 << 10;

    private static final int MIN_BUFFER_BYTES = 256;

    /** Room for the longest header and a checksum. */
    private static final int FRAMING_BYTES = 32;

    private final ByteBufAllocator allocator;
    private final FrameWriter writer = new FrameWriter();
    private final FrameReader reader = new FrameReader();

    private @Nullable ByteBuf input;

    /** Whether the input is our own buffer. One from the channel may be shared, and is never written to. */
    private boolean ownsInput;

    private int prefaceBytesRead;

    private @Nullable ByteBuf output;
    private int nextOutputBytes = MIN_BUFFER_BYTES;
    private long framesWritten;
    private long framesTaken;

    public BytesWire(ByteBufAllocator allocator) {
        this.allocator = allocator;
    }

    public static byte magicByte(int index) {
        return PREFACE[index];
    }

    @Override
    public void agree(ArityList common, boolean checksums) {
        if (checksums) {
            writer.addChecksums();
            reader.expectChecksums();
        }
    }

    @Override
    public void receive(ByteBuf bytes) {
        ByteBuf held = input;
        if (held == null) {
            input = bytes;
            ownsInput = false;
            return;
        }
        try {
            if (!ownsInput || held.writableBytes() < bytes.readableBytes()) {
                int needed = held.readableBytes() + bytes.readableBytes();
                ByteBuf grown = allocator.buffer(Math.max(MIN_BUFFER_BYTES, needed + held.readableBytes()));
                input = grown.writeBytes(held);
                ownsInput = true;
                held.release();
                held = grown;
            }
            held.writeBytes(bytes);
        } finally {
            bytes.release();
        }
    }

    @Override
    public long storedBytes() {
        return input == null ? 0 : input.readableBytes();
    }

    @Override
    public boolean read(FrameLimits limits, Frame frame) {
        ByteBuf held = input;
        if (held == null) {
            return false;
        }
        boolean read = (prefaceBytesRead == PREFACE.length || readPreface(held)) && reader.read(held, limits, frame);
        if (!held.isReadable()) {
            input = null;
            held.release();
        }
        return read;
    }

    private boolean readPreface(ByteBuf in) {
        for (; prefaceBytesRead < PREFACE.length && in.isReadable(); prefaceBytesRead++) {
            byte next = in.readByte();
            if (next != PREFACE[prefaceBytesRead]) {
                throw wrongPreface(next & 0xFF);
            }
        }
        return prefaceBytesRead == PREFACE.length;
    }

    private DhuffException wrongPreface(int found) {
        if (prefaceBytesRead == PREFACE.length - 1) {
            return new DhuffException(
                    ErrorCode.UNSUPPORTED_VERSION,
                    "the peer speaks version %d of the protocol; this is version %d"
                            .formatted(found, PREFACE[prefaceBytesRead]));
        }
        boolean tls = prefaceBytesRead == 0 && (found == TLS_HANDSHAKE_RECORD || found == TLS_ALERT_RECORD);
        return new DhuffException(
                ErrorCode.WRONG_MAGIC,
                "wrong magic: byte %d from the peer is 0x%02X, not 0x%02X; %s"
                        .formatted(
                                prefaceBytesRead,
                                found,
                                PREFACE[prefaceBytesRead],
                                tls
                                        ? "the peer seems to use TLS"
                                        : "it is not a dhuff peer, or it uses the levels carrier or the modem, and this side bytes"));
    }

    @Override
    public void endOfInput() {
        if (input != null) {
            throw new DhuffException(
                    ErrorCode.TRUNCATED, "the input ended %d bytes into a frame".formatted(input.readableBytes()));
        }
    }

    @Override
    public void writeControl(byte[] control) {
        writer.writeControl(control, outputForFrame(control.length));
    }

    @Override
    public void writeTag(long tag) {
        writer.writeTag(tag, outputForFrame(0));
    }

    @Override
    public boolean takesPackedDigits() {
        return true;
    }

    @Override
    public int writeData(Frame frame) {
        return writer.writeData(frame, outputForFrame(frame.length));
    }

    private ByteBuf outputForFrame(int length) {
        ByteBuf out = output;
        if (out == null) {
            out = allocator.ioBuffer(Math.max(nextOutputBytes, length + FRAMING_BYTES));
            output = out;
            if (framesWritten == 0) {
                out.writeBytes(PREFACE);
            }
        }
        framesWritten++;
        return out;
    }

    @Override
    public boolean isFull() {
        return output != null && output.writerIndex() >= BATCH_BYTES;
    }

    @Override
    public @Nullable ByteBuf takeOutput(long nowNanos) {
        ByteBuf taken = output;
        if (taken != null) {
            output = null;
            framesTaken = framesWritten;
            // The next batch is likely to be of a like size, and growing a buffer costs a copy.
            nextOutputBytes = Math.min(BATCH_BYTES, taken.readableBytes()) * 5 / 4 + MIN_BUFFER_BYTES;
        }
        return taken;
    }

    @Override
    public long framesWritten() {
        return framesWritten;
    }

    @Override
    public long framesSettled() {
        return framesTaken;
    }

    @Override
    public void close() {
        if (input != null) {
            input.release();
            input = null;
        }
        if (output != null) {
            output.release();
            output = null;
        }
    }
}
