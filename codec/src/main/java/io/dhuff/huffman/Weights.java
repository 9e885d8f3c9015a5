package io.dhuff.huffman;

import java.math.BigDecimal;
import java.util.List;

/** Checked weights, held exactly as whole multiples of one power of ten. */
final class Weights {
    /** Wide enough for the whole range of a double; 1e999999999 beside 1 must not become a gigabyte of digits. */
    private static final int MAX_DECIMAL_PLACES = 400;

    private final WideIntegers units;
    private final int scale;

    private Weights(WideIntegers units, int scale) {
        if (units.size() == 0) {
            throw new IllegalArgumentException("a code needs at least one weight");
        }
        this.units = units;
        this.scale = scale;
    }

    static Weights of(long[] weights) {
        long allBits = 0;
        for (int symbol = 0; symbol < weights.length; symbol++) {
            if (weights[symbol] < 0) {
                throw negative(symbol, weights[symbol]);
            }
            allBits |= weights[symbol];
        }
        WideIntegers units = new WideIntegers(weights.length, WideIntegers.bitLength(allBits));
        for (int symbol = 0; symbol < weights.length; symbol++) {
            units.set(symbol, weights[symbol]);
        }
        return new Weights(units, 0);
    }

    static Weights of(List<BigDecimal> list) {
        BigDecimal[] weights = list.toArray(new BigDecimal[0]);
        int scale = 0;
        BigDecimal heaviest = BigDecimal.ZERO;
        for (int symbol = 0; symbol < weights.length; symbol++) {
            BigDecimal weight = weights[symbol];
            if (weight.signum() < 0) {
                throw negative(symbol, weight);
            }
            if (weight.scale() > MAX_DECIMAL_PLACES
                    || (long) weight.precision() - weight.scale() > MAX_DECIMAL_PLACES) {
                throw new IllegalArgumentException("the weight at index %d has over %d digits on one side of its point"
                        .formatted(symbol, MAX_DECIMAL_PLACES));
            }
            scale = Math.max(scale, weight.scale());
            heaviest = heaviest.max(weight);
        }
        WideIntegers units = new WideIntegers(
                weights.length, heaviest.setScale(scale).unscaledValue().bitLength());
        for (int symbol = 0; symbol < weights.length; symbol++) {
            units.set(symbol, weights[symbol].setScale(scale).unscaledValue());
        }
        return new Weights(units, scale);
    }

    private static IllegalArgumentException negative(int symbol, Number weight) {
        return new IllegalArgumentException("the weight at index %d is negative: %s".formatted(symbol, weight));
    }

    int count() {
        return units.size();
    }

    /** Each symbol's weight, in units of 10^-scale. */
    WideIntegers units() {
        return units;
    }

    int scale() {
        return scale;
    }
}
