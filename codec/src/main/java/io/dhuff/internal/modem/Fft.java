package io.dhuff.internal.modem;

/** The discrete Fourier transform, in place, for sizes that are powers of two. The codec may use no library for it. */
public final class Fft {
    private final int size;
    private final double[] cosines;
    private final double[] sines;

    public Fft(int size) {
        if (size < 2 || Integer.bitCount(size) != 1) {
            throw new IllegalArgumentException("the size is %d; it must be a power of two".formatted(size));
        }
        this.size = size;
        cosines = new double[size / 2];
        sines = new double[size / 2];
        for (int i = 0; i < size / 2; i++) {
            cosines[i] = Math.cos(2 * Math.PI * i / size);
            sines[i] = -Math.sin(2 * Math.PI * i / size);
        }
    }

    /** X[k] is the sum of x[n] exp(-2 pi i k n / size). */
    public void forward(double[] real, double[] imaginary) {
        // Each value moves to the index that has its own index's bits in reverse order.
        int unusedBits = Integer.numberOfLeadingZeros(size) + 1;
        for (int i = 0; i < size; i++) {
            int j = Integer.reverse(i) >>> unusedBits;
            if (j > i) {
                swap(real, i, j);
                swap(imaginary, i, j);
            }
        }
        for (int half = 1; half < size; half *= 2) {
            int stride = size / (2 * half);
            for (int start = 0; start < size; start += 2 * half) {
                for (int i = start, twiddle = 0; i < start + half; i++, twiddle += stride) {
                    double re = real[i + half] * cosines[twiddle] - imaginary[i + half] * sines[twiddle];
                    double im = real[i + half] * sines[twiddle] + imaginary[i + half] * cosines[twiddle];
                    real[i + half] = real[i] - re;
                    imaginary[i + half] = imaginary[i] - im;
                    real[i] += re;
                    imaginary[i] += im;
                }
            }
        }
    }

    /** Undoes {@link #forward}, scale included. */
    @SuppressWarnings("ArgumentSelectionDefectChecker") // Exchanging the two parts reverses the transform's direction.
    public void inverse(double[] real, double[] imaginary) {
        forward(imaginary, real);
        double scale = 1.0 / size;
        for (int i = 0; i < size; i++) {
            real[i] *= scale;
            imaginary[i] *= scale;
        }
    }

    private static void swap(double[] values, int i, int j) {
        double held = values[i];
        values[i] = values[j];
        values[j] = held;
    }
}
