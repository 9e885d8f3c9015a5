package io.dhuff.internal.line;

import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.BlockReader;
import io.dhuff.internal.line.block.LineMeter;
import io.dhuff.internal.line.block.Preamble;

/** Keeps track of what the peer is owed: a status, or, while there is nothing to tell but that all has come, a receipt. */
final class Acknowledger {
    /** A status that nobody asked for waits until the peer has sent this many times the size of the last. */
    private static final int UNASKED_STATUS_SPACING = 4;

    /** A receipt tells neither the noise nor the room, so after this many samples it is time for a status. */
    private static final int MAX_SAMPLES_ON_RECEIPTS = 1 << 15;

    /** Beside a longer block a status costs little, and its sender needs fresh reports of the noise. */
    private static final int MAX_DIGITS_FOR_RECEIPT = 1000;

    private static final double MAX_UNTOLD_CHANGE_DB = 1;

    private final ReceiveStream incoming;
    private final BlockReader reader;

    private int latestSerial = -1;
    private boolean polled;
    private boolean polledSturdily;
    private boolean lossUntold;
    private int rangesToList = ReceiveStream.MAX_RANGES;

    /** Whether the latest block was a short one, and held the end of the stream so far, with nothing missing. */
    private boolean latestEndsStream;

    /** Whether the peer has polled with a status since the last, which it does when receipts do not get through. */
    private boolean statusDemanded;

    /** What a modem has measured, in place of the meter; NaN without one. */
    private double modemSnrDb = Double.NaN;

    // Of the last status.
    private long advertisedLimit = ReceiveStream.WINDOW_DIGITS;
    private double toldSnrDb = Double.NaN;
    private long statusPosition;
    private int statusSamples;

    Acknowledger(ReceiveStream incoming, BlockReader reader) {
        this.incoming = incoming;
        this.reader = reader;
    }

    void intact(BlockHeader header) {
        heard(header);
        if (header.type() == BlockHeader.Type.DATA) {
            rangesToList = ReceiveStream.MAX_RANGES;
        } else if (header.type() == BlockHeader.Type.STATUS && header.poll()) {
            // The peer may be asking because a long status cannot get through. What is left out is only sent again.
            rangesToList /= 3;
            polledSturdily |= header.preamble() == Preamble.QUADRUPLE;
        }
    }

    /** The block that was just intact went straight onto the end of the stream. */
    void extendedTheStream(BlockHeader header) {
        latestEndsStream = header.contentDigits() <= MAX_DIGITS_FOR_RECEIPT;
    }

    void damaged(BlockHeader header) {
        heard(header);
        lossUntold |= header.type() == BlockHeader.Type.DATA
                && samplesSinceStatus() >= (long) UNASKED_STATUS_SPACING * statusSamples;
    }

    private void heard(BlockHeader header) {
        latestSerial = header.serial();
        latestEndsStream = false;
        polled |= header.poll();
        statusDemanded |= header.poll() && header.type() != BlockHeader.Type.DATA;
    }

    void report(double snrDb) {
        modemSnrDb = snrDb;
    }

    private double snrDb() {
        return Double.isNaN(modemSnrDb) ? reader.meter().snrDb() : modemSnrDb;
    }

    private long samplesSinceStatus() {
        return reader.samplesRead() - statusPosition;
    }

    boolean owesStatus() {
        return polled || lossUntold || hasRoomToTell();
    }

    private boolean hasRoomToTell() {
        return incoming.limit() - advertisedLimit >= ReceiveStream.WINDOW_DIGITS / 4;
    }

    /** Whether a poll has come that was made for a deep fade, which this direction may be in too. */
    boolean wasPolledSturdily() {
        return polledSturdily;
    }

    /** Whether an answer is owed, and a receipt would say all that it has to. */
    boolean canGiveReceipt() {
        return polled
                && latestEndsStream
                && !statusDemanded
                && !lossUntold
                && !hasRoomToTell()
                && samplesSinceStatus() < MAX_SAMPLES_ON_RECEIPTS
                && Math.abs(workingSnrDb() - toldSnrDb) < MAX_UNTOLD_CHANGE_DB;
    }

    private double workingSnrDb() {
        return snrDb() - reader.meter().shortfallDb();
    }

    /** Returns the serial to echo. */
    int takeReceipt() {
        polled = false;
        return latestSerial;
    }

    Status takeStatus(boolean soft) {
        LineMeter meter = reader.meter();
        advertisedLimit = incoming.limit();
        toldSnrDb = workingSnrDb();
        statusPosition = reader.samplesRead();
        Status status = new Status(
                polled,
                latestSerial,
                snrDb(),
                meter.extraErrorRate(),
                incoming.contiguous(),
                advertisedLimit,
                incoming.early().lowest(rangesToList),
                soft,
                meter.shortfallDb());
        polled = polledSturdily = lossUntold = statusDemanded = false;
        return status;
    }

    /** The status that was taken last took this many samples. */
    void sent(int samples) {
        statusSamples = samples;
    }
}
