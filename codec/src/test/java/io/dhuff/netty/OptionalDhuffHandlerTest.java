package io.dhuff.netty;

import static io.dhuff.netty.DhuffContext.forClient;
import static io.dhuff.netty.DhuffContext.forServer;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.Carrier;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.LineBasedFrameDecoder;
import io.netty.handler.ssl.SniHandler;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class OptionalDhuffHandlerTest extends PairTestBase {
    private static final DhuffContext FOR_SERVER = forServer().build();

    private void serveWith(OptionalDhuffHandler optional) {
        create(forClient().build(), FOR_SERVER);
        server = newEnd(optional).start();
    }

    private static OptionalDhuffHandler withLines() {
        return new OptionalDhuffHandler(FOR_SERVER, Duration.ofSeconds(1)) {
            @Override
            protected ChannelHandler newPlainHandler(ChannelHandlerContext ctx) {
                return new LineBasedFrameDecoder(100);
            }
        };
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void aDhuffClientIsServedWhereverItsFirstBytesAreCut(int cut) {
        serveWith(withLines());
        ChannelFuture greeting = server.send("greeting");
        client.start().send("no newline");
        String hello = new String(client.takeOutput(), ISO_8859_1);
        feed(hello.substring(0, cut), hello.substring(cut));
        exchange();
        assertEquals(List.of("no newline"), server.messages);
        assertEquals(List.of("greeting"), client.messages);
        assertTrue(greeting.isSuccess());
        assertEquals(1, server.events.size());
    }

    @ParameterizedTest
    @ValueSource(strings = {"G", "\u0089", "\u0089D", "\u0089PNG"})
    void aPlainClientLosesNoByte(String start) {
        serveWith(withLines());
        server.send("greeting");
        feed(start, "x\nsecond\n");
        assertEquals(List.of(start + "x", "second"), server.messages);
        assertEquals("greeting", new String(server.takeOutput(), ISO_8859_1));
    }

    @Test
    void aSilentClientIsTakenForPlainAndGetsItsGreeting() {
        serveWith(withLines());
        server.send("220 ready");
        server.advance(Duration.ofMillis(999));
        assertEquals(0, server.takeOutput().length);
        server.advance(Duration.ofMillis(1));
        assertEquals("220 ready", new String(server.takeOutput(), ISO_8859_1));
    }

    @Test
    void aClientThatLeavesInsideTheMagicWasPlain() {
        serveWith(new OptionalDhuffHandler(FOR_SERVER));
        feed("\u0089D");
        server.hangUp();
        assertEquals(List.of("\u0089D"), server.messages);
    }

    @Test
    void waitingWritesFailIfTheClientNeverSpeaks() {
        serveWith(withLines());
        ChannelFuture greeting = server.send("greeting");
        server.hangUp();
        assertTrue(greeting.isDone());
        assertFalse(greeting.isSuccess());
    }

    @Test
    void aReadThatWasAskedForBeforeTheChoiceBringsOneMessage() {
        serveWith(withLines());
        server.channel.config().setAutoRead(false);
        server.channel.read();
        client.start().send("one");
        client.send("two");
        exchange();
        assertEquals(List.of("one"), server.messages);
    }

    @Test
    void aPlainClientsFirstBytesWaitForARead() {
        serveWith(new OptionalDhuffHandler(FOR_SERVER));
        server.channel.config().setAutoRead(false);
        feed("GET");
        assertEquals(List.of(), server.messages);
        server.channel.read();
        assertEquals(List.of("GET"), server.messages);
    }

    @Test
    void theWaitStartsAfterTlsWhoseEventReachesThePlainHandler() throws Exception {
        List<Object> events = new ArrayList<>();
        create(forClient().build(), FOR_SERVER);
        server = newEnd(new OptionalDhuffHandler(FOR_SERVER, Duration.ofSeconds(1)) {
            @Override
            protected ChannelHandler newPlainHandler(ChannelHandlerContext ctx) {
                return new ChannelInboundHandlerAdapter() {
                    @Override
                    public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
                        events.add(event);
                    }
                };
            }
        });
        SniHandler awaitingHello = new SniHandler((String name) -> null);
        server.channel.pipeline().addFirst(awaitingHello);
        server.start().advance(Duration.ofSeconds(5));
        server.channel.pipeline().remove(awaitingHello);
        server.channel.pipeline().fireUserEventTriggered(SslHandshakeCompletionEvent.SUCCESS);
        server.advance(Duration.ofMillis(999));
        assertEquals(List.of(), events);
        server.advance(Duration.ofMillis(1));
        assertEquals(List.of(SslHandshakeCompletionEvent.SUCCESS), events);
    }

    @Test
    void onlyAServerOnBytesCanChoose() {
        for (DhuffContext.Builder wrong : List.of(forClient(), forServer().carrier(Carrier.LEVELS))) {
            DhuffContext context = wrong.build();
            assertThrows(IllegalArgumentException.class, () -> new OptionalDhuffHandler(context));
        }
    }

    private void feed(String... parts) {
        for (String part : parts) {
            server.feed(part.getBytes(ISO_8859_1));
        }
    }
}
