package io.dhuff.internal.training;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;

class SamplerTest {
    @Test
    void largeInputIsSampledEvenlyAndInOrder() {
        int messages = 400_000;
        Sampler sampler = new Sampler();
        ByteBuffer message = ByteBuffer.allocate(100);
        for (int i = 0; i < messages; i++) {
            sampler.add(message.putInt(0, i).array(), 0, 100);
        }
        Sample sample = sampler.sample();
        assertTrue(sample.length() > 2_600_000 && sample.length() <= 3 << 20, sample.length() + " bytes");
        int[] byTenth = new int[10];
        int[] byPhase = new int[10];
        for (int piece = 0, previous = -1; piece < sample.pieces(); piece++) {
            int number = ByteBuffer.wrap(sample.bytes()).getInt(sample.start(piece));
            assertTrue(number > previous);
            previous = number;
            byTenth[number / (messages / 10)]++;
            byPhase[number % 10]++;
        }
        for (int i = 0; i < 10; i++) {
            assertEquals(0.1, (double) byTenth[i] / sample.pieces(), 0.01);
            assertEquals(0.1, (double) byPhase[i] / sample.pieces(), 0.01);
        }
    }

    @Test
    void tinyMessagesDoNotSwellTheIndex() {
        Sampler sampler = new Sampler();
        for (int i = 0; i < 2_000_000; i++) {
            sampler.add(new byte[] {1}, 0, 1);
        }
        assertTrue(sampler.sample().pieces() <= (3 << 20) / 8);
    }
}
