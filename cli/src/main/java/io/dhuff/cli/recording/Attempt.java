package io.dhuff.cli.recording;

import io.dhuff.SampleFormat;
import io.dhuff.cli.samples.Track;
import io.dhuff.internal.recording.ModemRecordingReader;
import io.dhuff.internal.recording.RecordingReader;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One track, read as one kind of recording. What it yields is held back until it is chosen. */
abstract class Attempt {
    final Track track;
    final HeldEvents events = new HeldEvents();

    private Attempt(Track track) {
        this.track = track;
    }

    /** Takes the track's latest samples. */
    abstract void read();

    abstract void finish();

    abstract boolean hasFoundRecording();

    /** Whether a dhuff signal is there, even if none of it could be decoded. */
    abstract boolean hasHeardSignal();

    abstract double snrDb();

    abstract int arity();

    abstract long correctedBlocks();

    abstract long damagedBlocks();

    /** Plain levels, with one sample for each symbol or with several. */
    static final class OfLevels extends Attempt {
        /** A capture that its own first edge triggered lacks its first symbols, which the first block can spare. */
        private static final int MISSABLE_SYMBOLS = 8;

        private final RecordingReader reader = new RecordingReader(SampleFormat.F32, events);
        private final @Nullable Staircase staircase;

        OfLevels(Track track, boolean oversampled) {
            super(track);
            staircase = oversampled ? new Staircase(this::readSymbols) : null;
            float[] unknown = new float[MISSABLE_SYMBOLS];
            Arrays.fill(unknown, Float.NaN);
            readSymbols(unknown, unknown.length);
        }

        @Override
        void read() {
            if (staircase != null) {
                staircase.read(track.samples(), track.count());
            } else {
                readSymbols(track.samples(), track.count());
            }
        }

        private void readSymbols(float[] symbols, int count) {
            ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * count).order(ByteOrder.LITTLE_ENDIAN);
            bytes.asFloatBuffer().put(symbols, 0, count);
            reader.read(bytes);
        }

        @Override
        void finish() {
            if (staircase != null) {
                staircase.finish();
            }
            reader.finish();
        }

        @Override
        boolean hasFoundRecording() {
            return reader.hasFoundRecording();
        }

        /** The SNR is measured on the headers of blocks. */
        @Override
        boolean hasHeardSignal() {
            return !Double.isNaN(reader.snrDb());
        }

        @Override
        double snrDb() {
            return reader.snrDb();
        }

        @Override
        int arity() {
            return reader.arity();
        }

        @Override
        long correctedBlocks() {
            return reader.correctedBlocks();
        }

        @Override
        long damagedBlocks() {
            return reader.damagedBlocks();
        }
    }

    /** The modem's waveform. */
    static final class OfWaveform extends Attempt {
        private final ModemRecordingReader reader;

        OfWaveform(Track track, int rivals) {
            super(track);
            reader = new ModemRecordingReader(events, rivals);
        }

        @Override
        void read() {
            reader.read(track.samples(), 0, track.count());
        }

        @Override
        void finish() {
            reader.finish();
        }

        @Override
        boolean hasFoundRecording() {
            return reader.hasFoundRecording();
        }

        @Override
        boolean hasHeardSignal() {
            return reader.hasHeardModem();
        }

        @Override
        double snrDb() {
            return reader.snrDb();
        }

        @Override
        int arity() {
            return reader.arity();
        }

        @Override
        long correctedBlocks() {
            return reader.correctedBlocks();
        }

        @Override
        long damagedBlocks() {
            return reader.damagedBlocks();
        }
    }
}
