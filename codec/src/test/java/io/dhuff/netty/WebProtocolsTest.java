package io.dhuff.netty;

import static io.dhuff.netty.DhuffContext.forClient;
import static io.dhuff.netty.DhuffContext.forServer;
import static io.dhuff.netty.PairTestBase.noise;
import static io.dhuff.netty.PairTestBase.text;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpMessage;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketClientProtocolConfig;
import io.netty.handler.codec.http.websocketx.WebSocketClientProtocolHandler;
import io.netty.handler.codec.http.websocketx.WebSocketClientProtocolHandler.ClientHandshakeStateEvent;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketServerProtocolHandler;
import io.netty.handler.codec.http2.Http2FrameCodecBuilder;
import io.netty.handler.codec.http2.Http2MultiplexHandler;
import io.netty.handler.codec.http2.Http2StreamChannelBootstrap;
import io.netty.handler.codec.http2.Http2StreamFrameToHttpObjectCodec;
import java.net.SocketAddress;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Netty's HTTP/1.1, HTTP/2 and WebSocket codecs on a port that serves dhuff clients and plain ones. */
final class WebProtocolsTest extends LoopbackTestBase {
    private static final int MAX_BYTES = 1 << 20;
    private static final DhuffContext FOR_SERVER = forServer().streamMode(true).build();
    private static final DhuffContext FOR_CLIENT = forClient().streamMode(true).build();

    /** The second outgrows HTTP/2's flow-control window, and the channel's high water mark. */
    private static final List<String> BODIES = List.of("", text(300_000), noise(1000), "last");

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void http1(boolean dhuff) throws Exception {
        Channel channel = join(
                dhuff,
                () -> List.of(new HttpServerCodec(), new HttpObjectAggregator(MAX_BYTES), echoRequests()),
                () -> List.of(new HttpClientCodec(), new HttpObjectAggregator(MAX_BYTES), collectResponses()));
        BODIES.forEach(body -> channel.writeAndFlush(request(body)));
        assertReceived(BODIES);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void http2(boolean dhuff) throws Exception {
        ChannelHandler serverStreams = initializer(() -> List.of(
                new Http2StreamFrameToHttpObjectCodec(true), new HttpObjectAggregator(MAX_BYTES), echoRequests()));
        ChannelHandler clientStreams = initializer(() -> List.of(
                new Http2StreamFrameToHttpObjectCodec(false), new HttpObjectAggregator(MAX_BYTES), collectResponses()));
        Channel channel = join(
                dhuff,
                () -> List.of(Http2FrameCodecBuilder.forServer().build(), new Http2MultiplexHandler(serverStreams)),
                () -> List.of(Http2FrameCodecBuilder.forClient().build(), new Http2MultiplexHandler(clientStreams)));
        for (String body : BODIES) {
            Http2StreamChannelBootstrap stream = new Http2StreamChannelBootstrap(channel).handler(clientStreams);
            stream.open().get().writeAndFlush(request(body));
        }
        Set<Object> inAnyOrder = new HashSet<>();
        while (inAnyOrder.size() < BODIES.size()) {
            inAnyOrder.add(received.take());
        }
        assertEquals(Set.copyOf(BODIES), inAnyOrder);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void webSocket(boolean dhuff) throws Exception {
        WebSocketClientProtocolConfig config = WebSocketClientProtocolConfig.newBuilder()
                .webSocketUri("ws://localhost/echo")
                .maxFramePayloadLength(MAX_BYTES)
                .build();
        join(
                dhuff,
                () -> List.of(
                        new HttpServerCodec(),
                        new HttpObjectAggregator(MAX_BYTES),
                        new WebSocketServerProtocolHandler("/echo", null, false, MAX_BYTES),
                        onRead((ctx, frame) -> ctx.writeAndFlush(((WebSocketFrame) frame).retain()))),
                () -> List.of(
                        new HttpClientCodec(),
                        new HttpObjectAggregator(MAX_BYTES),
                        new WebSocketClientProtocolHandler(config),
                        new ChannelInboundHandlerAdapter() {
                            @Override
                            public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
                                if (event == ClientHandshakeStateEvent.HANDSHAKE_COMPLETE) {
                                    BODIES.forEach(body -> ctx.writeAndFlush(new BinaryWebSocketFrame(buffer(body))));
                                }
                            }
                        },
                        onRead((ctx, frame) -> collect(((WebSocketFrame) frame).content()))));
        assertReceived(BODIES);
    }

    private Channel join(boolean dhuff, Supplier<List<ChannelHandler>> server, Supplier<List<ChannelHandler>> client)
            throws InterruptedException {
        SocketAddress address = listen(true, () -> above(new OptionalDhuffHandler(FOR_SERVER), server.get()));
        return connect(address, () -> dhuff ? above(FOR_CLIENT.newHandler(), client.get()) : client.get());
    }

    private static List<ChannelHandler> above(ChannelHandler first, List<ChannelHandler> rest) {
        List<ChannelHandler> all = new ArrayList<>(rest);
        all.add(0, first);
        return all;
    }

    private FullHttpMessage request(String body) {
        return withLength(new DefaultFullHttpRequest(HttpVersion.HTTP_1_1, HttpMethod.POST, "/", buffer(body)));
    }

    private static FullHttpMessage withLength(FullHttpMessage message) {
        HttpUtil.setContentLength(message, message.content().readableBytes());
        return message;
    }

    private static ChannelHandler echoRequests() {
        return onRead((ctx, request) -> ctx.writeAndFlush(withLength(new DefaultFullHttpResponse(
                HttpVersion.HTTP_1_1,
                HttpResponseStatus.OK,
                ((FullHttpMessage) request).content().retain()))));
    }

    private ChannelHandler collectResponses() {
        return onRead((ctx, response) -> collect(((FullHttpMessage) response).content()));
    }

    private void collect(ByteBuf content) {
        received.add(content.toString(ISO_8859_1));
    }
}
