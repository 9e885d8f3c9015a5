package io.dhuff.cli.device;

import java.io.IOException;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;

/**
 * Something that plays and captures mono s16le. It is opened anew for each connection. Opening, reading and writing may
 * all block, and closing from another thread ends a read or a write.
 */
interface SampleDevice {
    /** For messages. */
    String name();

    /** Throws, in a user's words, if opening is bound to fail. It does not wait for a peer. */
    void check() throws IOException;

    /** Whether writes block at the pace of the device's own clock. */
    boolean hasClock();

    ReadableByteChannel openInput() throws IOException;

    WritableByteChannel openOutput() throws IOException;

    /** Ends a wait in {@link #openInput} or {@link #openOutput}. */
    default void cancelOpening(boolean input) {}
}
