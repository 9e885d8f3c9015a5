package io.dhuff.huffman;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Arrays;

/** The figures of a code. Sums are exact, and each ratio is rounded only at the end. */
final class Metrics {
    private final Weights weights;
    private final int[] lengths;

    Metrics(Weights weights, int[] lengths) {
        this.weights = weights;
        this.lengths = lengths;
    }

    BigDecimal totalWeight() {
        return new BigDecimal(moment(0), weights.scale());
    }

    BigDecimal totalLength() {
        return new BigDecimal(moment(1), weights.scale());
    }

    double averageLength() {
        return ratio(moment(1), moment(0));
    }

    double variance() {
        BigInteger total = moment(0);
        return ratio(moment(2).multiply(total).subtract(moment(1).pow(2)), total.pow(2));
    }

    double entropy(int arity) {
        BigInteger total = moment(0);
        if (total.signum() == 0) {
            return Double.NaN;
        }
        // Weights may lie beyond the range of a double, though their shares do not.
        int excessBits = Math.max(0, total.bitLength() - Double.MAX_EXPONENT);
        double divisor = total.shiftRight(excessBits).doubleValue();
        double nats = 0;
        double roundingLoss = 0;
        for (int symbol = 0; symbol < lengths.length; symbol++) {
            double share = weights.units().toDouble(symbol, excessBits) / divisor;
            if (share > 0) {
                // Kahan's summation: a million terms would otherwise cost the last five digits.
                double term = -share * Math.log(share) - roundingLoss;
                double sum = nats + term;
                roundingLoss = (sum - nats) - term;
                nats = sum;
            }
        }
        // No prefix code beats the entropy, and rounding must not make it seem so.
        return Math.min(nats / Math.log(arity), averageLength());
    }

    /** The sum of weight × length^power, in the weights' units. */
    private BigInteger moment(int power) {
        // Summing by length first leaves a BigInteger for each length, not for each symbol. Index 0 is scratch.
        int longest = Arrays.stream(lengths).max().orElseThrow();
        WideIntegers weightOfLength =
                new WideIntegers(longest + 1, weights.units().widthOfSum(lengths.length));
        for (int symbol = 0; symbol < lengths.length; symbol++) {
            weightOfLength.set(0, weights.units(), symbol);
            weightOfLength.add(lengths[symbol], 0);
        }
        BigInteger sum = BigInteger.ZERO;
        for (int length = 1; length <= longest; length++) {
            sum = sum.add(weightOfLength
                    .get(length)
                    .multiply(BigInteger.valueOf(length).pow(power)));
        }
        return sum;
    }

    private static double ratio(BigInteger dividend, BigInteger divisor) {
        return divisor.signum() == 0
                ? Double.NaN
                : new BigDecimal(dividend)
                        .divide(new BigDecimal(divisor), MathContext.DECIMAL128)
                        .doubleValue();
    }
}
