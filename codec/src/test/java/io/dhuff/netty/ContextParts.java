package io.dhuff.netty;

import io.dhuff.internal.carrier.Wire;
import io.dhuff.internal.protocol.Config;
import io.netty.buffer.ByteBufAllocator;

/** Lets tests in other packages make a session from a context. */
public final class ContextParts {
    private ContextParts() {}

    public static Config config(DhuffContext context) {
        return context.config();
    }

    public static Wire wire(DhuffContext context, ByteBufAllocator allocator) {
        return context.newWire(allocator);
    }
}
