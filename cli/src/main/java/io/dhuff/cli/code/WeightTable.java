package io.dhuff.cli.code;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;

/** Named symbols in their given order, with their weights. There are no weights when only lengths were given. */
record WeightTable(List<String> symbols, List<BigDecimal> weights) {
    static WeightTable lettered(int symbolCount, List<BigDecimal> weights) {
        return new WeightTable(
                IntStream.range(0, symbolCount).mapToObj(Notation::letters).toList(), weights);
    }

    boolean hasWeights() {
        return !weights.isEmpty();
    }
}
