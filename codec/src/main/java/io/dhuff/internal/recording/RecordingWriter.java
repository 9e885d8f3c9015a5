package io.dhuff.internal.recording;

import io.dhuff.codebook.Codebook;
import io.dhuff.internal.carrier.Frame;
import io.dhuff.internal.carrier.LevelsFrames;
import io.dhuff.internal.coding.Code;
import io.dhuff.internal.line.Line;
import io.dhuff.internal.line.SendStream;
import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.BlockWriter;
import io.dhuff.internal.line.block.Radix;
import io.dhuff.internal.line.rate.BlockPlan;
import io.dhuff.internal.message.FrameCoder;
import io.dhuff.internal.message.HistoryFrameEncoder;
import io.dhuff.internal.recording.Label.Section;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Writes a recording as it goes: the codebook twice, unless it is the built-in one; the messages; and the end three
 * times. Those two are repeated because all else depends on the one, and only the other shows that nothing is missing.
 */
public final class RecordingWriter implements MessageRecorder {
    private static final int END_COPIES = 3;

    /** No packet crosses a block's end. Frames of a quarter of a block keep blocks nearly full. */
    private static final int FRAMES_PER_BLOCK = 4;

    private final BlockShape shape;
    private final Radix radix;
    private final RecordingCode coding;
    private final Code code;
    private final int codebookId;
    private final int layout;
    private final Line.Output output;
    private final int roomDigits;
    private final int frameBytes;
    private final BlockWriter writer = new BlockWriter();
    private final SendStream packets = new SendStream();

    private long blocks;
    private long messageBlocks;
    private long messages;
    private long samples;
    private boolean insideMessage;
    private @Nullable HistoryFrameEncoder history;
    private int bytesUntilRestart;

    // How things stood at the start of the block being filled.
    private long messagesBeforeBlock;
    private boolean blockContinues;

    /** Starts a recording. The layout, 0 to 3, is only handed on to the reader. */
    public RecordingWriter(RecordingCode coding, BlockPlan plan, int layout, Line.Output output) {
        this(coding, new BlockShape(plan.arity(), plan.contentDigits(), plan::blockFor), layout, 0, output);
    }

    /** The codebook is repeated until this many samples lie between the first and last copy of each piece. */
    RecordingWriter(RecordingCode coding, BlockShape shape, int layout, int spreadSamples, Line.Output output) {
        this.shape = shape;
        this.layout = layout;
        this.output = output;
        radix = Radix.of(shape.arity());
        this.coding = coding;
        code = RecordingCode.codesOf(coding.codebook()).code(shape.arity());
        codebookId = coding.id();
        roomDigits = shape.contentDigits() - Label.digits(radix);
        frameBytes = (int) (roomDigits * radix.bitsPerDigit() / Byte.SIZE / FRAMES_PER_BLOCK);
        if (!coding.codebook().equals(Codebook.builtIn())) {
            byte[] file = coding.file();
            writeCodebook(file);
            long lastCopyEnd = samples + samples / blocks + spreadSamples;
            do {
                writeCodebook(file);
            } while (samples < lastCopyEnd);
        }
    }

    private void writeCodebook(byte[] file) {
        int pieceBytes = frameBytes * (FRAMES_PER_BLOCK - 1);
        int pieces = (file.length + pieceBytes - 1) / pieceBytes;
        for (int i = 0; i < pieces; i++) {
            byte[] piece = Arrays.copyOfRange(file, i * pieceBytes, Math.min(file.length, (i + 1) * pieceBytes));
            packets.addBytes(0, shape.arity(), piece, piece.length);
            writeBlock(new Label(Section.CODEBOOK, codebookId, i, layout, false, pieces), packets.end());
        }
    }

    @Override
    public void write(byte[] bytes) {
        int done = 0;
        do {
            long frameStart = packets.end();
            int length = Math.min(frameBytes, bytes.length - done);
            Frame frame = Frame.ofThread().load(bytes, done, length, done + length == bytes.length);
            done += encode(frame);
            boolean ends = frame.last;
            LevelsFrames.writeData(frame, shape.arity(), packets);
            if (packets.end() - packets.start() > roomDigits) {
                writeMessages(frameStart);
            }
            insideMessage = !ends;
            messages += ends ? 1 : 0;
        } while (done < bytes.length);
    }

    /** Codes a frame, after a restart of the history if one is due. Returns how many of its bytes that took. */
    private int encode(Frame frame) {
        if (coding.historyBytes() == 0) {
            int length = frame.length;
            FrameCoder.encodeDigits(code, frame);
            return length;
        }
        if (history == null || bytesUntilRestart <= 0) {
            history = new HistoryFrameEncoder(coding.historyBytes());
            bytesUntilRestart = coding.messageBytesPerRestart();
            LevelsFrames.writeControl(coding.restart(), shape.arity(), packets);
        }
        history.encode(code, frame, false);
        bytesUntilRestart -= history.bytesTaken();
        return history.bytesTaken();
    }

    /** Writes the messages that do not fill a block. */
    void flush() {
        if (packets.end() > packets.start()) {
            writeMessages(packets.end());
        }
    }

    /** Says how many messages there are, once all have been flushed. */
    void writeTotal() {
        writeBlock(new Label(Section.TOTAL, codebookId, messageBlocks, layout, false, messages), packets.end());
    }

    @Override
    public void finish() {
        flush();
        for (int copy = 0; copy < END_COPIES; copy++) {
            writeBlock(new Label(Section.END, codebookId, messageBlocks, layout, false, messages), packets.end());
        }
    }

    @Override
    public long messages() {
        return messages;
    }

    @Override
    public long samples() {
        return samples;
    }

    private void writeMessages(long end) {
        writeBlock(
                new Label(Section.MESSAGES, codebookId, messageBlocks++, layout, blockContinues, messagesBeforeBlock),
                end);
        messagesBeforeBlock = messages;
        blockContinues = insideMessage;
    }

    private void writeBlock(Label label, long end) {
        int count = (int) (end - packets.start());
        int content = Label.digits(radix) + count;
        byte[] digits = writer.content(content);
        label.write(radix, digits);
        packets.copy(packets.start(), count, digits, content - count);
        packets.releaseBefore(end);
        BlockHeader header = shape.block().apply(content).as(BlockHeader.Type.RECORDING, false, (int)
                (blocks++ % BlockHeader.SERIALS));
        samples += header.blockSamples();
        output.write(writer.write(header), header.blockSamples());
    }
}
