/** Optimal D-ary codes, codebooks, the Netty handler and the simulated channel. */
// Some of the modules named here are built later, and protobuf and Micrometer have no descriptor.
@SuppressWarnings({"module", "requires-automatic", "requires-transitive-automatic"})
module io.dhuff.codec {
    requires transitive com.google.protobuf;
    requires transitive io.netty.buffer;
    requires transitive io.netty.common;
    requires transitive io.netty.transport;
    requires io.dhuff.proto;
    requires static io.netty.handler;
    requires static micrometer.core;
    requires static org.jspecify;

    exports io.dhuff;
    exports io.dhuff.channel;
    exports io.dhuff.codebook;
    exports io.dhuff.huffman;
    exports io.dhuff.messaging;
    exports io.dhuff.netty;
    exports io.dhuff.internal.messaging to
            io.dhuff.client,
            io.dhuff.server;
    exports io.dhuff.internal.protocol to
            io.dhuff.client,
            io.dhuff.server;
}
