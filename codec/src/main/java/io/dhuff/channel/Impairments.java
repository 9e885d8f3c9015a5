package io.dhuff.channel;

import io.dhuff.SampleFormat;
import io.dhuff.internal.sample.Gaussian;
import io.dhuff.internal.sample.Samples;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** What the channel does to the amplitudes of one direction. */
final class Impairments {
    private static final int CHUNK_SAMPLES = 2048;
    private static final int FADE_STEP_SAMPLES = 256;

    private final SimulatedChannel settings;
    private final SplittableRandom random;
    private final List<Stage> stages;
    private final float[] chunk = new float[CHUNK_SAMPLES];
    private float[] impaired = new float[CHUNK_SAMPLES];
    private long samplesToBurst;
    private long samplesToSlip;
    private int burstSamplesLeft;
    private int lostSamplesLeft;

    Impairments(SimulatedChannel settings, SplittableRandom random) {
        this.settings = settings;
        this.random = random;
        stages = settings.newStages();
        samplesToBurst = gap(settings.burstsPerSample);
        samplesToSlip = gap(settings.slipsPerSample);
    }

    /** Reads all of {@code in}, which holds whole samples, into a new buffer. */
    ByteBuf apply(ByteBuf in, ByteBufAllocator allocator, long nanos) {
        SampleFormat format = settings.sampleFormat();
        int sampleBytes = format.bytesPerSample();
        double sigma = Gaussian.sigma(settings.snrDbAt(nanos));
        ByteBuffer source = in.nioBuffer();
        ByteBuf out = allocator.buffer(in.readableBytes());
        while (source.hasRemaining()) {
            int count = Math.min(CHUNK_SAMPLES, source.remaining() / sampleBytes);
            Samples.read(format, source, chunk, 0, count);
            int produced = filterAndImpair(chunk, count, sigma);
            int bytes = produced * sampleBytes;
            out.ensureWritable(bytes);
            Samples.write(format, impaired, 0, produced, out.nioBuffer(out.writerIndex(), bytes));
            out.writerIndex(out.writerIndex() + bytes);
        }
        return out;
    }

    /** Gives what comes out for these amplitudes, the first of which is number {@code position} of the stream. */
    float[] apply(float[] samples, long position) {
        float[] out = new float[samples.length];
        int size = 0;
        for (int done = 0, count; done < samples.length; done += count) {
            // Chunks end at fixed places in the stream, so that a fade starts at the same one however it is cut.
            long at = position + done;
            int intoChunk = (int) (at % FADE_STEP_SAMPLES);
            count = Math.min(FADE_STEP_SAMPLES - intoChunk, samples.length - done);
            double snrDb = settings.snrDbAt((long) ((at - intoChunk) * 1e9 / settings.sampleRate()));
            System.arraycopy(samples, done, chunk, 0, count);
            int produced = filterAndImpair(chunk, count, Gaussian.sigma(snrDb));
            if (size + produced > out.length) {
                out = Arrays.copyOf(out, size + produced + size / 8);
            }
            System.arraycopy(impaired, 0, out, size, produced);
            size += produced;
        }
        return Arrays.copyOf(out, size);
    }

    /** Leaves the result in {@code impaired}, and returns its length. */
    private int filterAndImpair(float[] samples, int count, double sigma) {
        if (stages.isEmpty()) {
            return impair(samples, count, sigma);
        }
        float[] filtered = new float[count];
        for (int i = 0; i < count; i++) {
            // A filter would remember one NaN for ever.
            filtered[i] = Float.isFinite(samples[i]) ? samples[i] : 0;
        }
        for (Stage stage : stages) {
            filtered = stage.process(filtered);
        }
        if (impaired.length < filtered.length) {
            impaired = new float[filtered.length];
        }
        return impair(filtered, filtered.length, sigma);
    }

    private int impair(float[] clean, int count, double sigma) {
        if (sigma > 0
                && (burstSamplesLeft | lostSamplesLeft) == 0
                && Math.min(samplesToBurst, samplesToSlip) >= count) {
            return addNoiseOnly(clean, count, sigma);
        }
        int produced = 0;
        for (int i = 0; i < count; i++) {
            if (samplesToSlip-- == 0) {
                samplesToSlip = gap(settings.slipsPerSample);
                int length = 1 + random.nextInt(settings.maxSlipSamples);
                if (random.nextBoolean()) {
                    lostSamplesLeft = length;
                } else {
                    impaired = Arrays.copyOf(impaired, Math.max(impaired.length, produced + length + count - i));
                    for (int added = 0; added < length; added++) {
                        impaired[produced++] = distort(clean[i], sigma);
                    }
                }
            }
            if (lostSamplesLeft > 0) {
                lostSamplesLeft--;
            } else {
                impaired[produced++] = distort(clean[i], sigma);
            }
        }
        return produced;
    }

    /** The usual case, with the same draws as the general one. */
    private int addNoiseOnly(float[] clean, int count, double sigma) {
        for (int i = 0; i < count; i++) {
            impaired[i] = (float) (settings.gain * (clean[i] + sigma * random.nextGaussian()) + settings.offset);
        }
        samplesToBurst -= count;
        samplesToSlip -= count;
        return count;
    }

    private float distort(float sample, double sigma) {
        if (samplesToBurst-- == 0) {
            samplesToBurst = gap(settings.burstsPerSample);
            burstSamplesLeft = settings.burstSamples;
        }
        double value = sample;
        if (burstSamplesLeft > 0) {
            burstSamplesLeft--;
            value = random.nextGaussian();
        } else if (sigma > 0) {
            value += sigma * random.nextGaussian();
        }
        return (float) (settings.gain * value + settings.offset);
    }

    /** Draws how many samples pass before the next event: a geometric distribution. */
    private long gap(double perSample) {
        return perSample == 0 ? Long.MAX_VALUE : (long) (Math.log(1 - random.nextDouble()) / Math.log1p(-perSample));
    }
}
