package io.dhuff.internal.modem;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the code to the vectors of docs/protocol/modem.md. */
class GoldenWaveformTest {
    /** Four digits of head, five of arity 3, and a tail on four levels. */
    private static final float[] BLOCK = {
        1, -1, -1, 1, 0, 1, -1, 0, 0, 1 / 3f, -1, 1, -1 / 3f, 1 / 3f, 1, -1, -1 / 3f,
    };

    @Test
    void knownDigits() throws IOException {
        assertEquals(hex(KnownDigits.MARK), vector("mark"));
        assertEquals(hex(KnownDigits.comb(1024)), vector("comb 1024"));
        assertEquals(hex(KnownDigits.comb(4096)), vector("comb 4096"));
        assertEquals(hex(KnownDigits.training(128)), vector("training"));
    }

    @Test
    void labels() throws IOException {
        FrameLabel label = FrameLabel.of(BLOCK, BLOCK.length, 3);
        assertEquals(new FrameLabel(3, 4, 17, 4, 8), label);
        assertEquals(hex(label.digits()), vector("label"));
        assertEquals(hex(FrameLabel.filler(96).digits()), vector("idle label"));
    }

    @ParameterizedTest
    @CsvSource({"baseband, 40000, 0, 218", "carrier wave, 16000, 9000, 312"})
    void samples(String name, double symbolRate, double centreHz, int first) throws IOException {
        Modulator modulator = new Modulator(new Waveform(48_000, symbolRate, centreHz, -15, 1024));
        modulator.write(BLOCK, BLOCK.length, 3);
        float[] samples = Signals.drain(modulator);
        int[] expected = Arrays.stream(vector(name).split(" "))
                .mapToInt(Integer::parseInt)
                .toArray();
        assertTrue(expected.length >= 16);
        for (int i = 0; i < expected.length; i++) {
            assertEquals(expected[i], samples[first + i] * 32_768, 8, name + " at " + (first + i));
        }
    }

    private static String vector(String name) throws IOException {
        String start = "    " + name + ": ";
        return Files.readAllLines(Paths.get("../docs/protocol/modem.md")).stream()
                .filter(line -> line.startsWith(start))
                .map(line -> line.substring(start.length()).strip())
                .collect(joining(" "));
    }

    private static String hex(float[] digits) {
        return IntStream.range(0, digits.length / 4)
                .map(nibble -> IntStream.range(0, 4)
                        .map(bit -> digits[4 * nibble + bit] > 0 ? 8 >> bit : 0)
                        .sum())
                .mapToObj(Integer::toHexString)
                .collect(joining());
    }
}
