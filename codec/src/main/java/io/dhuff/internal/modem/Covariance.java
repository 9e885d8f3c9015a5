package io.dhuff.internal.modem;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** The mean products of an equaliser's inputs. Rows are added; then it is factored, and solves least-squares problems. */
final class Covariance {
    /** The lower triangle: of the sums, and once factored, of L, where L times its transpose is their mean. */
    private final double[][] lower;

    /** Rows wait here to be added four at a time, since the sums do not fit the processor's nearest cache. */
    private final double[][] waiting;

    private int rows;

    Covariance(int size) {
        lower = new double[size][];
        for (int i = 0; i < size; i++) {
            lower[i] = new double[i + 1];
        }
        waiting = new double[4][size];
    }

    void add(float[] row) {
        double[] wide = waiting[rows++ % waiting.length];
        for (int i = 0; i < wide.length; i++) {
            wide[i] = row[i];
        }
        if (rows % waiting.length == 0) {
            addWaiting();
        }
    }

    private void addWaiting() {
        double[] a = waiting[0];
        double[] b = waiting[1];
        double[] c = waiting[2];
        double[] d = waiting[3];
        for (int i = 0; i < lower.length; i++) {
            double[] sums = lower[i];
            double timesA = a[i];
            double timesB = b[i];
            double timesC = c[i];
            double timesD = d[i];
            for (int j = 0; j < sums.length; j++) {
                sums[j] += (timesA * a[j] + timesB * b[j]) + (timesC * c[j] + timesD * d[j]);
            }
        }
        for (double[] row : waiting) {
            Arrays.fill(row, 0);
        }
    }

    int rows() {
        return rows;
    }

    /** Cholesky's method, as if each input had so much independent noise on it, which keeps the solution small. */
    void factor(IntToDoubleFunction ridge) {
        addWaiting();
        for (int i = 0; i < lower.length; i++) {
            for (int j = 0; j <= i; j++) {
                double rest = lower[i][j] / rows;
                for (int k = 0; k < j; k++) {
                    rest -= lower[i][k] * lower[j][k];
                }
                lower[i][j] = j < i ? rest / lower[j][j] : Math.sqrt(Math.max(0, rest) + ridge.applyAsDouble(i));
            }
        }
    }

    /** The weights whose output has these mean products with the inputs. */
    double[] solve(double[] products) {
        double[] weights = products.clone();
        for (int i = 0; i < weights.length; i++) {
            double[] row = lower[i];
            double rest = weights[i];
            for (int k = 0; k < i; k++) {
                rest -= row[k] * weights[k];
            }
            weights[i] = rest / row[i];
        }
        for (int i = weights.length - 1; i >= 0; i--) {
            double[] row = lower[i];
            double weight = weights[i] / row[i];
            weights[i] = weight;
            for (int k = 0; k < i; k++) {
                weights[k] -= row[k] * weight;
            }
        }
        return weights;
    }

    /** The mean product of the outputs of two sets of weights of one length, with zeros for any inputs after them. */
    double meanProduct(float[] first, float[] second) {
        double product = 0;
        for (int column = 0; column < first.length; column++) {
            double firstSum = 0;
            double secondSum = 0;
            for (int i = column; i < first.length; i++) {
                firstSum += lower[i][column] * first[i];
                secondSum += lower[i][column] * second[i];
            }
            product += firstSum * secondSum;
        }
        return product;
    }
}
