package io.dhuff.internal.line.ldpc;

/** Layered offset min-sum, one bit at a time and in real numbers, as a textbook gives it. */
final class PlainDecoder {
    private static final double OFFSET = 0.5;
    private static final double MAX_ADVICE = 7;

    private final LdpcCode code;
    private final int lanes;
    private final double[][] beliefs;
    private final double[][] advice;

    /** The beliefs are by column and lane. */
    PlainDecoder(LdpcCode code, double[][] beliefs) {
        this.code = code;
        this.beliefs = beliefs;
        lanes = code.shape.lanes();
        advice = new double[code.shape.edges()][lanes];
    }

    int decode(int maxRounds) {
        int round = 0;
        for (; round < maxRounds && !allChecksHold(); round++) {
            for (int row = 0; row < code.shape.rows(); row++) {
                for (int lane = 0; lane < lanes; lane++) {
                    update(code.rowStarts[row], code.rowStarts[row + 1], lane);
                }
            }
        }
        return round;
    }

    boolean isOne(int column, int lane) {
        return beliefs[column][lane] < 0;
    }

    private int laneOfBit(int edge, int lane) {
        return (lane + code.edgeShifts[edge]) % lanes;
    }

    private boolean allChecksHold() {
        for (int row = 0; row < code.shape.rows(); row++) {
            for (int lane = 0; lane < lanes; lane++) {
                boolean odd = false;
                for (int edge = code.rowStarts[row]; edge < code.rowStarts[row + 1]; edge++) {
                    odd ^= isOne(code.edgeColumns[edge], laneOfBit(edge, lane));
                }
                if (odd) {
                    return false;
                }
            }
        }
        return true;
    }

    private void update(int from, int to, int lane) {
        double[] heard = new double[to - from];
        for (int edge = from; edge < to; edge++) {
            heard[edge - from] = beliefs[code.edgeColumns[edge]][laneOfBit(edge, lane)] - advice[edge][lane];
        }
        for (int edge = from; edge < to; edge++) {
            double magnitude = MAX_ADVICE;
            double sign = 1;
            for (int other = 0; other < heard.length; other++) {
                if (other != edge - from) {
                    magnitude = Math.min(magnitude, Math.abs(heard[other]) - OFFSET);
                    sign *= Math.signum(heard[other]);
                }
            }
            advice[edge][lane] = sign * magnitude;
            beliefs[code.edgeColumns[edge]][laneOfBit(edge, lane)] = heard[edge - from] + advice[edge][lane];
        }
    }
}
