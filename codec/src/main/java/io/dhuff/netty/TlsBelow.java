package io.dhuff.netty;

import io.netty.channel.ChannelPipeline;
import io.netty.handler.ssl.AbstractSniHandler;
import io.netty.handler.ssl.SslCloseCompletionEvent;
import io.netty.handler.ssl.SslClosedEngineException;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;

/** What our handlers must know of Netty's TLS. That is in an optional module, without which there is no TLS below. */
final class TlsBelow {
    private static final boolean POSSIBLE = isOnPath("io.netty.handler.ssl.SslHandler");

    private TlsBelow() {}

    private static boolean isOnPath(String name) {
        try {
            Class.forName(name, false, TlsBelow.class.getClassLoader());
            return true;
        } catch (ClassNotFoundException | LinkageError absent) {
            return false;
        }
    }

    static boolean isHandshaking(ChannelPipeline pipeline) {
        return POSSIBLE && Present.isHandshaking(pipeline);
    }

    static boolean isHandshakeSuccess(Object event) {
        return POSSIBLE && event instanceof SslHandshakeCompletionEvent handshake && handshake.isSuccess();
    }

    /** Whether a user event says that the peer has shut its TLS output. Its socket may stay open. */
    static boolean isEndOfInput(Object event) {
        return POSSIBLE && event instanceof SslCloseCompletionEvent close && close.isSuccess();
    }

    /** Whether a write failed because this side has shut its TLS output. */
    static boolean isEndOfOutput(Throwable failure) {
        return POSSIBLE && failure instanceof SslClosedEngineException;
    }

    /** Apart, since verifying this method loads TLS's classes. */
    private static final class Present {
        static boolean isHandshaking(ChannelPipeline pipeline) {
            SslHandler tls = pipeline.get(SslHandler.class);
            return tls != null ? !tls.handshakeFuture().isDone() : pipeline.get(AbstractSniHandler.class) != null;
        }
    }
}
