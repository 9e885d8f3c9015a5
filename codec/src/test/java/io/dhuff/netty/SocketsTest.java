package io.dhuff.netty;

import static io.dhuff.netty.DhuffContext.forClient;
import static io.dhuff.netty.DhuffContext.forServer;
import static io.dhuff.netty.PairTestBase.TRADES;
import static io.dhuff.netty.PairTestBase.noise;
import static io.dhuff.netty.PairTestBase.text;
import static io.dhuff.netty.PairTestBase.trades;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.protobuf.StringValue;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelOutputShutdownEvent;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.protobuf.ProtobufDecoder;
import io.netty.handler.codec.protobuf.ProtobufEncoder;
import io.netty.handler.codec.protobuf.ProtobufVarint32FrameDecoder;
import io.netty.handler.codec.protobuf.ProtobufVarint32LengthFieldPrepender;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.net.SocketAddress;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Netty's own codecs above and below the handler, over real sockets. */
class SocketsTest extends LoopbackTestBase {
    private static final String PASSWORD = "for-a-test";

    @Test
    void httpRunsAboveInStreamModeAndTlsBelow(@TempDir Path folder) throws Exception {
        KeyStore keys = selfSigned(folder);
        X509Certificate certificate = (X509Certificate) keys.getCertificate("test");
        SslContext serverTls = SslContextBuilder.forServer(
                        (PrivateKey) keys.getKey("test", PASSWORD.toCharArray()), certificate)
                .build();
        SslContext clientTls =
                SslContextBuilder.forClient().trustManager(certificate).build();
        DhuffContext forServer = forServer()
                .streamMode(true)
                .codebook(TRADES)
                .shareCodebook(true)
                .build();
        DhuffContext forClient = forClient().streamMode(true).arities(3).build();
        SocketAddress address = listen(
                true,
                () -> List.of(
                        serverTls.newHandler(allocator),
                        forServer.newHandler(),
                        new HttpServerCodec(),
                        new HttpObjectAggregator(1 << 20),
                        onRead((ctx, request) -> {
                            ByteBuf body = ((FullHttpRequest) request).content().retain();
                            FullHttpResponse response =
                                    new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.OK, body);
                            HttpUtil.setContentLength(response, body.readableBytes());
                            ctx.writeAndFlush(response);
                        })));
        Channel channel = connect(
                address,
                () -> List.of(
                        clientTls.newHandler(allocator, "localhost", 0),
                        forClient.newHandler(),
                        new HttpClientCodec(),
                        new HttpObjectAggregator(1 << 20),
                        onRead((ctx, response) -> received.add(
                                ((FullHttpResponse) response).content().toString(ISO_8859_1)))));
        List<String> bodies = List.of("", text(700_000), noise(100_000), "last");
        for (String body : bodies) {
            FullHttpRequest request =
                    new DefaultFullHttpRequest(HttpVersion.HTTP_1_1, HttpMethod.POST, "/", buffer(body));
            HttpUtil.setContentLength(request, body.length());
            channel.writeAndFlush(request);
        }
        assertReceived(bodies);
    }

    @Test
    void protobufRunsAboveInStreamModeWithAutoReadOff() throws Exception {
        DhuffContext forServer = forServer().streamMode(true).maxFrameBytes(100).build();
        SocketAddress address = listen(
                false,
                () -> List.of(
                        forServer.newHandler(),
                        new ProtobufVarint32FrameDecoder(),
                        new ProtobufDecoder(StringValue.getDefaultInstance()),
                        new ChannelInboundHandlerAdapter() {
                            @Override
                            public void channelActive(ChannelHandlerContext ctx) {
                                ctx.read();
                            }

                            @Override
                            public void channelRead(ChannelHandlerContext ctx, Object message) {
                                received.add(((StringValue) message).getValue());
                                ctx.read();
                            }
                        }));
        Channel channel = connect(
                address,
                () -> List.of(
                        forClient().build().newHandler(),
                        new ProtobufVarint32LengthFieldPrepender(),
                        new ProtobufEncoder()));
        List<String> values = List.of("", text(127), text(50_000), "last");
        values.forEach(value -> channel.writeAndFlush(StringValue.of(value)));
        assertReceived(values);
    }

    @Test
    void whatIsFlushedBeforeAnImmediateCloseArrives() throws Exception {
        DhuffContext forServer = forServer().build();
        DhuffContext forClient =
                forClient().codebook(TRADES).shareCodebook(true).build();
        SocketAddress address = listen(true, () -> List.of(forServer.newHandler(), collector()));
        Channel channel = connect(address, () -> List.of(forClient.newHandler()));
        List<String> messages = List.of("first", noise(8 << 20), "last");
        messages.forEach(message -> channel.writeAndFlush(buffer(message)));
        channel.close().sync();
        assertReceived(messages);
    }

    @Test
    void learningRunsBesideTrafficFromAnotherThread() throws Exception {
        DhuffContext forServer = forServer().build();
        SocketAddress address = listen(true, () -> List.of(forServer.newHandler(), collector()));
        DhuffHandler handler =
                forClient().learn(true).pauseWhileLearning(true).build().newHandler();
        Channel channel = connect(address, () -> List.of(handler));
        trades(0, 2000).forEach(message -> channel.write(buffer(message)));
        handler.confirm().sync();
        assertEquals(trades(0, 2000), List.copyOf(received));
        assertTrue(handler.sent().codeChanges() > 0);
    }

    @Test
    void aPauseKeepsWhatIsStillInTheSocketThoughAHeartbeatMeetsAReset() throws Exception {
        DhuffContext forServer = forServer().build();
        CompletableFuture<Channel> broken = new CompletableFuture<>();
        ChannelHandler watch = new ChannelInboundHandlerAdapter() {
            @Override
            public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
                if (event instanceof ChannelOutputShutdownEvent) {
                    broken.complete(ctx.channel());
                }
                ctx.fireUserEventTriggered(event);
            }
        };
        DhuffHandler serving = forServer.newHandler();
        SocketAddress address = listen(false, () -> List.of(watch, serving, collector()));
        DhuffHandler sending =
                forClient().heartbeat(Duration.ofMillis(100)).build().newHandler();
        Channel client = connect(address, () -> List.of(sending));
        serving.handshakeFuture().sync();
        client.writeAndFlush(buffer("unread")).sync();
        client.pipeline().firstContext().close();
        broken.get().config().setAutoRead(true);
        assertReceived(List.of("unread"));
        broken.get().closeFuture().sync();
    }

    private static KeyStore selfSigned(Path folder) throws Exception {
        Path store = folder.resolve("keys.p12");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(), "-keystore", store.toString()));
        command.addAll(List.of("-genkeypair", "-alias", "test", "-keyalg", "EC"));
        command.addAll(List.of("-dname", "CN=localhost", "-storepass", PASSWORD));
        assertEquals(0, new ProcessBuilder(command).start().waitFor());
        return KeyStore.getInstance(store.toFile(), PASSWORD.toCharArray());
    }
}
