package io.dhuff;

import org.jspecify.annotations.Nullable;

/**
 * Bad input, a refusal or a lost peer. The message gives the values involved, and never a payload. A caller's own
 * mistake is an {@link IllegalArgumentException} instead.
 */
public final class DhuffException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** The kind of fault. */
    private final ErrorCode code;

    /** Whether the peer found it. */
    private final boolean reportedByPeer;

    /**
     * Describes a fault found on this side.
     *
     * @param code its kind
     * @param message its cause, with the values
     */
    public DhuffException(ErrorCode code, String message) {
        this(code, message, null, false);
    }

    /**
     * Describes a fault found on this side, which another exception revealed.
     *
     * @param code its kind
     * @param message its cause, with the values
     * @param cause the other exception
     */
    public DhuffException(ErrorCode code, String message, Throwable cause) {
        this(code, message, cause, false);
    }

    private DhuffException(ErrorCode code, String message, @Nullable Throwable cause, boolean reportedByPeer) {
        super(message, cause);
        this.code = code;
        this.reportedByPeer = reportedByPeer;
    }

    /**
     * Describes a fault that the peer found and told us of.
     *
     * @param code its kind
     * @param message its cause, with the values
     * @return the exception
     */
    public static DhuffException fromPeer(ErrorCode code, String message) {
        return new DhuffException(code, message, null, true);
    }

    /** {@return the kind of fault} */
    public ErrorCode code() {
        return code;
    }

    /** {@return whether the peer found the fault, and not this side} */
    public boolean reportedByPeer() {
        return reportedByPeer;
    }
}
