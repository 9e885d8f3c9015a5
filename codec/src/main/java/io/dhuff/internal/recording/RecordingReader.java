package io.dhuff.internal.recording;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.SampleFormat;
import io.dhuff.internal.carrier.Frame;
import io.dhuff.internal.carrier.FrameLimits;
import io.dhuff.internal.carrier.LevelsFrames;
import io.dhuff.internal.coding.Code;
import io.dhuff.internal.line.Packet;
import io.dhuff.internal.line.ReceiveStream;
import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.BlockReader;
import io.dhuff.internal.line.block.Radix;
import io.dhuff.internal.message.FrameCoder;
import io.dhuff.internal.message.HistoryFrameDecoder;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads recordings, one after another, as their samples come. It passes on only messages of which every block is intact. */
public final class RecordingReader {
    /** Hears what was verified and what was not, in order. Messages are numbered from 1 in each recording. */
    public interface Listener {
        void message(byte[] message, int layout);

        void lost(long first, long last);

        /** A recording's end is missing, and with it any messages from this one on. */
        void lostEnd(long first);

        /** A recording's codebook is missing, so none of its messages can be read. */
        void lostCodebook();
    }

    private static final int MAX_FRAME_BYTES = BlockHeader.MAX_CONTENT_DIGITS;
    private static final int MAX_MESSAGE_BYTES = 1 << 30;

    private final Listener listener;
    private final BlockReader blocks;
    private @Nullable Take take;
    private int arity;
    private long correctedBlocks;
    private long damagedBlocks;

    public RecordingReader(SampleFormat format, Listener listener) {
        this.listener = listener;
        blocks = new BlockReader(format, new BlockReader.Listener() {
            @Override
            public void intact(BlockHeader header, byte[] digits, int correctedDigits) {
                correctedBlocks += correctedDigits > 0 ? 1 : 0;
                readContent(header, digits);
            }

            @Override
            public void damaged(BlockHeader header) {
                damagedBlocks++;
            }
        });
    }

    /** Takes all the bytes, which may start and end inside a sample. */
    public void read(ByteBuffer bytes) {
        blocks.read(bytes);
    }

    /** Takes the amplitudes of one whole block, as a modem gives them. */
    void readBlock(float[] amplitudes, int count) {
        blocks.readWhole(amplitudes, count);
    }

    public void finish() {
        blocks.skipCutBlocks();
        if (take != null) {
            take.finish();
        }
    }

    public boolean hasFoundRecording() {
        return take != null;
    }

    /** Of the latest block. */
    public int arity() {
        return arity;
    }

    public double snrDb() {
        return blocks.meter().snrDb();
    }

    public long correctedBlocks() {
        return correctedBlocks;
    }

    public long damagedBlocks() {
        return damagedBlocks;
    }

    private void readContent(BlockHeader header, byte[] digits) {
        if (header.type() != BlockHeader.Type.RECORDING) {
            throw new DhuffException(
                    ErrorCode.CARRIER_MISMATCH, "the samples are from a live connection, not a recording");
        }
        arity = header.arity();
        Radix radix = Radix.of(arity);
        Label label = Label.read(radix, digits, header.contentDigits());
        if (take == null || !take.includes(label)) {
            if (take != null) {
                take.finish();
            }
            take = new Take(label.codebookId(), arity);
        }
        ReceiveStream packets = new ReceiveStream();
        packets.add(0, arity, digits, Label.digits(radix), header.contentDigits() - Label.digits(radix));
        take.read(label, packets);
    }

    private static void forEach(ReceiveStream packets, Packet.Limit limit, Consumer<Packet> action) {
        for (Packet packet = packets.poll(limit); packet != null; packet = packets.poll(limit)) {
            action.accept(packet);
        }
        if (!packets.isEmpty()) {
            throw new DhuffException(ErrorCode.MALFORMED_FRAME, "a block of the recording ends inside a packet");
        }
    }

    /** One recording. */
    private final class Take implements FrameLimits {
        private final CodebookPieces codebook;
        private final int codeArity;
        private final ByteArrayOutputStream message = new ByteArrayOutputStream();
        private long nextIndex;
        private int layout;
        private boolean ended;
        private boolean unreadable;

        /** How many messages the recording has; -1 unless it has said so before its end. */
        private long total = -1;

