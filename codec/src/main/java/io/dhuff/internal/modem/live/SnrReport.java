package io.dhuff.internal.modem.live;

import io.dhuff.internal.line.Line.Arrival;
import io.dhuff.internal.line.block.Preamble;
import io.dhuff.internal.modem.live.Ear.HeardFrame;

/**
 * The SNR that the peer is told to plan its blocks for: the one that is measured, less a margin. Distortion, and wrong
 * decisions that an equaliser feeds back, spoil more blocks than Gaussian noise of their power would, by an amount that
 * differs from channel to channel. So the margin is learned from the blocks that are lost.
 */
final class SnrReport {
    private static final double OPENING_MARGIN_DB = 0.5;
    private static final double MAX_MARGIN_DB = 24;

    /** For a lost block. It doubles for as long as no data gets through. */
    private static final double RISE_DB = 0.4;

    /** A loss that takes the lock with it is probably a dropout, which no margin would have prevented. */
    private static final double DROPOUT_SHARE = 0.25;

    /** Each block of data that arrives takes back this much, and this share of the rest. */
    private static final double FALL_DB = 0.004;

    private static final double FALL_SHARE = 0.004;

    /** About how long the peer takes to act on a rise. What it sent meanwhile says nothing new. */
    private static final long REACTION_NANOS = 1_500_000_000;

    /** A frame of this many digits halves the weight of all before it. */
    private static final double MEMORY_DIGITS = 8192;

    /** Two standard errors of an SNR that is measured on the start of a block. */
    private static final double START_DOUBT_DB = 1.6;

    private double measuredDb = Double.NaN;
    private double marginDb = OPENING_MARGIN_DB;
    private int risesInRow;
    private long nextRiseNanos;

    // The latest frame. Only the next shows whether it ended in a dropout.
    private int digits;
    private double frameSnrDb;
    private boolean damaged;
    private long lockLosses;

    /** NaN before the first frame, as is the next. */
    double measuredDb() {
        return measuredDb;
    }

    double snrDb() {
        return measuredDb - marginDb;
    }

    /** Takes the next frame, and what the line made of it. The time is the length of all sound so far. */
    void add(HeardFrame frame, Arrival arrival, long soundNanos) {
        if (Double.isNaN(measuredDb)) {
            measuredDb = frame.snrDb();
        } else if (frame.lockLosses() != lockLosses) {
            rise(DROPOUT_SHARE, soundNanos);
        } else {
            measuredDb += (frameSnrDb - measuredDb) * digits / (digits + MEMORY_DIGITS);
            rise(1, soundNanos);
            if (damaged && arrival == Arrival.DAMAGED) {
                // The channel may have faded, and the blocks in flight need not all be lost before the peer is told.
                measuredDb = Math.min(measuredDb, Math.max(frameSnrDb, snrDbOf(frame, arrival)));
            }
        }
        digits = frame.values().length;
        frameSnrDb = snrDbOf(frame, arrival);
        lockLosses = frame.lockLosses();
        damaged = arrival == Arrival.DAMAGED;
        if (arrival == Arrival.DATA) {
            risesInRow = 0;
            marginDb = Math.max(0, marginDb * (1 - FALL_SHARE) - FALL_DB);
        }
    }

    /** With far too many levels every value is near one, and the SNR reads too high. The block's binary start does not. */
    private static double snrDbOf(HeardFrame frame, Arrival arrival) {
        int count = Preamble.BRIEF.samples();
        if (arrival != Arrival.DAMAGED || frame.values().length < count) {
            return frame.snrDb();
        }
        double variance = 0;
        for (int i = 0; i < count; i++) {
            variance += Math.pow(Math.abs(frame.values()[i]) - 1, 2) / count;
        }
        return Math.min(frame.snrDb(), START_DOUBT_DB - 10 * Math.log10(variance));
    }

    private void rise(double share, long soundNanos) {
        if (damaged && soundNanos >= nextRiseNanos) {
            nextRiseNanos = soundNanos + REACTION_NANOS;
            marginDb = Math.min(MAX_MARGIN_DB, marginDb + Math.scalb(share * RISE_DB, risesInRow++));
        }
    }
}
