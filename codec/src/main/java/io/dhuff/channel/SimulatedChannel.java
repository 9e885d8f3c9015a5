package io.dhuff.channel;

import io.dhuff.SampleFormat;
import io.netty.channel.ChannelHandler;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;

/**
 * The settings of a simulated multi-level channel: immutable, and shared by any number of connections. Its handler goes
 * nearest to the socket, in any pipeline whose bytes are samples.
 *
 * <pre>{@code
 * SimulatedChannel line = SimulatedChannel.builder().snrDb(19).symbolRate(1_000_000).seed(7).build();
 * pipeline.addLast(line.newHandler(), context.newHandler(), new MyHandler());
 * }</pre>
 *
 * <p>Samples pass the filters, the impulse response and the clock offset, if there are any. Then a sample x becomes
 * {@code gain * (x + noise) + offset}, so the SNR holds at any gain. A handler impairs what its
 * pipeline writes, and with {@link Builder#bothDirections} what it reads too. The same seed and samples give the same
 * noise, bursts and slips, however the samples are cut into buffers.
 *
 * <p>Under a symbol rate, samples that wait count against the channel's writability, a write's promise completes only
 * when its last sample has gone, and a close waits for what was flushed. Time is the event loop's, so on an {@code
 * EmbeddedChannel} it can be virtual.
 */
public final class SimulatedChannel {
    record Fade(long startNanos, long lengthNanos, double snrDb) {}

    private record Corner(boolean highPass, double hertz) {}

    final double gain;
    final double offset;
    final double burstsPerSample;
    final int burstSamples;
    final double slipsPerSample;
    final int maxSlipSamples;
    final long delayNanos;
    final boolean bothDirections;
    private final SampleFormat sampleFormat;
    private final double snrDb;
    private final double symbolRate;
    private final long seed;
    private final List<Fade> fades;
    private final double sampleRate;
    private final List<Corner> corners;
    private final float[] impulseResponse;
    private final double clockOffsetPpm;

    private SimulatedChannel(Builder builder) {
        gain = builder.gain;
        offset = builder.offset;
        burstsPerSample = builder.burstsPerSample;
        burstSamples = builder.burstSamples;
        slipsPerSample = builder.slipsPerSample;
        maxSlipSamples = builder.maxSlipSamples;
        delayNanos = builder.delayNanos;
        bothDirections = builder.bothDirections;
        sampleFormat = builder.sampleFormat;
        snrDb = builder.snrDb;
        symbolRate = builder.symbolRate;
        seed = builder.seed;
        fades = List.copyOf(builder.fades);
        sampleRate = builder.sampleRate();
        corners = List.copyOf(builder.corners);
        impulseResponse = builder.impulseResponse;
        clockOffsetPpm = builder.clockOffsetPpm;
    }

    /** {@return a builder that starts from a perfect channel of floats, with seed 1} */
    public static Builder builder() {
        return new Builder();
    }

    /** {@return a handler for one pipeline, the same as {@code newHandler(0)}} */
    public ChannelHandler newHandler() {
        return newHandler(0);
    }

    /**
     * Makes a handler for one pipeline.
     *
     * @param stream handlers with different numbers have independent faults: number the ends and the connections
     * @return the handler
     */
    public ChannelHandler newHandler(long stream) {
        return new SimulatorHandler(this, stream);
    }

    /**
     * Makes one direction of the channel as a function of amplitudes, for use without a pipeline. Each call continues
     * the stream. Fades are timed by the count of samples; the format, the symbol rate and the delay play no part.
     *
     * @param stream filters with different numbers have independent faults
     * @return the function, for one thread at a time
     */
    public UnaryOperator<float[]> newFilter(long stream) {
        Impairments impairments = new Impairments(this, seedsOf(stream).split());
        return new UnaryOperator<>() {
            private long position;

            @Override
            public float[] apply(float[] samples) {
                float[] heard = impairments.apply(samples, position);
                position += samples.length;
                return heard;
            }
        };
    }

    /** {@return the samples a second that the filters' frequencies refer to} */
    public double sampleRate() {
        return sampleRate;
    }

    /** {@return how the samples are written} */
    public SampleFormat sampleFormat() {
        return sampleFormat;
    }

    /** {@return the peak SNR outside fades; positive infinity if there is no noise} */
    public double snrDb() {
        return snrDb;
    }

    /** {@return samples a second in each direction; positive infinity if there is no limit} */
    public double symbolRate() {
        return symbolRate;
    }

    /** {@return the seed of the noise, bursts and slips} */
    public long seed() {
        return seed;
    }

    SplittableRandom seedsOf(long stream) {
        return new SplittableRandom(new SplittableRandom(seed).nextLong() + stream);
    }

