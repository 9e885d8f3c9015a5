package io.dhuff.bench.simulation;

/** What must hold in every sequence. */
enum Rule {
    /** What arrives is the accepted writes, unchanged and in order, or a prefix of them. */
    ARRIVALS_ARE_A_PREFIX,
    /** A refused write is reported to its writer, whatever its promise. */
    REFUSAL_IS_REPORTED,
    /** If an accepted write does not arrive, one of the applications is told, or caused that itself. */
    LOSS_IS_REPORTED,
    /** When confirm() succeeds, the peer has had the earlier messages, and is not holding its answer back. */
    CONFIRMATION_IS_TRUE,
    /** Every promise completes. */
    PROMISES_COMPLETE,
    /** With no fault and no close, the connection stays open. */
    HEALTHY_PEER_IS_KEPT,
    /** With no fault and no close, all that was flushed arrives, and all that was asked is answered. */
    HEALTHY_CONNECTION_DELIVERS,
    /** A side that listens for heartbeats, or is on levels, drops a peer that it can no longer hear. */
    DEAD_PEER_IS_DROPPED,
    /** A close delivers the earlier writes to a peer that is quiet and reads them in time. */
    CLOSE_DELIVERS,
    /** After one side shuts down its output, the other direction goes on working. */
    HALF_CLOSE_KEEPS_THE_REPLY,
    /** With autoRead off, only read() brings a message. A little may pass after the reader's own close, or a fault. */
    PAUSE_HOLDS,
    /** One turn of a loop delivers a bounded amount. */
    TURN_IS_BOUNDED,
    /** The handshake's event comes first, then messages, the end of input, and channelInactive once. */
    EVENTS_ARE_IN_ORDER,
    /** Only what a fault of the network or a close explains is thrown, and Netty logs no warning. */
    NO_STRANGE_ERROR,
    /** No timer stays on a loop that the channel has left. */
    TIMERS_MOVE,
    /** No buffer and no timer outlives the channels. */
    NOTHING_LEAKS,
    /** No task or timer repeats without end. */
    NOTHING_SPINS
}
