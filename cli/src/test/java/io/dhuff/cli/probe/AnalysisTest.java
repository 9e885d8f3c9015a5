package io.dhuff.cli.probe;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.channel.SimulatedChannel;
import io.dhuff.cli.samples.SampleInput;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each channel is simple enough for its figures to follow from theory. */
final class AnalysisTest {
    private final SplittableRandom random = new SplittableRandom(1);

    @TempDir
    Path folder;

    private Measurement measure(float[] heard, double captureRate) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * heard.length);
        bytes.asFloatBuffer().put(heard);
        Files.write(folder.resolve("r.sigmf-data"), bytes.array());
        Files.writeString(
                folder.resolve("r.sigmf-meta"),
                "{\"global\": {\"core:datatype\": \"rf32_be\", \"core:sample_rate\": " + captureRate + "}}");
        try (SampleInput input =
                SampleInput.open(folder.resolve("r").toString(), InputStream.nullInputStream(), null)) {
            return Analysis.of(input, Double.NaN);
        }
    }

    /** A recording of the test signal must stay readable. */
    @Test
    void theTestSignalNeverChanges() {
        float[] samples = TestSignal.samples();
        assertEquals(List.of(192_512, -109_433_855), List.of(samples.length, Arrays.hashCode(samples)));
    }

    @Test
    void inversionHumAndAWanderingGainAreNotNoise() throws IOException {
        float[] heard = TestSignal.samples();
        for (int i = 0; i < heard.length; i++) {
            double gain = -0.5 * (1 + 0.05 * Math.sin(i / 8000.0));
            heard[i] = (float) (gain * heard[i] + 0.2 + 0.02 * Math.sin(i / 150.0) + 1e-3 * random.nextGaussian());
        }
        Measurement channel = measure(heard, 96_000);
        double snrDb = -15 - 6.02 + 60;
        assertEquals(96_000, channel.sampleRate());
        assertEquals(snrDb, channel.snrDb(new Band(2000, 46_000)), 0.2);
        assertEquals(1, channel.capacityBitsPerSecond() / (48_000 * snrDb / 3.01), 0.04);
        assertEquals(0.87, channel.gainWanderDb(), 0.05);
        assertEquals(List.of(), channel.echoes());
        assertEquals(0, channel.clippedShare());
    }

    @Test
    void bandClockAndEchoAreFoundAtAnotherCaptureRate() throws IOException {
        float[] echo = new float[97];
        echo[0] = 1;
        echo[96] = 0.1f;
        float[] filtered = SimulatedChannel.builder()
                .lowPass(3000)
                .highPass(300)
                .impulseResponse(echo)
                .build()
                .newFilter(0)
                .apply(TestSignal.samples());
        double[] sent = new double[filtered.length];
        Arrays.setAll(sent, i -> filtered[i]);
        double step = 3 * 1.00025;
        float[] heard = new float[(int) (sent.length / step)];
        for (int i = 0; i < heard.length; i++) {
            heard[i] = (float) (Interpolator.EXACT.at(sent, i * step, 0.3) + 1e-3 * random.nextGaussian());
        }
        Measurement channel = measure(heard, 16_000);
        assertEquals(48_000, channel.sampleRate());
        assertEquals(250, channel.clockOffsetPpm(), 0.1);
        assertEquals(350, channel.passBand().lowHz(), 60);
        assertEquals(2800, channel.passBand().highHz(), 300);
        assertEquals(1, channel.echoes().size());
        assertEquals(0.002, channel.echoes().get(0).delaySeconds(), 3e-5);
        assertEquals(-20, channel.echoes().get(0).levelDb(), 0.3);
    }

    /** A Gaussian passes twice its rms for 4.6% of the time, and cutting that off leaves distortion 20 dB down. */
    @Test
    void clippingShowsUnderLaterNoiseAndCountsAgainstTheSnr() throws IOException {
        float[] heard = TestSignal.samples();
        for (int i = 0; i < heard.length; i++) {
            heard[i] = (float) (Math.max(-0.356, Math.min(0.356, heard[i])) + 3e-3 * random.nextGaussian());
        }
        Measurement channel = measure(heard, 48_000);
        assertEquals(0.046, channel.clippedShare(), 0.006);
        assertEquals(21, channel.snrDb(channel.usableBand()), 1.5);
    }

    @Test
    void halfOfTheSignalIsRefused() {
        float[] half = Arrays.copyOf(TestSignal.samples(), 60_000);
        String message =
                assertThrows(IOException.class, () -> measure(half, 48_000)).getMessage();
        assertTrue(message.contains("it must hold all of"), message);
    }
}
