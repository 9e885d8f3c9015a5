package io.dhuff.internal.line.block;

import io.dhuff.SampleFormat;
import io.dhuff.internal.line.ldpc.ReceivedSamples;
import io.dhuff.internal.line.ldpc.Verdict;
import io.dhuff.internal.sample.Samples;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Finds blocks in a stream of samples, and decodes them. Whatever lies between them is passed over. */
public final class BlockReader {
    /** Hears of each block whose header could be read. */
    public interface Listener {
        /** The content is at the start of {@code digits}, until this returns. */
        void intact(BlockHeader header, byte[] digits, int correctedDigits);

        void damaged(BlockHeader header);
    }

    private static final int CHUNK_SAMPLES = 4096;

    /** A block that lost samples near its end may still be corrected, and the next then starts early. */
    private static final int EARLY_SAMPLES = 32;

    /** How much of a data block is measured. A status is measured whole, since training is a long one. */
    private static final int MEASURED_DATA_SAMPLES = 384;

    private static final int MEASURED_STATUS_SAMPLES = 1280;
    private static final int HISTOGRAM_SAMPLES = 256;

    private final SampleFormat format;
    private final Listener listener;
    private final HeaderCoder headers = new HeaderCoder();
    private final BlockCodes codes = new BlockCodes();
    private final PreambleFinder finder = new PreambleFinder(codes.corrector());
    private final WorkBudget budget = new WorkBudget();
    private final LineMeter meter = new LineMeter();
    private final float[] known = new float[Preamble.MAX_SAMPLES + MEASURED_STATUS_SAMPLES];
    private final ByteBuffer splitSample;

    private float[] samples = {};
    private int start;
    private int end;
    private long samplesRead;

    /** The header at {@code start}, while its body is on the way. */
    private @Nullable BlockHeader pending;

    /** The place in the stream up to which the pending block is known to hold no other's preamble. */
    private long searchedEnd;

    /** The place in the stream at which the last damaged block ends. */
    private long damagedEnd;

    public BlockReader(SampleFormat format, Listener listener) {
        this.format = format;
        this.listener = listener;
        splitSample = ByteBuffer.allocate(format.bytesPerSample());
    }

    /** From now on, passes over all blocks but those of the first release, and so never runs the LDPC decoder. */
    public void acceptOnlyClassic() {
        finder.acceptOnlyClassic();
    }

    public LineMeter meter() {
        return meter;
    }

    public long samplesRead() {
        return samplesRead;
    }

    /** The place in the stream of the block that is partly here; -1 if there is none. */
    public long pendingPosition() {
        return pending == null ? -1 : position();
    }

    private long position() {
        return samplesRead - (end - start);
    }

    /** Takes all the bytes, which may start and end inside a sample. */
    public void read(ByteBuffer bytes) {
        int sampleBytes = format.bytesPerSample();
        while (bytes.hasRemaining()) {
            if (splitSample.position() == 0 && bytes.remaining() >= sampleBytes) {
                append(bytes, Math.min(CHUNK_SAMPLES, bytes.remaining() / sampleBytes));
            } else if (!splitSample.put(bytes.get()).hasRemaining()) {
                append(splitSample.flip(), 1);
                splitSample.clear();
            }
        }
    }

    /**
     * Gives up on a block that is partly here if another starts inside it, which shows that its samples were lost.
     * Otherwise what follows would have to make up its length first. Call this when a block is overdue.
     */
    public void skipCutBlocks() {
        for (BlockHeader cut = pending; cut != null; cut = pending) {
            int from = start + (int) Math.max(cut.preamble().syncSamples, searchedEnd - position());
            BlockHeader inner = finder.findCertain(samples, from, end);
            searchedEnd = position() + finder.position() - start;
            if (inner == null) {
                return;
            }
            pending = null;
            giveUp(cut);
            decodeAll();
        }
    }

    /** Takes amplitudes that end where a block does, as a modem gives them. Nothing that follows can belong to it. */
    public void readWhole(float[] amplitudes, int count) {
        makeRoom(count);
        System.arraycopy(amplitudes, 0, samples, end, count);
        added(count);
        BlockHeader cut = pending;
        pending = null;
        start = end;
        if (cut != null) {
            listener.damaged(cut);
        }
    }

    private void append(ByteBuffer bytes, int count) {
        makeRoom(count);
        Samples.read(format, bytes, samples, end, count);
        added(count);
    }

    private void makeRoom(int count) {
        if (end + count > samples.length) {
            int held = end - start;
            float[] target = 2 * (held + count) > samples.length ? new float[3 * (held + count)] : samples;
            System.arraycopy(samples, start, target, 0, held);
            samples = target;
            start = 0;
            end = held;
        }
    }

    private void added(int count) {
        end += count;
        samplesRead += count;
        budget.earn(count);
        decodeAll();
    }

    private void decodeAll() {
        while (true) {
            BlockHeader header = pending;
            if (header == null) {
                header = finder.find(samples, start, end);
                start = finder.position();
                pending = header;
            }
            if (header == null || end - start < header.blockSamples()) {
                return;
            }
            pending = null;
            decode(header);
        }
    }

    private void decode(BlockHeader header) {
        int preambleSamples = header.preamble().samples();
        int bodyStart = start + preambleSamples;
        headers.write(header, known);
        Fit headerFit = Fit.of(known, samples, start, preambleSamples);
        Fit line = meter.lineFor(headerFit);
        boolean status = header.isAcknowledgement();
        if (!status) {
            meter.addToHistogram(
                    header.arity(), line, samples, bodyStart, Math.min(HISTOGRAM_SAMPLES, header.digits()));
        }
        byte[] digits = codes.digits(header.digits());
        BlockCode.Outcome outcome = readBody(header, line, digits);
        if (!outcome.intact() && header.hasLdpc() && !line.equals(meter.line())) {
            // Noise that is not white makes a preamble speak against the average even if the line is as it was.
            BlockCode.Outcome second = readBody(header, meter.line(), digits);
            outcome = second.intact() || outcome.verdict() == Verdict.HOPELESS ? second : outcome;
        }
        if (!outcome.intact()) {
            meter.addFailure(header, outcome);
            meter.add(headerFit, false);
            giveUp(header);
            return;
        }
        int measured = Math.min(status ? MEASURED_STATUS_SAMPLES : MEASURED_DATA_SAMPLES, header.digits());
        Levels.modulate(header, digits, measured, known, preambleSamples);
        meter.add(Fit.of(known, samples, start, preambleSamples + measured), header.arity() > 2);
        meter.addErrors(header, outcome);
        start += header.blockSamples() - EARLY_SAMPLES;
        listener.intact(header, digits, outcome.correctedDigits());
    }

    private BlockCode.Outcome readBody(BlockHeader header, Fit line, byte[] digits) {
        int bodyStart = start + header.preamble().samples();
        ReceivedSamples body = new ReceivedSamples(samples, bodyStart, line.gain(), line.offset());
        return codes.of(header).read(header, body, digits, budget);
    }

    /** The cause may be lost samples, so the next block may start anywhere in this one. */
    private void giveUp(BlockHeader header) {
        // A brief header inside a damaged block may be no more than chance, and its serial would mislead.
        boolean doubtful = header.preamble() == Preamble.BRIEF && position() < damagedEnd - EARLY_SAMPLES;
        if (!doubtful) {
            damagedEnd = position() + header.blockSamples();
            listener.damaged(header);
        }
        start += header.preamble().syncSamples;
    }
}