    List<Stage> newStages() {
        List<Stage> stages = new ArrayList<>();
        corners.forEach(corner -> stages.add(new Biquad(corner.highPass(), corner.hertz() / sampleRate)));
        if (impulseResponse.length > 0) {
            stages.add(new Convolution(impulseResponse));
        }
        if (clockOffsetPpm != 0) {
            stages.add(new ClockOffset(clockOffsetPpm));
        }
        return stages;
    }

    double snrDbAt(long nanos) {
        for (Fade fade : fades) {
            if (nanos >= fade.startNanos() && nanos - fade.startNanos() < fade.lengthNanos()) {
                return fade.snrDb();
            }
        }
        return snrDb;
    }

    /** Collects the settings. Each method throws {@link IllegalArgumentException} for a value out of its range. */
    public static final class Builder {
        private static final int MAX_FAULT_SAMPLES = 1_000_000;
        private static final Duration MAX_TIME = Duration.ofDays(365);
        private static final int DEFAULT_SAMPLE_RATE = 48_000;
        private static final int MAX_CLOCK_OFFSET_PPM = 100_000;

        private final List<Fade> fades = new ArrayList<>();
        private SampleFormat sampleFormat = SampleFormat.F32;
        private double snrDb = Double.POSITIVE_INFINITY;
        private double symbolRate = Double.POSITIVE_INFINITY;
        private double gain = 1;
        private double offset;
        private double burstsPerSample;
        private int burstSamples;
        private double slipsPerSample;
        private int maxSlipSamples;
        private long delayNanos;
        private boolean bothDirections;
        private long seed = 1;
        private final List<Corner> corners = new ArrayList<>();
        private double sampleRate = Double.NaN;
        private float[] impulseResponse = {};
        private double clockOffsetPpm;

        private Builder() {}

        /**
         * Says how the samples are written. The integer formats round, and clip at full scale.
         *
         * @param format the format; {@code F32} by default
         * @return this builder
         */
        public Builder sampleFormat(SampleFormat format) {
            sampleFormat = Objects.requireNonNull(format, "format");
            return this;
        }

        /**
         * Adds white Gaussian noise.
         *
         * @param snrDb the peak SNR, 10 log10(1 / sigma^2), from -100 up
         * @return this builder
         */
        public Builder snrDb(double snrDb) {
            this.snrDb = checkSnr(snrDb);
            return this;
        }

        /**
         * Scales signal and noise alike.
         *
         * @param gain any finite factor; a negative one inverts the line
         * @return this builder
         */
        public Builder gain(double gain) {
            require(Double.isFinite(gain), "the gain", gain, "finite");
            this.gain = gain;
            return this;
        }

        /**
         * Adds a constant, after the gain.
         *
         * @param offset any finite amplitude
         * @return this builder
         */
        public Builder offset(double offset) {
            require(Double.isFinite(offset), "the offset", offset, "finite");
            this.offset = offset;
            return this;
        }

        /**
         * Replaces runs of samples, at random places, with noise as strong as the outer levels.
         *
         * @param perSample the chance that a burst starts at any one sample
         * @param samples the length of each burst, 1 to 1,000,000
         * @return this builder
         */
        public Builder bursts(double perSample, int samples) {
            checkFault("burst", perSample, samples);
            burstsPerSample = perSample;
            burstSamples = samples;
            return this;
        }

        /**
         * Loses or repeats samples at random places, each as often as the other, as a slipping clock does.
         *
         * @param perSample the chance of a slip at any one sample
         * @param maxSamples each slip loses or adds from 1 to this many samples; at most 1,000,000
         * @return this builder
         */
        public Builder slips(double perSample, int maxSamples) {
            checkFault("slip", perSample, maxSamples);
            slipsPerSample = perSample;
            maxSlipSamples = maxSamples;
            return this;
        }

        /**
         * Adds a period with another SNR. Where periods overlap, the one added first holds.
         *
         * @param start when it starts, counted from when the handler joins its pipeline
         * @param length how long it lasts
         * @param snrDb the peak SNR meanwhile, from -100 up
         * @return this builder
         */
        public Builder fade(Duration start, Duration length, double snrDb) {
            fades.add(new Fade(nanos("a fade's start", start), nanos("a fade's length", length), checkSnr(snrDb)));
            return this;
        }

        /**
         * Adds a Butterworth low-pass filter of two poles. Add several for a steeper edge.
         *
         * @param hertz where it is 3 dB down; above 0, and below half the sample rate
         * @return this builder
         */
        public Builder lowPass(double hertz) {
            corners.add(new Corner(false, hertz));
            return this;
        }

        /**
         * Adds a Butterworth high-pass filter of two poles. Add several for a steeper edge.
         *
         * @param hertz where it is 3 dB down; above 0, and below half the sample rate
         * @return this builder
         */
        public Builder highPass(double hertz) {
            corners.add(new Corner(true, hertz));
            return this;
        }

