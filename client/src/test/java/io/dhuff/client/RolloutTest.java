package io.dhuff.client;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.dhuff.Carrier;
import io.dhuff.ErrorCode;
import io.dhuff.netty.DhuffContext;
import io.dhuff.server.DhuffServer;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.io.IOException;
import java.net.ConnectException;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Plain clients beside dhuff ones, and clients that start before their server. */
final class RolloutTest extends SocketTestBase {
    /** A plain client is greeted with "hi ", and then gets an echo. */
    private DhuffServer.Builder mixed() {
        return server().plainClients(channel -> channel.pipeline().addLast(new ChannelInboundHandlerAdapter() {
            @Override
            public void channelActive(ChannelHandlerContext ctx) {
                ctx.writeAndFlush(Unpooled.wrappedBuffer(bytes("hi ")));
            }

            @Override
            public void channelRead(ChannelHandlerContext ctx, Object message) {
                ctx.writeAndFlush(message);
            }
        }));
    }

    private static Socket plain(DhuffServer server, String words) throws IOException {
        Socket socket =
                new Socket(server.address().getAddress(), server.address().getPort());
        socket.getOutputStream().write(bytes(words));
        return socket;
    }

    @Test
    void bothKindsShareAPortAndAShutdownEndsBoth() throws Exception {
        DhuffServer server = start(mixed());
        try (Socket silent = plain(server, "");
                Socket plain = plain(server, "ping")) {
            assertEquals("hi ping", text(plain.getInputStream().readNBytes(7)));
            DhuffClient client = connect(client(), server);
            client.send(bytes("coded"));
            client.connection().confirm().join();
            assertEquals(1, server.connections().size());
            server.shutdown(LONG).join();
            client.closed().join();
            assertEquals(-1, plain.getInputStream().read());
            assertEquals(-1, silent.getInputStream().read());
        }
        assertEquals(List.of("coded"), List.copyOf(atServer.messages));
        assertEquals(List.of(), List.copyOf(atServer.unopened));
    }

    @Test
    void plainClientsCountTowardTheCapAndAreRefusedWithoutAWord() throws Exception {
        DhuffServer server = start(mixed().maxConnections(1));
        int port = server.address().getPort();
        try (Socket first = plain(server, "a")) {
            assertEquals("hi a", text(first.getInputStream().readNBytes(4)));
            assertFault(ErrorCode.SERVER_BUSY, failureOf(client().connect(HOST, port)));
            try (Socket second = plain(server, "b")) {
                assertEquals(-1, second.getInputStream().read());
            }
            assertFault(ErrorCode.SERVER_BUSY, atServer.unopened.take());
            assertFault(ErrorCode.SERVER_BUSY, atServer.unopened.take());
        }
        connect(client().waitForServer(LONG), port);
    }

    @Test
    void samplesCannotBeToldFromPlainBytes() {
        DhuffContext levels = DhuffContext.forServer().carrier(Carrier.LEVELS).build();
        assertThrows(IllegalArgumentException.class, () -> start(mixed().context(levels)));
    }

    @Test
    void aClientWaitsForItsServer() throws Exception {
        int port = freePort();
        CompletableFuture<DhuffClient> connecting = client().waitForServer(LONG).connect(HOST, port);
        assertInstanceOf(ConnectException.class, atClient.unopened.take());
        start(server(), port);
        try (DhuffClient client = connecting.join()) {
            client.send(bytes("early"));
            assertEquals("early", atServer.messages.take());
        }
    }

    @Test
    void theWaitEndsAtItsLimitOrAtAWrongSetting() throws Exception {
        assertInstanceOf(
                ConnectException.class,
                failureOf(client().waitForServer(Duration.ofMillis(20)).connect(HOST, freePort())));
        DhuffServer binary =
                start(server().context(DhuffContext.forServer().arities(2).build()));
        DhuffClient.Builder ternary =
                client().context(DhuffContext.forClient().arities(3).build()).waitForServer(Duration.ofHours(1));
        assertFault(
                ErrorCode.NO_COMMON_ARITY,
                failureOf(ternary.connect(HOST, binary.address().getPort())));
    }

    private int freePort() throws IOException {
        DhuffServer gone = start(server());
        gone.shutdown(Duration.ZERO).join();
        return gone.address().getPort();
    }
}
