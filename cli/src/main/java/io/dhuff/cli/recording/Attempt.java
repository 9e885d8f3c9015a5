package io.dhuff.cli.recording;

import io.dhuff.SampleFormat;
import io.dhuff.cli.samples.Track;
import io.dhuff.internal.recording.ModemRecordingReader;
import io.dhuff.internal.recording.RecordingReader;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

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

    /** One sample a symbol. */
    static final class OfLevels extends Attempt {
        private final RecordingReader reader = new RecordingReader(SampleFormat.F32, events);

        OfLevels(Track track) {
            super(track);
        }

        @Override
        void read() {
            ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * track.count()).order(ByteOrder.LITTLE_ENDIAN);
            bytes.asFloatBuffer().put(track.samples(), 0, track.count());
            reader.read(bytes);
        }

        @Override
        void finish() {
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
        private final ModemRecordingReader reader = new ModemRecordingReader(events);

        OfWaveform(Track track) {
            super(track);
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
