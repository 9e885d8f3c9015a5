package io.dhuff.server;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.util.concurrent.Future;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** A client that does not speak dhuff, or has not yet shown that it does. */
record PlainClient(Channel channel) {
    /** Its handlers may hold a close back while they drain, as HTTP/2's do, so after the grace they are passed over. */
    void shutdown(Duration grace) {
        channel.eventLoop().execute(() -> {
            ServerConnection connection = channel.pipeline().get(ServerConnection.class);
            if (connection != null) {
                connection.shutdown(grace);
                return;
            }
            Future<?> cut =
                    channel.eventLoop().schedule(this::cut, TimeUnit.NANOSECONDS.convert(grace), TimeUnit.NANOSECONDS);
            channel.closeFuture().addListener(closed -> cut.cancel(false));
            channel.close();
        });
    }

    private void cut() {
        ChannelHandlerContext first = channel.pipeline().firstContext();
        if (first != null) {
            first.close();
        }
    }
}
