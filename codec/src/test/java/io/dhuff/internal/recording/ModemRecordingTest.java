package io.dhuff.internal.recording;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.codebook.Codebook;
import io.dhuff.internal.modem.Waveform;
import io.dhuff.internal.modem.plan.ModemSetting;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModemRecordingTest {
    private static final int RATE = 4000;
    private static final int MESSAGES = 60;
    private static final ModemSetting SETTING = new ModemSetting(new Waveform(RATE, 1500, 1000, -16, 1024), 12, 3, 8);

    enum Fault {
        CUT,
        SILENCE,
        NOISE
    }

    private final SplittableRandom random = new SplittableRandom(1);

    @ParameterizedTest
    @CsvSource({"CUT, 0", "CUT, 0.45", "SILENCE, 0.3", "SILENCE, 0.93", "NOISE, 0.03", "NOISE, 0.6"})
    void halfASecondCostsOnlyTheMessagesNearItAndTheyAreNamed(Fault fault, double share) {
        byte[][] messages = new byte[MESSAGES][100];
        Arrays.stream(messages).forEach(random::nextBytes);
        float[] samples = record(messages);
        int at = (int) (share * samples.length);
        float[] heard = spoil(samples, fault, at, RATE / 2);

        List<Integer> lost = new ArrayList<>();
        int[] next = {0};
        ModemRecordingReader reader = new ModemRecordingReader(new RecordingReader.Listener() {
            @Override
            public void message(byte[] message, int layout) {
                assertArrayEquals(messages[next[0]++], message);
            }

            @Override
            public void lost(long first, long last) {
                assertEquals(next[0] + 1, first);
                while (next[0] < last) {
                    lost.add(next[0]++);
                }
            }

            @Override
            public void lostEnd(long first) {
                throw new AssertionError("the count of messages was lost");
            }

            @Override
            public void lostCodebook() {
                throw new AssertionError("the codebook was lost");
            }
        });
        reader.read(heard, 0, heard.length);
        reader.finish();

        assertEquals(MESSAGES, next[0]);
        double preambleSeconds = 0.5;
        for (int index : lost) {
            double seconds = preambleSeconds + index * 800 / SETTING.payloadBitsPerSecond();
            assertTrue(Math.abs(seconds - (double) at / RATE - 0.25) < 2.25, "lost " + lost);
        }
    }

    private static float[] record(byte[][] messages) {
        FloatBuffer samples = FloatBuffer.allocate(20 * RATE);
        MessageRecorder writer = new ModemRecordingWriter(
                new RecordingCode(Codebook.builtIn(), 0), SETTING, 0, (chunk, count) -> samples.put(chunk, 0, count));
        Arrays.stream(messages).forEach(writer::write);
        writer.finish();
        return Arrays.copyOf(samples.array(), samples.position());
    }

    private float[] spoil(float[] samples, Fault fault, int at, int count) {
        float[] heard = Arrays.copyOf(samples, samples.length - (fault == Fault.CUT ? count : 0));
        if (fault == Fault.CUT) {
            System.arraycopy(samples, at + count, heard, at, heard.length - at);
        }
        for (int i = 0; i < heard.length; i++) {
            if (fault != Fault.CUT && i >= at && i < at + count) {
                heard[i] = fault == Fault.NOISE ? (float) (0.5 * random.nextGaussian()) : 0;
            }
            heard[i] += (float) (0.008 * random.nextGaussian());
        }
        return heard;
    }
}
