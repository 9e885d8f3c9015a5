package io.dhuff.internal.line;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.LineStats;
import io.dhuff.SampleFormat;
import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.BlockReader;
import io.dhuff.internal.line.block.Preamble;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What two lines agree on, and what that gains them. */
final class SoftDecisionsTest {
    private final LinePair pair = new LinePair(1);

    /** Lists the blocks that an end sends from now on. */
    private static List<BlockHeader> overhear(LinePair.End end) {
        List<BlockHeader> headers = new ArrayList<>();
        BlockReader reader = new BlockReader(SampleFormat.F32, new BlockReader.Listener() {
            @Override
            public void intact(BlockHeader header, byte[] digits, int correctedDigits) {
                headers.add(header);
            }

            @Override
            public void damaged(BlockHeader header) {
                throw new AssertionError("a block straight from its sender is damaged: " + header);
            }
        });
        UnaryOperator<float[]> channel = end.channel;
        end.channel = samples -> {
            reader.readWhole(samples, samples.length);
            return channel.apply(samples);
        };
        return headers;
    }

    @ParameterizedTest
    @CsvSource({"true, false", "false, true"})
    void unlessBothEndsOfferThemEveryBlockIsClassic(boolean nearIsSoft, boolean farIsSoft) {
        LinePair mixed = new LinePair(1, nearIsSoft, farIsSoft).through(20);
        List<BlockHeader> forward = overhear(mixed.near);
        List<BlockHeader> back = overhear(mixed.far);
        double goodput = mixed.open().transfer(30_000);
        mixed.transfer(10);
        forward.addAll(back);
        assertTrue(forward.stream().allMatch(header -> header.preamble() == Preamble.CLASSIC), forward::toString);
        assertTrue(goodput > 1.85, "only " + goodput);
    }

    @Test
    void theOfferIsRepeatedIfTheTrainingIsLost() {
        pair.through(20);
        UnaryOperator<float[]> noise = pair.near.channel;
        pair.near.channel = samples -> {
            pair.near.channel = noise;
            return new float[0];
        };
        pair.open().transfer(10_000);
        assertTrue(pair.far.line.stats().receiveLdpcShare() > 0);
    }

    @ParameterizedTest
    @CsvSource({"3, 0.53", "7, 0.8", "14, 1.5", "22, 2.45", "40, 5.0"})
    void goodputIsNearCapacityEvenInAShortTransfer(double snrDb, double least) {
        double goodput = pair.through(snrDb).open().transfer((long) (least * 25_000));
        LineStats received = pair.far.line.stats();
        assertTrue(goodput > least && goodput < received.peakLimitedCapacity(), "it is " + goodput);
        assertEquals(goodput, received.receiveBitsPerSample(), 0.06 * goodput);
        assertEquals(pair.near.line.stats().sendLdpcShare(), received.receiveLdpcShare(), 0.03);
    }

    @Test
    void aQuietLineNeedsNoLdpc() {
        pair.open().transfer(50_000);
        assertEquals(0, pair.near.line.stats().sendLdpcShare());
    }

    @Test
    void aLoneMessageAndItsAcknowledgementCostUnder200Samples() {
        pair.through(20).open(3).transfer(1000);
        long digits = pair.near.line.outgoing().end();
        long samples = samplesBothWays();
        for (int i = 0; i < 200; i++) {
            pair.transfer(20);
        }
        long overhead = samplesBothWays() - samples - (pair.near.line.outgoing().end() - digits);
        assertTrue(overhead < 200 * 200, overhead / 200 + " samples each");
    }

    private long samplesBothWays() {
        return pair.near.line.stats().samplesSent() + pair.far.line.stats().samplesSent();
    }

