package io.dhuff.internal.modem;

import java.math.BigDecimal;
import java.math.MathContext;

/**
 * How digits become samples. Only the sender needs it: a receiver reads it from the signal.
 *
 * @param sampleRate samples a second
 * @param symbolRate symbols a second
 * @param centreHz the frequency of the carrier wave, or 0 for baseband
 * @param levelDb the signal's rms over full scale; peaks are clipped at {@link #PEAK}, so louder is more distorted
 * @param trainingDigits a longer training gives a longer equaliser, and finds echoes up to half its length late
 */
public record Waveform(double sampleRate, double symbolRate, double centreHz, double levelDb, int trainingDigits) {
    /** No sample is larger: the last 16-bit value under half of full scale. */
    public static final float PEAK = 16_383f / 32_768;

    /** The signal's band is this much wider than the least that its symbol rate needs. */
    public static final double ROLL_OFF = 0.1;

    public static final int MIN_TRAINING_DIGITS = 1024;
    public static final int MAX_TRAINING_DIGITS = 32_768;

    /** A receiver finds four times as many, so the signal may be captured at four times its sample rate. */
    public static final int MAX_SAMPLES_PER_DIGIT = 256;

    public static final double MIN_LEVEL_DB = -60;

    /** A sine wave that peaks at half of full scale has this level. */
    public static final double MAX_LEVEL_DB = -9;

    /** Keeps a band that ends exactly at a limit from being refused for a rounding error. */
    private static final double TOLERANCE = 1e-9;

    /** Refuses a waveform that cannot be made, with a message for the user. */
    public Waveform {
        require(
                sampleRate >= 1 && Double.isFinite(sampleRate),
                "the sample rate is %s; it must be at least 1",
                sampleRate);
        require(centreHz >= 0, "the centre frequency is %s Hz; it must be 0, for baseband, or more", centreHz);
        double slowest = sampleRate / MAX_SAMPLES_PER_DIGIT / (centreHz == 0 ? 1 : 2);
        require(
                symbolRate >= slowest,
                "the symbol rate is %s; at %s samples a second it must be at least %s",
                symbolRate,
                sampleRate,
                slowest);
        double halfBandHz = symbolRate * (1 + ROLL_OFF) / 2;
        require(
                centreHz + halfBandHz <= sampleRate / 2 * (1 + TOLERANCE),
                "the signal would reach %s Hz, and %s samples a second carry only %s Hz",
                centreHz + halfBandHz,
                sampleRate,
                sampleRate / 2);
        require(
                centreHz == 0 || centreHz >= halfBandHz * (1 - TOLERANCE),
                "the centre frequency is %s Hz; at %s symbols a second it must be at least %s Hz, or 0 for baseband",
                centreHz,
                symbolRate,
                halfBandHz);
        require(
                levelDb >= MIN_LEVEL_DB && levelDb <= MAX_LEVEL_DB,
                "the level is %s dBFS; it must be from %s to %s",
                levelDb,
                MIN_LEVEL_DB,
                MAX_LEVEL_DB);
        require(
                trainingDigits >= MIN_TRAINING_DIGITS
                        && trainingDigits <= MAX_TRAINING_DIGITS
                        && Integer.bitCount(trainingDigits) == 1,
                "the training has %s digits; it must have a power of two from %s to %s",
                trainingDigits,
                MIN_TRAINING_DIGITS,
                MAX_TRAINING_DIGITS);
    }

    /**
     * A waveform for a channel that nobody has measured. At the sample rates of audio it fits a telephone's band; at
     * others it takes the share of the band that it has at 48 kHz.
     */
    public static Waveform robust(double sampleRate) {
        double scale = sampleRate >= 8000 && sampleRate <= 192_000 ? 1 : sampleRate / 48_000;
        return new Waveform(sampleRate, 2400 * scale, 1800 * scale, -16, MIN_TRAINING_DIGITS);
    }

    /** How many digits a symbol carries. */
    public int axes() {
        return centreHz == 0 ? 1 : 2;
    }

    public double digitsPerSecond() {
        return symbolRate * axes();
    }

    public double lowHz() {
        return Math.max(0, centreHz - symbolRate * (1 + ROLL_OFF) / 2);
    }

    public double highHz() {
        return centreHz + symbolRate * (1 + ROLL_OFF) / 2;
    }

    /** A number as a user would type it, to nine significant digits. */
    public static String plain(double number) {
        return Double.isFinite(number)
                ? new BigDecimal(number, new MathContext(9))
                        .stripTrailingZeros()
                        .toPlainString()
                : Double.toString(number);
    }

    private static void require(boolean holds, String message, double... numbers) {
        if (!holds) {
            Object[] words = new Object[numbers.length];
            for (int i = 0; i < numbers.length; i++) {
                words[i] = plain(numbers[i]);
            }
            throw new IllegalArgumentException(message.formatted(words));
        }
    }
}
