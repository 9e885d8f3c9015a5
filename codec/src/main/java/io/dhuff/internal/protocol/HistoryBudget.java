package io.dhuff.internal.protocol;

import io.dhuff.internal.history.HistoryDecoder;

/** One budget for the memory that peers' histories take, over all the connections of a context. */
public final class HistoryBudget {
    private long freeBytes;
    private volatile boolean ranOut;

    public HistoryBudget(long bytes) {
        freeBytes = bytes;
    }

    /** Whether a peer has ever been refused for want of room. */
    public boolean ranOut() {
        return ranOut;
    }

    /** A share of nothing, for one connection. */
    public Share newShare() {
        return new Share();
    }

    /** What one connection has set aside. It does so when it agrees to history, since it cannot refuse later. */
    public final class Share {
        private long heldBytes;

        private Share() {}

        /** Grows to cover a decoder. Returns false, and stays as it is, if there is no room. */
        public boolean cover(int windowBytes, boolean adapts) {
            long more = Math.max(0, HistoryDecoder.heapBytes(windowBytes, adapts) - heldBytes);
            synchronized (HistoryBudget.this) {
                if (more > freeBytes) {
                    ranOut = true;
                    return false;
                }
                freeBytes -= more;
            }
            heldBytes += more;
            return true;
        }

        /** It may be called again. */
        public void release() {
            synchronized (HistoryBudget.this) {
                freeBytes += heldBytes;
            }
            heldBytes = 0;
        }
    }
}
