/** A messaging client on the dhuff codec. */
module io.dhuff.client {
    requires transitive io.dhuff.codec;
    requires transitive io.netty.handler;
    requires static org.jspecify;

    exports io.dhuff.client;
}