    @Test
    void lostMessagesAndLostReceiptsAreMadeUpForWithNoNeedlessResend() {
        pair.open(4);
        List<BlockHeader> back = overhear(pair.far);
        UnaryOperator<float[]> overheard = pair.far.channel;
        pair.far.channel = samples -> pair.random.nextInt(4) == 0 ? new float[0] : overheard.apply(samples);
        pair.near.channel = samples -> pair.random.nextInt(4) == 0 ? new float[0] : samples;
        for (int i = 0; i < 300; i++) {
            pair.near.sendBytes(0, 20);
            pair.runFor(pair.random.nextLong(3_000_000));
        }
        pair.finish();
        LineStats sent = pair.near.line.stats();
        assertTrue(back.stream().anyMatch(BlockHeader::isReceipt) && sent.blocksResent() > 10);
        assertEquals(pair.near.line.outgoing().end(), pair.near.line.outgoing().start());
        assertTrue(
                sent.blocksResent() <= sent.blocksSent() - pair.far.line.stats().blocksReceived());
    }

    @Test
    void aFadeToThreeDecibelsInBothDirectionsIsFollowedDownAndUp() {
        pair.through(30).open().transfer(30_000);
        pair.through(3).transfer(5000);
        assertTrue(pair.transfer(10_000) > 0.45);
        pair.through(30).transfer(100_000);
        assertTrue(pair.transfer(100_000) > 3.4);
    }

    @ParameterizedTest
    @CsvSource({"0.0001, 2.3", "0.003, 2.15"})
    void impulsesGetAnOuterCode(double rate, double least) {
        pair.through(22, samples -> {
            for (int i = 0; i < samples.length; i++) {
                samples[i] = pair.random.nextDouble() < rate ? (float) pair.random.nextDouble(-2, 2) : samples[i];
            }
            return samples;
        });
        double goodput = pair.open().transfer(200_000);
        assertTrue(goodput > least, "only " + goodput);
    }

    /** Each sample of the noise is 0.9 of the one before. Reed-Solomon alone carries 1.8. */
    @Test
    void colouredNoiseGetsAWiderMargin() {
        UnaryOperator<float[]> white = pair.noise(22);
        pair.through(22).near.channel = samples -> {
            float[] steps = white.apply(new float[samples.length]);
            float noise = steps[0];
            for (int i = 0; i < samples.length; i++) {
                noise = 0.9f * noise + 0.436f * steps[i];
                samples[i] += noise;
            }
            return samples;
        };
        double goodput = pair.open().transfer(150_000);
        assertTrue(goodput > 2.1, "only " + goodput);
        assertEquals(22, pair.near.line.stats().peerSnrDb(), 2);
    }

    /** The parity's four levels come out as three, which no measurement of the data shows. Reed-Solomon carries 1.29. */
    @Test
    void aSenderThatCanMakeOnlyThreeLevelsLosesNothing() {
        UnaryOperator<float[]> noise = pair.noise(14);
        pair.through(14).near.channel = samples -> {
            for (int i = 0; i < samples.length; i++) {
                samples[i] = Math.round(samples[i]);
            }
            return noise.apply(samples);
        };
        pair.open(3).transfer(60_000);
        double goodput = pair.transfer(40_000);
        assertTrue(goodput > 1.29, "only " + goodput);
    }

    /** Clipping makes the outer levels look quiet, so the first plan has far too many. */
    @Test
    void aNoisyLineThatClipsFallsBackToTwoLevels() {
        pair.through(8, samples -> {
            for (int i = 0; i < samples.length; i++) {
                samples[i] = Math.max(-1, Math.min(1, samples[i]));
            }
            return samples;
        });
        double goodput = pair.open().transfer(30_000);
        assertTrue(goodput > 0.4, "only " + goodput);
    }

    /** The gain swings by 5% in 500,000 samples. Between these levels, 1.5% would already be a wrong digit. */
    @Test
    void aDriftingGainIsFollowed() {
        UnaryOperator<float[]> noise = pair.noise(34);
        long[] count = {0};
        pair.through(34).near.channel = sent -> {
            float[] samples = noise.apply(sent);
            for (int i = 0; i < samples.length; i++) {
                samples[i] *= (float) (1 + 0.025 * Math.sin(count[0]++ * Math.PI / 500_000));
            }
            return samples;
        };
        double goodput = pair.open().transfer(400_000);
        assertTrue(goodput > 3.9, "only " + goodput);
    }
}
