package io.dhuff.internal.carrier;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModemStreamTest {
    private static final long SECOND = 1_000_000_000;

    @ParameterizedTest
    @CsvSource({"0.2, 32768", "0.002, 32768", "0.2, 128", "0.4, 32768"})
    void samplesAreExactAndComeBackIntoStepAfterALostByte(double rms, int steps) {
        SplittableRandom random = new SplittableRandom(1);
        float[] sent = new float[10_000];
        for (int i = 0; i < sent.length; i++) {
            sent[i] = Math.round(Math.max(-0.99, Math.min(0.99, rms * random.nextGaussian())) * steps) / (float) steps;
        }
        ByteBuffer bytes = ByteBuffer.allocate(2 * sent.length);
        ModemSamples.write(sent, sent.length, bytes);
        ModemSamples reader = new ModemSamples();
        float[] heard = new float[sent.length];
        assertEquals(5000, reader.read(bytes.slice(0, 10_001), heard));
        assertArrayEquals(Arrays.copyOf(sent, 5000), Arrays.copyOf(heard, 5000));
        int count = reader.read(bytes.slice(10_002, 9998), heard);
        assertArrayEquals(Arrays.copyOfRange(sent, 7100, 10_000), Arrays.copyOfRange(heard, count - 2900, count));
    }

    @Test
    void clippedSamplesAreNotTakenForSwappedBytes() {
        SplittableRandom random = new SplittableRandom(1);
        float[] sent = new float[5000];
        for (int i = 0; i < sent.length; i++) {
            sent[i] = (float) Math.max(-1, Math.min(1, random.nextGaussian()));
        }
        ByteBuffer bytes = ByteBuffer.allocate(2 * sent.length);
        ModemSamples.write(sent, sent.length, bytes);
        float[] heard = new float[sent.length];
        assertEquals(sent.length, new ModemSamples().read(bytes.flip(), heard));
        assertArrayEquals(sent, heard, 1e-4f);
    }

    private static long samplesDue(Pacer pacer, long nowNanos) {
        long samples = 0;
        while (pacer.take(nowNanos)) {
            samples += pacer.portionSamples();
        }
        return samples;
    }

    @Test
    void timeSetsThePaceAndALongStallIsNotMadeUpFor() {
        Pacer pacer = new Pacer(44_100, false);
        long samples = 0;
        for (long now = 0; now < 3600 * SECOND; now += SECOND / 7) {
            samples += samplesDue(pacer, now);
        }
        assertEquals(3600 * 44_100.0, (double) samples, 44_100 / 7.0);
        assertEquals(22_050, (double) samplesDue(pacer, 3700 * SECOND), 882);
    }

    @ParameterizedTest
    @CsvSource({"47900", "48100"})
    void aDeviceOfEitherSpeedNeverRunsDry(int deviceRate) {
        Pacer pacer = new Pacer(48_000, true);
        double buffered = 0;
        for (long now = 0; now < 3600 * SECOND; now += SECOND / 100) {
            while (buffered < 12_000 && pacer.take(now)) {
                buffered += pacer.portionSamples();
            }
            assertEquals(12_500, buffered, 1000);
            buffered -= deviceRate / 100.0;
        }
    }
}
