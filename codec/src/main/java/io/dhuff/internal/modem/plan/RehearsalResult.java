package io.dhuff.internal.modem.plan;

import io.dhuff.internal.line.block.BlockHeader;
import java.util.ArrayList;
import java.util.List;

/** What arrived in a rehearsal: how many of its blocks, and how far each value was from its level. */
final class RehearsalResult {
    private final ModemSetting setting;
    private final BlockHeader shape;
    private final int sentBlocks;
    private final List<Double> variances = new ArrayList<>();
    private int intactBlocks;

    // By block, in units of the spacing of each part's own levels.
    private final List<float[]> dataErrors = new ArrayList<>();
    private final List<float[]> parityErrors = new ArrayList<>();

    RehearsalResult(ModemSetting setting, int sentBlocks) {
        this.setting = setting;
        this.sentBlocks = sentBlocks;
        shape = setting.fullBlock();
    }

    /** Compares a block's levels with the values that were received for them. */
    void add(float[] sent, float[] values, double variance, boolean intact) {
        int dataStart = shape.preamble().samples();
        int parityStart = dataStart + shape.digits();
        dataErrors.add(errors(sent, values, dataStart, parityStart));
        parityErrors.add(errors(sent, values, parityStart, sent.length));
        variances.add(variance);
        intactBlocks += intact ? 1 : 0;
    }

    private float[] errors(float[] sent, float[] values, int from, int to) {
        float perUnit = (shape.levelsAt(from) - 1) / 2f;
        float[] errors = new float[to - from];
        for (int i = from; i < to; i++) {
            // Beyond an outer level there is no other to be mistaken for it.
            errors[i - from] = (Math.max(-1, Math.min(1, values[i])) - sent[i]) * perUnit;
        }
        return errors;
    }

    ModemSetting setting() {
        return setting;
    }

    /** Whether the receiver found every block, though it may not have been able to correct them. */
    boolean isComplete() {
        return dataErrors.size() == sentBlocks;
    }

    boolean isIntact() {
        return intactBlocks == sentBlocks;
    }

    List<float[]> dataErrors() {
        return dataErrors;
    }

    List<float[]> parityErrors() {
        return parityErrors;
    }

    /** Of the data's digits that came. */
    double wrongShare() {
        int digits = 0;
        int wrong = 0;
        for (float[] errors : dataErrors) {
            digits += errors.length;
            for (float error : errors) {
                wrong += Math.abs(error) > 0.5 ? 1 : 0;
            }
        }
        return (double) wrong / Math.max(1, digits);
    }

    /** The digits' mean power over that of their errors, in the median block; 0 if none came. */
    double snr() {
        // Of levels from -1 to 1.
        double power = (setting.arity() + 1) / (3.0 * (setting.arity() - 1));
        return variances.isEmpty()
                ? 0
                : power / variances.stream().sorted().toList().get(variances.size() / 2);
    }
}
