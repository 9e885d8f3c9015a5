package io.dhuff;

/** Why a connection or a coding call failed. Later versions may add constants. */
public enum ErrorCode {
    /** The peer reported a code that this version does not know. */
    UNKNOWN(0),
    /** The peer's first bytes are not dhuff's. */
    WRONG_MAGIC(1),
    /** The peer speaks a version of the protocol that this one does not. */
    UNSUPPORTED_VERSION(2),
    /** The two sides allow no arity in common. */
    NO_COMMON_ARITY(3),
    /** The handshake did not end in time. */
    HANDSHAKE_TIMEOUT(4),
    /** A control message is malformed, or came when it may not. */
    PROTOCOL_VIOLATION(5),
    /** A codebook is malformed, over a limit, or not the one that its hash names. */
    INVALID_CODEBOOK(6),
    /** Codeword lengths make no prefix code, or the peers derived different ones. */
    INVALID_CODE(7),
    /** A frame holds a codeword that belongs to no phrase. */
    UNUSED_CODEWORD(8),
    /** A frame holds a packed value that no digits produce. */
    INVALID_DIGITS(9),
    /** A frame ends with something other than the least padding. */
    BAD_PADDING(10),
    /** A frame's header is invalid, or disagrees with its content. */
    MALFORMED_FRAME(11),
    /** A frame is over the receiver's limit. */
    FRAME_TOO_LARGE(12),
    /** A message is over the receiver's limit. */
    MESSAGE_TOO_LARGE(13),
    /** The input ended inside a frame, a message or the handshake. */
    TRUNCATED(14),
    /** A frame's checksum is wrong. */
    CHECKSUM_MISMATCH(15),
    /** The peer would not take a new codebook. The connection goes on with the old one. */
    CODEBOOK_DECLINED(16),
    /** The peer changed its code more often than is allowed. */
    RATE_EXCEEDED(17),
    /** The peer fell silent for three heartbeat intervals, or took too long over its part of a close. */
    PEER_TIMEOUT(18),
    /** The peer seems to use another carrier or sample format. */
    CARRIER_MISMATCH(19),
    /** Nothing gets through the line. */
    LINE_DEAD(20),
    /** The server has no room for another connection. */
    SERVER_BUSY(21),
    /** Something failed that is no fault of the peer, such as an allocation. */
    INTERNAL_ERROR(22),
    /** More waited to be sent than is allowed: the peer reads too slowly, or the sender ignores backpressure. */
    BACKLOG_EXCEEDED(23),
    /** A message was not sent, because the connection is closing or down. It is safe to send it again. */
    UNAVAILABLE(24);

    private final int number;

    ErrorCode(int number) {
        this.number = number;
    }

    /** {@return the value that stands for this code on the wire} */
    public int number() {
        return number;
    }

    /**
     * Finds a code by its value on the wire.
     *
     * @param number the value
     * @return its code, or {@link #UNKNOWN}
     */
    public static ErrorCode forNumber(int number) {
        for (ErrorCode code : values()) {
            if (code.number == number) {
                return code;
            }
        }
        return UNKNOWN;
    }
}
