package io.dhuff.netty;

import org.jspecify.annotations.Nullable;

/** The user event that a {@link DhuffHandler} fires once, when its handshake ends. It comes before any message. */
public final class DhuffHandshakeEvent {
    private final @Nullable Terms terms;
    private final @Nullable Throwable cause;

    DhuffHandshakeEvent(@Nullable Terms terms, @Nullable Throwable cause) {
        this.terms = terms;
        this.cause = cause;
    }

    /** {@return whether the peers agreed} */
    public boolean isSuccess() {
        return terms != null;
    }

    /**
     * {@return what the peers agreed}
     *
     * @throws IllegalStateException if the handshake failed
     */
    public Terms terms() {
        if (terms == null) {
            throw new IllegalStateException("the handshake failed", cause);
        }
        return terms;
    }

    /** {@return why the handshake failed, or null if it did not} */
    public @Nullable Throwable cause() {
        return cause;
    }

    @Override
    public String toString() {
        return "DhuffHandshakeEvent(" + (terms != null ? terms : cause) + ")";
    }
}
