package io.dhuff.cli.perf.run;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.LineStats;
import io.dhuff.cli.perf.network.Link;
import io.dhuff.cli.perf.payload.PayloadSpec;
import io.dhuff.cli.perf.result.Plan;
import io.dhuff.netty.Counters;
import java.util.Locale;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives up on a peer that keeps its connection alive, but takes no part in the test. It counts its own checks rather
 * than the time, so that a stall of this process is not blamed on the peer.
 */
final class Watchdog {
    /** More than any control message has. */
    private static final long CONTROL_BYTES = 4096;

    /** What a byte may take on levels: eight binary digits, and as much again three times for parity and resends. */
    private static final long SAMPLES_PER_BYTE = 32;

    /** A trickle above this much, plus this rate, is more than heartbeats: it is a message on a slow link. */
    private static final long TRICKLE_BYTES = 512;

    private static final long TRICKLE_BYTES_PER_SECOND = 64;

    private final Link link;
    private BooleanSupplier excused = () -> false;
    private long patienceNanos;
    private long longestBytes = CONTROL_BYTES;

    private long lastSigns = -1;
    private long bytesAtLastSign;
    private long quietNanos;
    private long bytesBeforeQuiet;

    Watchdog(Link link) {
        this.link = link;
        allowFor(0, null);
    }

    /** Allows for the time that the test's messages take. */
    void allowFor(Plan plan) {
        longestBytes = CONTROL_BYTES + plan.payload().longestBytes();
        allowFor(plan.payload().messageBytes(), plan.simulation().symbolRate());
    }

    /** Allows a message of any legal length to trickle in. */
    void allowForLongestMessage() {
        longestBytes = CONTROL_BYTES + PayloadSpec.MAX_MESSAGE_BYTES;
    }

    private void allowFor(long messageBytes, @Nullable Double symbolRate) {
        double slowest = Math.min(
                symbolRate == null ? Double.POSITIVE_INFINITY : symbolRate,
                link.simulated() == null
                        ? Double.POSITIVE_INFINITY
                        : link.simulated().symbolRate());
        double extraNanos = 1e9 * SAMPLES_PER_BYTE * (CONTROL_BYTES + messageBytes) / slowest;
        patienceNanos = link.timeout().toNanos() + (long) Math.min(extraNanos, (double) Plan.MAX_NANOS);
    }

    /** Says when the peer has a reason to be quiet. It replaces the last such rule. */
    void excuseWhile(BooleanSupplier condition) {
        excused = condition;
    }

    long periodNanos() {
        return link.timeout().toNanos() / 4;
    }

    /** Call it once a period. It throws when patience has run out. */
    void check(long progress, Counters received, @Nullable LineStats line) {
        long signs = progress + received.frames();
        long bytes = line == null ? received.wireBytes() : line.digitsChecked() / SAMPLES_PER_BYTE;
        quietNanos += periodNanos();
        if (signs != lastSigns || excused.getAsBoolean()) {
            lastSigns = signs;
            bytesAtLastSign = bytes;
        } else if (quietNanos < patienceNanos) {
            return;
        } else if (bytes - bytesBeforeQuiet < TRICKLE_BYTES + TRICKLE_BYTES_PER_SECOND * quietNanos / 1e9
                || bytes - bytesAtLastSign > longestBytes) {
            throw new DhuffException(
                    ErrorCode.PEER_TIMEOUT,
                    String.format(
                            Locale.ROOT,
                            "the %s took no part in the test for %.1f s; on a very slow link, raise --rcv-timeout",
                            link.peerName(),
                            quietNanos / 1e9));
        }
        quietNanos = 0;
        bytesBeforeQuiet = bytes;
    }
}
