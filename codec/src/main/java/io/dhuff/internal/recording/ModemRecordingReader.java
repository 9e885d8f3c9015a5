package io.dhuff.internal.recording;

import io.dhuff.SampleFormat;
import io.dhuff.internal.modem.Demodulator;

/** Reads recordings from a waveform, at any sample rate, gain, offset and polarity, and from any place in them. */
public final class ModemRecordingReader {
    /** 8 MB. It reaches from one preamble back to the last, even in a capture at three times the sender's rate. */
    private static final int MEMORY_SAMPLES = 1 << 21;

    private final RecordingReader recording;
    private final Demodulator demodulator;

    public ModemRecordingReader(RecordingReader.Listener listener) {
        this(listener, 1);
    }

    /** One of several readers that search side by side. Together they hold at most twice what one may. */
    public ModemRecordingReader(RecordingReader.Listener listener, int readers) {
        int memorySamples = 2 * MEMORY_SAMPLES / Math.max(2, readers);
        RecordingReader blocks = new RecordingReader(SampleFormat.F32, listener);
        recording = blocks;
        demodulator = new Demodulator((values, count, arity, noise) -> blocks.readBlock(values, count), memorySamples);
    }

    public void read(float[] samples, int from, int count) {
        demodulator.read(samples, from, count);
    }

    public void finish() {
        demodulator.finish();
        recording.finish();
    }

    public boolean hasFoundRecording() {
        return recording.hasFoundRecording();
    }

    /** Whether there was a modem's preamble. If no recording was found after it, the signal is too noisy or distorted. */
    public boolean hasHeardModem() {
        return demodulator.hasHeardPreamble();
    }

    /** Of the latest block. */
    public int arity() {
        return recording.arity();
    }

    /** The signal's mean power over the error's, after the equaliser; NaN if it could not be trained. */
    public double snrDb() {
        return demodulator.snrDb();
    }

    public long correctedBlocks() {
        return recording.correctedBlocks();
    }

    /** How many blocks had more errors than their parity corrects. */
    public long damagedBlocks() {
        return recording.damagedBlocks();
    }
}
