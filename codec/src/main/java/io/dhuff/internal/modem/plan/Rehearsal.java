package io.dhuff.internal.modem.plan;

import io.dhuff.SampleFormat;
import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.BlockReader;
import io.dhuff.internal.line.block.BlockWriter;
import io.dhuff.internal.modem.Demodulator;
import io.dhuff.internal.modem.EyeTap;
import io.dhuff.internal.modem.Modulator;
import io.dhuff.internal.modem.Waveform;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Runs real blocks and the real modem through a model of a measured channel. That shows what no formula does: how much
 * an equaliser of finite length leaves, what the sender's clipping costs, and how errors bunch.
 */
final class Rehearsal {
    /** A rehearsal lasts for at least this many samples and blocks, besides its preamble. */
    enum Length {
        /** Enough to compare settings. */
        SHORT(40_000, 4),
        /** Enough to see rare bursts. */
        LONG(400_000, 40);

        private final int samples;
        private final int blocks;

        Length(int samples, int blocks) {
            this.samples = samples;
            this.blocks = blocks;
        }
    }

    /** The model's sample rate is at least this many times the waveform's highest frequency, if it is lowered at all. */
    private static final double MIN_RATE_RATIO = 2.3;

    /** A narrow waveform high in the band has many samples for each digit, and must make do with fewer blocks. */
    private static final int MAX_SAMPLES = 1 << 20;

    /** Left for the pulses to ring out, and for the receiver to see past the last frame. */
    private static final int SPARE_DIGITS = 512;

    private final ChannelProfile channel;
    private final NoiseModel noise;
    private @Nullable ModelChannel model;

    Rehearsal(ChannelProfile channel, NoiseModel noise) {
        if (channel.impulseResponse().length == 0) {
            throw new IllegalArgumentException("a rehearsal needs the channel's impulse response");
        }
        this.channel = channel;
        this.noise = noise;
    }

    /** Sends full blocks of random digits. */
    RehearsalResult run(ModemSetting setting, Margin margin, Length length, @Nullable EyeTap tap) {
        Waveform real = setting.waveform();
        int decimation = Math.max(1, Integer.highestOneBit((int) (real.sampleRate() / real.highHz() / MIN_RATE_RATIO)));
        Waveform waveform = new Waveform(
                real.sampleRate() / decimation,
                real.symbolRate(),
                real.centreHz(),
                Math.min(Waveform.MAX_LEVEL_DB, real.levelDb() + margin.peakDb()),
                real.trainingDigits());
        double samplesPerDigit = waveform.sampleRate() / waveform.digitsPerSecond();
        double fixed = (Modulator.preambleDigits(waveform) + SPARE_DIGITS) * samplesPerDigit
                + (double) channel.impulseResponse().length / decimation;
        // One digit may be added to complete a symbol.
        double frame = (setting.fullBlock().blockSamples() + Modulator.FRAME_OVERHEAD_DIGITS + 1) * samplesPerDigit;
        double wanted = Math.min(MAX_SAMPLES, fixed + Math.max(length.samples, length.blocks * frame));
        float[] samples = new float[2 * Integer.highestOneBit((int) Math.max(wanted, fixed + 2 * frame) - 1)];

        float[][] blocks = randomBlocks(setting, (int) Math.min(BlockHeader.SERIALS, (samples.length - fixed) / frame));
        Modulator modulator = new Modulator(waveform);
        modulator.train();
        for (float[] block : blocks) {
            modulator.write(block, block.length, setting.arity());
        }
        modulator.end();
        modulator.read(samples, 0, samples.length);

        if (model == null || !model.fits(samples.length, decimation)) {
            model = new ModelChannel(channel.impulseResponse(), samples.length, decimation);
        }
        // The peaks were lowered by raising all else.
        double extraNoiseDb = margin.noiseDb() + waveform.levelDb() - real.levelDb();
        model.pass(samples, noise.spectrum(real), Math.pow(10, extraNoiseDb / 10));

        Audience audience = new Audience(setting, blocks);
        Demodulator demodulator = new Demodulator(audience, samples.length);
        if (tap != null) {
            demodulator.tap(tap);
        }
        demodulator.read(samples, 0, samples.length);
        return audience.result;
    }

    /** Each has its index as its serial. */
    private static float[][] randomBlocks(ModemSetting setting, int count) {
        BlockHeader shape = setting.fullBlock();
        BlockWriter writer = new BlockWriter();
        SplittableRandom random = new SplittableRandom(count);
        float[][] blocks = new float[count][];
        for (int serial = 0; serial < count; serial++) {
            byte[] content = writer.content(shape.contentDigits());
            for (int i = 0; i < shape.contentDigits(); i++) {
                content[i] = (byte) random.nextInt(setting.arity());
            }
            blocks[serial] = Arrays.copyOf(writer.write(shape.as(shape.type(), false, serial)), shape.blockSamples());
        }
        return blocks;
    }

    /** Decodes each frame, and sets its values beside the block that its header names. */
    private static final class Audience implements Demodulator.Listener, BlockReader.Listener {
        final RehearsalResult result;
        private final float[][] blocks;
        private final BlockReader reader = new BlockReader(SampleFormat.F32, this);
        private int serial;
        private boolean intact;

        Audience(ModemSetting setting, float[][] blocks) {
            this.blocks = blocks;
            result = new RehearsalResult(setting, blocks.length);
        }

        @Override
        public void frame(float[] values, int count, int arity, double noiseVariance) {
            serial = -1;
            reader.readWhole(values, count);
            if (serial >= 0 && serial < blocks.length && count == blocks[serial].length) {
                result.add(blocks[serial], values, noiseVariance, intact);
            }
        }

        @Override
        public void intact(BlockHeader header, byte[] digits, int correctedDigits) {
            serial = header.serial();
            intact = true;
        }

        @Override
        public void damaged(BlockHeader header) {
            // Any header after the first is a chance likeness inside the body.
            serial = serial < 0 ? header.serial() : serial;
            intact = false;
        }
    }
}
