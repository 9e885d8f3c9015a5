/** A messaging server on the dhuff codec. */
module io.dhuff.server {
    requires transitive io.dhuff.codec;
    requires transitive io.netty.handler;
    requires static org.jspecify;

    exports io.dhuff.server;
}
