package io.dhuff.netty;

import io.dhuff.Carrier;
import io.dhuff.codebook.Codebook;
import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.alphabet.CodebookContent;
import io.dhuff.internal.protocol.Agreement;
import io.dhuff.internal.protocol.CodeInUse;

/** What the peers of a connection have agreed, as it stood when it was asked for. */
public final class Terms {
    private final Carrier carrier;
    private final Direction sending;
    private final Direction receiving;
    private final boolean checksums;
    private final int peerMaxMessageBytes;
    private final boolean peerAcceptsTags;

    Terms(Carrier carrier, Agreement agreement) {
        this.carrier = carrier;
        sending = new Direction(agreement.sending());
        receiving = new Direction(agreement.receiving());
        checksums = carrier == Carrier.LEVELS || agreement.checksums();
        peerMaxMessageBytes = agreement.peer().limits().messageBytes();
        peerAcceptsTags = agreement.peer().acceptsTags();
    }

    /** {@return how digits travel} */
    public Carrier carrier() {
        return carrier;
    }

    /** {@return the code that this side sends with} */
    public Direction sending() {
        return sending;
    }

    /** {@return the code that the peer sends with} */
    public Direction receiving() {
        return receiving;
    }

    /** {@return whether a CRC covers every frame} */
    public boolean checksums() {
        return checksums;
    }

    /** {@return the longest message that the peer takes; {@link Integer#MAX_VALUE} if it is in stream mode} */
    public int peerMaxMessageBytes() {
        return peerMaxMessageBytes;
    }

    /** {@return whether a {@link TaggedMessage} may be written} */
    public boolean peerAcceptsTags() {
        return peerAcceptsTags;
    }

    @Override
    public String toString() {
        return "sending " + sending + "; receiving " + receiving;
    }

    /** Where a direction's codebook came from. */
    public enum Source {
        /** The sender's own: from its context, or given to it with {@link DhuffHandler#changeCodebook}. */
        SENDER,
        /** The receiver's, because the sender's could not be used. */
        RECEIVER,
        /** The small one for text and JSON that every peer has. */
        BUILT_IN,
        /** Trained by the sender on this connection's messages. */
        LEARNED
    }

    /** The code of one direction. */
    public static final class Direction {
        private final int arity;
        private final Alphabet alphabet;
        private final Source source;
        private final String reason;
        private final int historyBytes;

        private Direction(CodeInUse inUse) {
            arity = inUse.code().arity();
            alphabet = inUse.code().family().alphabet();
            source = Source.valueOf(inUse.origin().name());
            reason = inUse.reason();
            historyBytes = inUse.historyBytes();
        }

        /** {@return the number of different digits} */
        public int arity() {
            return arity;
        }

        /** {@return the codebook's hash, as {@link io.dhuff.codebook.Codebook#hash()} gives it} */
        public String codebookHash() {
            return alphabet.withoutHistoryWeights().hashHex();
        }

        /**
         * {@return the codebook} Save one that was {@link Source#LEARNED} with {@link Codebook#write}, and later
         * connections can start with it. Like any codebook, it holds pieces of the messages.
         */
        public Codebook codebook() {
            Codebook builtIn = Codebook.builtIn();
            return source == Source.BUILT_IN ? builtIn : (Codebook) CodebookContent.codebookOf(alphabet);
        }

        /** {@return where the codebook came from} */
        public Source source() {
            return source;
        }

        /** {@return which codebook this is and why, in words for a log} */
        public String reason() {
            return reason;
        }

        /** {@return how far back a message may copy from; 0 if the sender asked for no history, or the receiver refused it} */
        public int historyBytes() {
            return historyBytes;
        }

        @Override
        public String toString() {
            return "at arity %d with %.12s (%s)".formatted(arity, codebookHash(), reason)
                    + (historyBytes == 0 ? "" : " and %d bytes of history".formatted(historyBytes));
        }
    }
}
