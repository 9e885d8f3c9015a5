package io.dhuff.internal.modem;

/**
 * Which inputs an equaliser weighs to give one symbol. They make up a row:
 *
 * <pre>
 * the matched filter's values, two a symbol | the latest decisions, oldest first | the decision at each echo's delay
 * </pre>
 */
final class TapLayout {
    /** Longer filters than this gain under 0.1 dB on any channel that was tried, and cost time. */
    private static final int MAX_SPAN_DIGITS = 128;

    final int axes;

    /** How many symbols the forward filter covers, and the feedback too. */
    final int spanSymbols;

    /** How many of the forward filter's symbols lie before the one that is decided. */
    final int pastSymbols;

    /** In symbols, each beyond the span. */
    final int[] echoDelays;

    private TapLayout(int axes, int spanSymbols, int[] echoDelays) {
        this.axes = axes;
        this.spanSymbols = spanSymbols;
        this.echoDelays = echoDelays;
        // Feedback cancels what the past leaves, so the forward filter looks mostly ahead.
        pastSymbols = spanSymbols * 3 / 8;
    }

    /** Fitting n taps to m digits adds n / m to the noise. A span of the root of m keeps that to 0.3 dB or less. */
    static TapLayout forTraining(int axes, int trainingDigits) {
        int spanDigits = Math.min(MAX_SPAN_DIGITS, 4 * (int) Math.round(Math.sqrt(trainingDigits) / 4));
        return new TapLayout(axes, spanDigits / axes, new int[0]);
    }

    TapLayout withEchoes(int[] delays) {
        return new TapLayout(axes, spanSymbols, delays);
    }

    int forwardTaps() {
        return 2 * spanSymbols * axes;
    }

    int feedbackTaps() {
        return spanSymbols * axes;
    }

    int taps() {
        return forwardTaps() + feedbackTaps() + echoDelays.length * axes;
    }

    /** How many digits back the oldest decision that is weighed lies. */
    int memoryDigits() {
        int symbols = spanSymbols;
        for (int delay : echoDelays) {
            symbols = Math.max(symbols, delay);
        }
        return symbols * axes;
    }

    /** Gathers a symbol's row, given where its values start and where its own decision belongs. */
    void gather(float[] values, int valuesFrom, float[] decisions, int symbolAt, float[] row) {
        System.arraycopy(values, valuesFrom, row, 0, forwardTaps());
        System.arraycopy(decisions, symbolAt - feedbackTaps(), row, forwardTaps(), feedbackTaps());
        gatherEchoes(decisions, symbolAt, row, forwardTaps() + feedbackTaps());
    }

    void gatherEchoes(float[] decisions, int symbolAt, float[] out, int from) {
        int at = from;
        for (int delay : echoDelays) {
            for (int axis = 0; axis < axes; axis++) {
                out[at++] = decisions[symbolAt - delay * axes + axis];
            }
        }
    }

    /**
     * Makes the first axis's row into the second's, by multiplying each pair by -i. The same weights then serve both
     * axes, and real arithmetic fits a complex filter.
     */
    static void turnToSecondAxis(float[] row) {
        for (int i = 0; i < row.length; i += 2) {
            float real = row[i];
            row[i] = row[i + 1];
            row[i + 1] = -real;
        }
    }
}
