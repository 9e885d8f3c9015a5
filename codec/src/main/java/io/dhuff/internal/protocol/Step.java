package io.dhuff.internal.protocol;

import io.dhuff.DhuffException;
import org.jspecify.annotations.Nullable;

/** What a session needs its owner to do or to know. */
public sealed interface Step permits Job, Step.Agreed, Step.Confirmed, Step.ChangeEnded {
    /** The handshake is over. */
    record Agreed() implements Step {}

    /** The peer has answered this many more confirmation requests, the oldest first. */
    record Confirmed(long requests) implements Step {}

    /** The oldest change of codebook that the owner asked for has taken effect, or was refused. */
    record ChangeEnded(@Nullable DhuffException refusal) implements Step {}
}
