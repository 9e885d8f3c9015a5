package io.dhuff.internal.history;

import java.util.stream.IntStream;

/** How many symbols each of several codes has, and the order in which those of one length get their codewords. */
final class CodeShapes {
    private final int[][] orders;
    private final int[] starts;

    CodeShapes(int[][] orders) {
        this.orders = orders;
        starts = new int[orders.length + 1];
        for (int code = 0; code < orders.length; code++) {
            starts[code + 1] = starts[code] + orders[code].length;
        }
    }

    static int[] naturalOrder(int symbols) {
        return IntStream.range(0, symbols).toArray();
    }

    int codes() {
        return orders.length;
    }

    /** Where a code starts when all their symbols are put end to end. One past the last code gives their end. */
    int start(int code) {
        return starts[code];
    }

    /** Every symbol of a code, once. */
    int[] order(int code) {
        return orders[code];
    }
}