        /**
         * Gives the channel any linear response, such as echoes.
         *
         * @param taps what comes out for a single sample of 1: from 1 to 16,384 finite values
         * @return this builder
         */
        public Builder impulseResponse(float... taps) {
            int most = ResponseFile.MAX_TAPS;
            require(
                    taps.length >= 1 && taps.length <= most,
                    "the impulse response's length",
                    taps.length,
                    "1 to " + most);
            for (float tap : taps) {
                require(Float.isFinite(tap), "a tap of the impulse response", tap, "finite");
            }
            impulseResponse = taps.clone();
            return this;
        }

        /**
         * Reads the impulse response from text: numbers between spaces, commas or line ends. A # starts a comment.
         *
         * @param file the text file
         * @return this builder
         * @throws IOException if the file cannot be read, or holds anything else
         */
        public Builder impulseResponse(Path file) throws IOException {
            return impulseResponse(ResponseFile.read(file));
        }

        /**
         * Makes the sender's clock differ from the receiver's. The waveform is sampled again, 40 samples late.
         *
         * @param ppm how much faster the sender's is, in parts per million; at most 100,000 either way
         * @return this builder
         */
        public Builder clockOffsetPpm(double ppm) {
            require(Math.abs(ppm) <= MAX_CLOCK_OFFSET_PPM, "the clock offset", ppm, "within 100000 ppm either way");
            clockOffsetPpm = ppm;
            return this;
        }

        /**
         * Says what the filters' frequencies refer to. It does not limit the speed.
         *
         * @param samplesPerSecond at least 1; by default the symbol rate if there is one, or else 48,000
         * @return this builder
         */
        public Builder sampleRate(double samplesPerSecond) {
            require(
                    samplesPerSecond >= 1 && Double.isFinite(samplesPerSecond),
                    "the sample rate",
                    samplesPerSecond,
                    "finite, and at least 1");
            sampleRate = samplesPerSecond;
            return this;
        }

        private double sampleRate() {
            if (!Double.isNaN(sampleRate)) {
                return sampleRate;
            }
            return Double.isFinite(symbolRate) ? symbolRate : DEFAULT_SAMPLE_RATE;
        }

        /**
         * Limits the speed.
         *
         * @param samplesPerSecond at least 1
         * @return this builder
         */
        public Builder symbolRate(double samplesPerSecond) {
            require(samplesPerSecond >= 1, "the symbol rate", samplesPerSecond, "at least 1");
            symbolRate = samplesPerSecond;
            return this;
        }

        /**
         * Holds each sample back. Samples on their way do not count against writability.
         *
         * @param delay the time one way
         * @return this builder
         */
        public Builder delay(Duration delay) {
            delayNanos = nanos("the delay", delay);
            return this;
        }

        /**
         * Makes one handler enough for a connection: it impairs what is read as well as what is written. If the peer
         * has such a handler too, each direction is still impaired only once, by its sender. The two recognise each
         * other by one sample of exact silence, which each writes before anything else.
         *
         * @param both whether to do so; false by default
         * @return this builder
         */
        public Builder bothDirections(boolean both) {
            bothDirections = both;
            return this;
        }

        /**
         * Chooses the noise, bursts and slips.
         *
         * @param seed any value
         * @return this builder
         */
        public Builder seed(long seed) {
            this.seed = seed;
            return this;
        }

        /** {@return the settings} */
        public SimulatedChannel build() {
            double highest = sampleRate() / 2;
            for (Corner corner : corners) {
                require(
                        corner.hertz() > 0 && corner.hertz() < highest,
                        corner.highPass() ? "the high-pass frequency" : "the low-pass frequency",
                        corner.hertz(),
                        "above 0, and below half the sample rate, " + highest);
            }
            return new SimulatedChannel(this);
        }

        private static double checkSnr(double snrDb) {
            require(snrDb >= -100, "the SNR", snrDb, "at least -100 dB");
            return snrDb;
        }

        private static void checkFault(String fault, double perSample, int samples) {
            require(perSample >= 0 && perSample <= 1, "the chance of a " + fault, perSample, "0 to 1");
            require(
                    samples >= 1 && samples <= MAX_FAULT_SAMPLES,
                    "a " + fault + "'s length",
                    samples,
                    "1 to " + MAX_FAULT_SAMPLES);
        }

        private static long nanos(String name, Duration time) {
            require(!time.isNegative() && time.compareTo(MAX_TIME) <= 0, name, time, "from zero to a year");
            return time.toNanos();
        }

        private static void require(boolean valid, String name, Object value, String range) {
            if (!valid) {
                throw new IllegalArgumentException(name + " is " + value + "; it must be " + range);
            }
        }
    }
}
