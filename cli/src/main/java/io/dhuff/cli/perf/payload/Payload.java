package io.dhuff.cli.perf.payload;

import java.nio.ByteBuffer;

/** An endless, repeatable run of messages. */
public interface Payload {
    /** The next message, which holds until the next call. */
    ByteBuffer next();
}
