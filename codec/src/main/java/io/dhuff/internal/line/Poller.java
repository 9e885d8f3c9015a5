package io.dhuff.internal.line;

/** Decides when to ask the peer for a status. A change in the peer's echo proves that both directions work. */
final class Poller {
    /** A quiet line is polled this many times in its time limit, and a poll that gets no answer is repeated sooner. */
    private static final int POLLS_PER_TIMEOUT = 8;

    private static final long MAX_GAP_NANOS = 2_000_000_000;
    private static final long MAX_URGENT_GAP_NANOS = 200_000_000;

    private final BlockSender sender;
    private final long idleGapNanos;

    private boolean trained;
    private boolean dueAtOnce = true;
    private int peerEcho = -1;
    private long provenNanos;
    private long waitingSinceNanos;
    private int unansweredPolls;

    Poller(BlockSender sender, long timeoutNanos) {
        this.sender = sender;
        idleGapNanos = timeoutNanos / POLLS_PER_TIMEOUT;
    }

    void start(long nowNanos) {
        provenNanos = nowNanos;
    }

    /** The line below has changed, so the next poll goes at once. */
    void resume() {
        unansweredPolls = 0;
        dueAtOnce = true;
    }

    long idleGapNanos() {
        return idleGapNanos;
    }

    /** When both directions were last known to work. */
    long provenNanos() {
        return provenNanos;
    }

    /** Whether the first poll, which is the training, has gone. */
    boolean hasTrained() {
        return trained;
    }

    boolean hasBeenHeard() {
        return peerEcho >= 0;
    }

    /** Of polls that go unanswered, every other one is made for a deep fade. The rest are a smaller target for bursts. */
    boolean wantsSturdyPoll() {
        return unansweredPolls % 2 == 1;
    }

    long dueNanos(long nowNanos) {
        if (dueAtOnce) {
            return nowNanos;
        }
        if (!sender.awaitsStatus()) {
            return provenNanos + idleGapNanos;
        }
        long wait = sender.path().timeoutNanos();
        // Until a round trip has been timed, the line may be too slow for many polls. A closed window needs few.
        boolean urgent = sender.path().isKnown() && sender.hasFlights();
        long longest = urgent ? MAX_URGENT_GAP_NANOS : MAX_GAP_NANOS;
        long backedOff = Math.min(longest, (long) Math.scalb((double) wait, unansweredPolls));
        return waitingSinceNanos + Math.min(Math.max(wait, backedOff), idleGapNanos);
    }

    /** No answer could have come before now. */
    void waitFrom(long nowNanos) {
        waitingSinceNanos = nowNanos;
    }

    void polled(long nowNanos) {
        unansweredPolls += trained ? 1 : 0;
        waitingSinceNanos = nowNanos;
        trained = true;
        dueAtOnce = false;
    }

    /** The sender has taken in a status with this echo, which told it {@code news} of its data or not. */
    void heard(int echo, boolean news, long nowNanos) {
        if (news || !sender.awaitsStatus()) {
            unansweredPolls = 0;
        }
        if (echo != peerEcho) {
            peerEcho = echo;
            provenNanos = nowNanos;
            waitingSinceNanos = nowNanos;
        }
    }
}
