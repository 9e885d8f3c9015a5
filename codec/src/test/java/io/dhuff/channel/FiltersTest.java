package io.dhuff.channel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FiltersTest {
    private static final int RATE = 48_000;

    private static float[] tone(double hertz, int count) {
        float[] samples = new float[count];
        for (int i = 0; i < count; i++) {
            samples[i] = (float) Math.sin(2 * Math.PI * hertz * i / RATE);
        }
        return samples;
    }

    private static double gainDb(SimulatedChannel.Builder builder, double hertz) {
        float[] heard = builder.build().newFilter(0).apply(tone(hertz, 9600));
        double power = 0;
        for (int i = 4800; i < 9600; i++) {
            power += heard[i] * heard[i] / 2400.0;
        }
        return 10 * Math.log10(power);
    }

    @Test
    void filtersFollowButterworthsFormula() {
        for (double hertz : new double[] {250, 1000, 4000, 15_000}) {
            double ratio = Math.tan(Math.PI * hertz / RATE) / Math.tan(Math.PI * 1000 / RATE);
            double low = -10 * Math.log10(1 + Math.pow(ratio, 4));
            double high = -10 * Math.log10(1 + Math.pow(ratio, -4));
            assertEquals(low, gainDb(SimulatedChannel.builder().lowPass(1000), hertz), 0.01);
            assertEquals(high, gainDb(SimulatedChannel.builder().highPass(1000), hertz), 0.01);
            assertEquals(
                    2 * low, gainDb(SimulatedChannel.builder().lowPass(1000).lowPass(1000), hertz), 0.02);
        }
    }

    @Test
    void clockOffsetGivesTheToneThatAnotherClockWouldSample() {
        for (double ppm : new double[] {-300, 1000}) {
            float[] heard = SimulatedChannel.builder()
                    .clockOffsetPpm(ppm)
                    .build()
                    .newFilter(0)
                    .apply(tone(21_000, 10_000));
            assertEquals(10_000 / (1 + ppm / 1e6), heard.length, 1);
            for (int i = ClockOffset.TAPS; i < heard.length; i++) {
                double at = i * (1 + ppm / 1e6) - ClockOffset.TAPS / 2.0;
                assertEquals(Math.sin(2 * Math.PI * 21_000 * at / RATE), heard[i], 1e-4);
            }
        }
    }

    @Test
    void anImpulseGivesTheResponseInTheFile(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("echo.txt"), "# an echo\n1, 0\n\n-0.25 # late\n");
        UnaryOperator<float[]> filter =
                SimulatedChannel.builder().impulseResponse(file).build().newFilter(0);
        assertArrayEquals(new float[] {2, 0}, filter.apply(new float[] {2, Float.NaN}));
        assertArrayEquals(new float[] {-0.5f, 0}, filter.apply(new float[2]));
        Files.writeString(file, "1\nloud\n");
        IOException refusal =
                assertThrows(IOException.class, () -> SimulatedChannel.builder().impulseResponse(file));
        assertTrue(String.valueOf(refusal.getMessage()).contains("line 2"));
    }

    @Test
    void aHandlerGivesWhatTheFunctionGivesHoweverTheSamplesAreCut() {
        SimulatedChannel settings = SimulatedChannel.builder()
                .lowPass(9000)
                .highPass(50)
                .impulseResponse(1, 0, 0, 0.3f)
                .clockOffsetPpm(-2000)
                .slips(0.001, 3)
                .snrDb(30)
                .build();
        float[] sent = tone(700, 9000);
        EmbeddedChannel channel = new EmbeddedChannel(settings.newHandler(3));
        SplittableRandom random = new SplittableRandom(1);
        FloatBuffer heard = FloatBuffer.allocate(10_000);
        for (int at = 0; at < sent.length; ) {
            ByteBuf piece = Unpooled.buffer();
            for (int end = Math.min(sent.length, at + 1 + random.nextInt(3000)); at < end; at++) {
                piece.writeFloatLE(sent[at]);
            }
            channel.writeOutbound(piece);
            for (ByteBuf out; (out = channel.readOutbound()) != null; out.release()) {
                while (out.isReadable()) {
                    heard.put(out.readFloatLE());
                }
            }
        }
        channel.finishAndReleaseAll();
        assertArrayEquals(settings.newFilter(3).apply(sent), Arrays.copyOf(heard.array(), heard.position()));
    }

    @Test
    void aFilterMustLieBelowHalfTheSampleRate() {
        assertThrows(
                IllegalArgumentException.class,
                () -> SimulatedChannel.builder().lowPass(24_000).build());
        assertThrows(
                IllegalArgumentException.class,
                () -> SimulatedChannel.builder().highPass(0).build());
        assertEquals(
                1e6,
                SimulatedChannel.builder()
                        .lowPass(24_000)
                        .symbolRate(1e6)
                        .build()
                        .sampleRate());
    }
}
