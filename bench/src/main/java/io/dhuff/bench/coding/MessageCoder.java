package io.dhuff.bench.coding;

import io.netty.buffer.ByteBuf;

/** Both ends of one direction. Messages are decoded in the order in which they were encoded, and {@code out} has room. */
interface MessageCoder {
    void encode(ByteBuf in, ByteBuf out);

    /** The message is the next {@code length} bytes of {@code in}, whose reader index may end anywhere among them. */
    void decode(ByteBuf in, int length, ByteBuf out);
}
