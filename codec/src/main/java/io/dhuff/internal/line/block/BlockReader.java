package io.dhuff.internal.line.block;

import io.dhuff.SampleFormat;
import io.dhuff.internal.line.rs.Corrector;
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
    private final Preamble preamble = new Preamble();
    private final BodyCoder body = new BodyCoder();
    private final Corrector corrector = new Corrector();
    private final LineMeter meter = new LineMeter();
    private final float[] known = new float[BlockHeader.SAMPLES + MEASURED_STATUS_SAMPLES];
    private final float[] scratch = new float[2048];
    private final ByteBuffer splitSample;

    private float[] samples = {};
    private int start;
    private int end;
    private long samplesRead;

    /** The header at {@code start}, while its body is on the way. */
    private @Nullable BlockHeader pending;

    /** How far past {@code start} there is known to be no other header. */
    private int searchedSamples;

    /** The place in the stream up to which samples have been decoded in vain. */
    private long damagedEnd;

    public BlockReader(SampleFormat format, Listener listener) {
        this.format = format;
        this.listener = listener;
        splitSample = ByteBuffer.allocate(format.bytesPerSample());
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
            if (preamble.find(samples, start + searchedSamples, end, corrector) == null) {
                searchedSamples = Math.max(searchedSamples, end - start - BlockHeader.SAMPLES + 1);
                return;
            }
            start = preamble.position();
            pending = null;
            listener.damaged(cut);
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
        decodeAll();
    }

    private void decodeAll() {
        while (true) {
            BlockHeader header = pending;
            if (header == null) {
                header = preamble.find(samples, start, end, corrector);
                if (header == null) {
                    start = Math.max(start, end - BlockHeader.SAMPLES + 1);
                    return;
                }
                pending = header;
                start = preamble.position();
                searchedSamples = Preamble.SYNC_SAMPLES;
            }
            if (end - start < header.blockSamples()) {
                return;
            }
            pending = null;
            if (isCutAgain(header)) {
                start = preamble.position();
                listener.damaged(header);
            } else {
                decode(header);
            }
        }
    }

    /**
     * Whether a block starts inside a damaged one, and has yet another inside itself. Passing over those keeps the work
     * linear: a row of bare headers would have the same samples decoded thousands of times.
     */
    private boolean isCutAgain(BlockHeader header) {
        return position() < damagedEnd
                && preamble.find(samples, start + searchedSamples, start + header.blockSamples(), corrector) != null;
    }

    private void decode(BlockHeader header) {
        int bodyStart = start + BlockHeader.SAMPLES;
        int bodySamples = header.bodySamples();
        preamble.write(header, known);
        Fit headerFit = Fit.of(known, samples, start, BlockHeader.SAMPLES);
        Fit line = meter.lineFor(headerFit);
        byte[] digits = body.digits(bodySamples);
        Levels.slice(header, line, samples, bodyStart, scratch, digits);
        boolean status = header.type() == BlockHeader.Type.STATUS;
        if (!status) {
            meter.addToHistogram(header.arity(), line, samples, bodyStart, Math.min(HISTOGRAM_SAMPLES, bodySamples));
        }
        int correctedDigits = body.decode(header, corrector);
        if (correctedDigits == BodyCoder.FAILED) {
            meter.add(headerFit, false);
            damagedEnd = Math.max(damagedEnd, position() + header.blockSamples());
            // The cause may be lost samples, so the next block may start anywhere in this one.
            start += Preamble.SYNC_SAMPLES;
            listener.damaged(header);
            return;
        }
        int measured = Math.min(status ? MEASURED_STATUS_SAMPLES : MEASURED_DATA_SAMPLES, bodySamples);
        Levels.modulate(header, digits, measured, known, BlockHeader.SAMPLES);
        meter.add(Fit.of(known, samples, start, BlockHeader.SAMPLES + measured), header.arity() > 2);
        meter.addErrors(header.arity(), bodySamples, correctedDigits);
        start = bodyStart + bodySamples - EARLY_SAMPLES;
        listener.intact(header, digits, correctedDigits);
    }
}