        /** How many messages have been passed on or reported lost. */
        private long accounted;

        /** How many messages end before the next frame, and whether the one it belongs to has lost a part. */
        private long number;

        private boolean spoiled;

        /** Null without history, and from a lost block to the next restart. */
        private @Nullable HistoryFrameDecoder history;

        Take(int codebookId, int codeArity) {
            codebook = new CodebookPieces(codebookId);
            this.codeArity = codeArity;
        }

        boolean includes(Label label) {
            return label.codebookId() == codebook.id()
                    && arity == codeArity
                    && switch (label.section()) {
                        case CODEBOOK -> nextIndex == 0 && !ended;
                        // A line may repeat a block.
                        case MESSAGES ->
                            !ended
                                    && (label.index() == nextIndex - 1
                                            || (label.index() >= nextIndex && label.number() >= accounted));
                        case END -> label.number() >= accounted;
                        case TOTAL -> !ended && total < 0 && label.number() >= accounted;
                    };
        }

        void read(Label label, ReceiveStream packets) {
            switch (label.section()) {
                case CODEBOOK ->
                    forEach(
                            packets,
                            (kind, packetArity, length) -> {},
                            piece -> codebook.add(
                                    label,
                                    Arrays.copyOfRange(piece.array(), piece.start(), piece.start() + piece.length())));
                case MESSAGES -> readMessages(label, packets);
                case TOTAL -> total = label.number();
                case END -> {
                    ended = true;
                    reportLostUpTo(label.number());
                }
            }
        }

        private void readMessages(Label label, ReceiveStream packets) {
            if (label.index() < nextIndex) {
                return;
            }
            if (label.index() > nextIndex || !label.continues()) {
                message.reset();
                spoiled = label.continues();
            }
            if (label.index() > nextIndex) {
                history = null;
            }
            nextIndex = label.index() + 1;
            number = label.number();

            layout = label.layout();
            if (codebook.codes() != null) {
                forEach(
                        packets,
                        (kind, packetArity, length) -> LevelsFrames.check(kind, packetArity, length, this),
                        this::readFrame);
            } else if (!unreadable) {
                unreadable = true;
                listener.lostCodebook();
            }
        }

        private void reportLostUpTo(long count) {
            if (count > accounted) {
                listener.lost(accounted + 1, count);
                accounted = count;
            }
        }

        void finish() {
            if (total >= 0) {
                reportLostUpTo(total);
            } else if (!ended) {
                listener.lostEnd(accounted + 1);
            }
        }

        private void readFrame(Packet packet) {
            Frame frame = Frame.ofThread();
            LevelsFrames.read(packet, frame);
            if (frame.kind == Frame.Kind.CONTROL && codebook.hasHistory()) {
                history = new HistoryFrameDecoder(RecordingCode.readRestart(frame.array, frame.start, frame.length));
            } else if (frame.kind != Frame.Kind.CONTROL && frame.kind != Frame.Kind.TAG) {
                Code code = Objects.requireNonNull(codebook.codes()).code(codeArity);
                if (history != null) {
                    history.decode(code, frame, MAX_FRAME_BYTES);
                } else if (codebook.hasHistory() && frame.kind != Frame.Kind.PLAIN) {
                    spoiled = true;
                } else {
                    FrameCoder.decode(code, frame, MAX_FRAME_BYTES);
                }
                append(frame.array, frame.start, frame.length, frame.last);
            }
        }

        private void append(byte[] bytes, int from, int length, boolean last) {
            if (message.size() > MAX_MESSAGE_BYTES - length) {
                throw new DhuffException(
                        ErrorCode.MESSAGE_TOO_LARGE, "a message has over %d bytes".formatted(MAX_MESSAGE_BYTES));
            }
            if (!spoiled) {
                message.write(bytes, from, length);
            }
            if (last) {
                if (!spoiled) {
                    reportLostUpTo(number);
                    accounted = number + 1;
                    listener.message(message.toByteArray(), layout);
                }
                number++;
                spoiled = false;
                message.reset();
            }
        }

        @Override
        public int maxFrameBytes() {
            return MAX_FRAME_BYTES;
        }

        @Override
        public int maxControlBytes() {
            return codebook.hasHistory() ? RecordingCode.RESTART_BYTES : 0;
        }
    }
}
