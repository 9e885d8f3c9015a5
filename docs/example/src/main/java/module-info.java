module example {
    requires io.dhuff.client;
    requires io.dhuff.server;
    requires io.netty.codec;
    requires io.netty.codec.http;
    requires micrometer.core;
    requires micrometer.registry.prometheus;

    // Protobuf prints a message by reflection.
    exports example to com.google.protobuf;
}
