package io.dhuff.internal.modem.plan;

import io.dhuff.internal.modem.Waveform;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Waveforms that differ in one respect, and a climb from one to the next. Their numbers are round, for a user to type. */
final class Neighbours {
    private enum Change {
        TRAINING,
        LEVEL,
        UPPER_EDGE,
        LOWER_EDGE
    }

    private static final double LEVEL_STEP_DB = 1;

    /** As a share of the symbol rate. */
    private static final double EDGE_STEP = 0.05;

    private static final double[] STEP_SIZES = {1, 0.4};

    private Neighbours() {}

    /**
     * Moves to a better neighbour until there is none, first in large steps and then in small ones.
     *
     * @param minGain a neighbour must be better by this share
     * @param maxTries the most waveforms to judge
     */
    static Waveform climb(Waveform start, ToDoubleFunction<Waveform> merit, double minGain, int maxTries) {
        Map<Waveform, Double> merits = new HashMap<>();
        ToDoubleFunction<Waveform> known = waveform -> merits.size() < maxTries
                ? merits.computeIfAbsent(waveform, merit::applyAsDouble)
                : merits.getOrDefault(waveform, 0.0);
        Waveform best = start;
        for (double size : STEP_SIZES) {
            for (Waveform before = null; !best.equals(before); ) {
                before = best;
                for (Change change : Change.values()) {
                    Waveform up = slide(best, change, size, known, minGain);
                    best = up.equals(best) ? slide(best, change, -size, known, minGain) : up;
                }
            }
        }
        return best;
    }

    private static Waveform slide(
            Waveform start, Change change, double size, ToDoubleFunction<Waveform> merit, double minGain) {
        Waveform best = start;
        double bar = merit.applyAsDouble(best) * (1 + minGain);
        for (Waveform next = step(best, change, size);
                next != null && merit.applyAsDouble(next) > bar;
                next = step(best, change, size)) {
            best = next;
            bar = merit.applyAsDouble(best) * (1 + minGain);
        }
        return best;
    }

    private static @Nullable Waveform step(Waveform from, Change change, double size) {
        double rate = from.symbolRate();
        double wider = size * EDGE_STEP * rate;
        return switch (change) {
            case TRAINING -> withTraining(from, size > 0 ? from.trainingDigits() * 2 : from.trainingDigits() / 2);
            case LEVEL -> atLevel(from, from.levelDb() + size * LEVEL_STEP_DB);
            case UPPER_EDGE -> inBand(from, rate + wider, from.axes() == 1 ? 0 : from.centreHz() + wider / 2);
            case LOWER_EDGE -> from.axes() == 1 ? null : inBand(from, rate + wider, from.centreHz() - wider / 2);
        };
    }

    static @Nullable Waveform withTraining(Waveform from, int digits) {
        return rounded(from.sampleRate(), from.symbolRate(), from.centreHz(), from.levelDb(), digits);
    }

    static @Nullable Waveform atLevel(Waveform from, double levelDb) {
        return rounded(from.sampleRate(), from.symbolRate(), from.centreHz(), levelDb, from.trainingDigits());
    }

    private static @Nullable Waveform inBand(Waveform from, double symbolRate, double centreHz) {
        return rounded(from.sampleRate(), symbolRate, centreHz, from.levelDb(), from.trainingDigits());
    }

    /** The nearest waveform with round numbers whose band fits the sample rate; null if there is none. */
    static @Nullable Waveform rounded(
            double sampleRate, double symbolRate, double centreHz, double levelDb, int trainingDigits) {
        int axes = centreHz == 0 ? 1 : 2;
        double widest = 0.999 * sampleRate / (1 + Waveform.ROLL_OFF) / axes;
        double rate = round(Math.min(symbolRate, widest), 3, RoundingMode.DOWN);
        double half = rate * (1 + Waveform.ROLL_OFF) / 2;
        double lowest = round(half, 4, RoundingMode.UP);
        double highest = round(sampleRate / 2 - half, 4, RoundingMode.DOWN);
        double centre = Math.max(lowest, Math.min(highest, round(centreHz, 4, RoundingMode.HALF_EVEN)));
        double level = Math.rint(Math.min(levelDb, Waveform.MAX_LEVEL_DB) * 10) / 10;
        boolean possible = rate * axes >= sampleRate / Waveform.MAX_SAMPLES_PER_DIGIT
                && (axes == 1 || lowest <= highest)
                && level >= Waveform.MIN_LEVEL_DB
                && trainingDigits >= Waveform.MIN_TRAINING_DIGITS
                && trainingDigits <= Waveform.MAX_TRAINING_DIGITS;
        return possible ? new Waveform(sampleRate, rate, axes == 1 ? 0 : centre, level, trainingDigits) : null;
    }

    private static double round(double value, int digits, RoundingMode mode) {
        return BigDecimal.valueOf(value).round(new MathContext(digits, mode)).doubleValue();
    }
}
