package io.dhuff.bench.line;

import io.dhuff.SampleFormat;
import io.dhuff.channel.SimulatedChannel;
import io.dhuff.codebook.Codebook;
import io.dhuff.internal.modem.Waveform;
import io.dhuff.internal.modem.plan.ModemSetting;
import io.dhuff.internal.recording.MessageRecorder;
import io.dhuff.internal.recording.ModemRecordingReader;
import io.dhuff.internal.recording.ModemRecordingWriter;
import io.dhuff.internal.recording.RecordingCode;
import io.dhuff.internal.recording.RecordingReader;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Writes and reads ten seconds of a fast setting for a good audio cable. Reading covers all from
 * acquisition to messages. The "seconds" rows are seconds of signal in each second: multiples of real time.
 */
@State(Scope.Thread)
@OutputTimeUnit(TimeUnit.SECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class ModemBenchmark {
    private static final int SAMPLE_RATE = 48_000;
    private static final ModemSetting CABLE =
            new ModemSetting(new Waveform(SAMPLE_RATE, 43_500, 0, -14.2, 4096), 22, 5, 6);
    private static final double NOISE_RMS = Math.pow(10, -45 / 20.0);

    private final byte[][] messages = new byte[210][1000];
    private final FloatBuffer sent = FloatBuffer.allocate(12 * SAMPLE_RATE);
    private float[] heard = {};

    /** Counts the signal's seconds. */
    @State(Scope.Thread)
    @AuxCounters
    public static class Signal {
        public double seconds;

        @Setup(Level.Iteration)
        public void reset() {
            seconds = 0;
        }
    }

    @Setup
    public void passThroughTheCable() {
        SplittableRandom random = new SplittableRandom(1);
        Arrays.stream(messages).forEach(random::nextBytes);
        modulate(new Signal());
        heard = SimulatedChannel.builder()
                .sampleFormat(SampleFormat.F32)
                .highPass(20)
                .lowPass(20_000)
                .clockOffsetPpm(100)
                .build()
                .newFilter(0)
                .apply(Arrays.copyOf(sent.array(), sent.position() + SAMPLE_RATE / 10));
        for (int i = 0; i < heard.length; i++) {
            heard[i] += (float) (NOISE_RMS * random.nextGaussian());
        }
    }

    @Benchmark
    public void modulate(Signal signal) {
        sent.clear();
        MessageRecorder writer = new ModemRecordingWriter(
                new RecordingCode(Codebook.builtIn(), 0), CABLE, 0, (chunk, count) -> sent.put(chunk, 0, count));
        Arrays.stream(messages).forEach(writer::write);
        writer.finish();
        signal.seconds += (double) sent.position() / SAMPLE_RATE;
    }

    @Benchmark
    public void demodulate(Signal signal) {
        Checker checker = new Checker();
        ModemRecordingReader reader = new ModemRecordingReader(checker);
        reader.read(heard, 0, heard.length);
        reader.finish();
        if (checker.matches != messages.length) {
            throw new IllegalStateException("%d of %d messages arrived".formatted(checker.matches, messages.length));
        }
        signal.seconds += (double) sent.position() / SAMPLE_RATE;
    }

    /** Any loss shows as too few matches. */
    private final class Checker implements RecordingReader.Listener {
        int matches;

        @Override
        public void message(byte[] message, int layout) {
            matches += Arrays.equals(message, messages[matches]) ? 1 : 0;
        }

        @Override
        public void lost(long first, long last) {}

        @Override
        public void lostEnd(long first) {}

        @Override
        public void lostCodebook() {}
    }
}
