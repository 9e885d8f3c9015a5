package io.dhuff.internal.training;

import java.util.Arrays;

/**
 * Keeps an even sample of any amount of input, in order.
 *
 * <p>Each run of pieces draws a seeded lot, and stays while its lot is under a threshold that falls whenever the sample
 * is full. So the result depends on nothing but the input, and no period in the input can bias it.
 */
final class Lottery {
    private final Sample sample;
    private final int runBytes;
    private long[] lots = new long[16];
    private long threshold = Long.MAX_VALUE;
    private final Mixer mixer = new Mixer();
    private long lot;
    private int bytesLeftInRun;

    /** A run is the fewest pieces that have {@code runBytes} between them. */
    Lottery(int capacityBytes, int runBytes) {
        sample = new Sample(capacityBytes);
        this.runBytes = runBytes;
    }

    Sample sample() {
        return sample;
    }

    void offer(byte[] bytes, int offset, int length) {
        if (bytesLeftInRun <= 0) {
            lot = mixer.next();
            bytesLeftInRun = runBytes;
        }
        bytesLeftInRun -= length;
        while (lot <= threshold && !sample.hasRoom(length)) {
            thin();
        }
        if (lot <= threshold) {
            if (sample.pieces() == lots.length) {
                lots = Arrays.copyOf(lots, 2 * lots.length);
            }
            lots[sample.pieces()] = lot;
            sample.add(bytes, offset, length);
        }
    }

    private void thin() {
        threshold -= threshold / 8;
        int pieces = sample.pieces();
        sample.retain(piece -> lots[piece] <= threshold);
        for (int piece = 0, kept = 0; piece < pieces; piece++) {
            if (lots[piece] <= threshold) {
                lots[kept++] = lots[piece];
            }
        }
    }
}
