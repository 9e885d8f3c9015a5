package io.dhuff.bench.load;

import io.dhuff.client.DhuffClient;
import io.dhuff.internal.messaging.Transport;
import io.dhuff.netty.DhuffContext;
import io.dhuff.server.DhuffServer;
import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Writer;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * The memory of idle connections that share a codebook, beside plain Netty's on the same transport. Each has had one
 * exchange. The clients are in a child process, so that each side is weighed alone and has its own file descriptors.
 */
public final class Connections {
    private static final int MAX_EXTRA_BYTES = 4000;
    private static final int WARM_UP = 200;
    private static final int AT_ONCE = 100;

    private record Cost(double seconds, long serverBytes, long clientBytes) {}

    private Connections() {}

    public static void main(String[] args) {
        Load.runAndExit(() -> {
            int count = Load.count(args, 10_000, 25_000);
            System.out.println(
                    "transport " + Transport.best() + "; bytes of heap and direct memory for each connection");
            System.out.println("kind    count  seconds  server  client");
            measure("plain", count / 10);
            measure("dhuff", count / 10);
            Cost plain = measure("plain", count);
            Cost dhuff = measure("dhuff", count);
            long server = dhuff.serverBytes() - plain.serverBytes();
            long client = dhuff.clientBytes() - plain.clientBytes();
            System.out.printf("extra %24d %7d%n", server, client);
            Load.check(
                    Math.max(server, client) <= MAX_EXTRA_BYTES, "a connection costs over 4 KB more than a plain one");
            return null;
        });
    }

    private static Cost measure(String kind, int count) throws IOException, InterruptedException {
        EventLoopGroup group = Transport.best().newGroup("load");
        int port = kind.equals("plain") ? plainServer(group) : dhuffServer(group);
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Clients.class.getName(),
                        kind,
                        Integer.toString(port))
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try (Writer orders = child.outputWriter();
                BufferedReader answers = child.inputReader()) {
            String[] before = ask(orders, answers, WARM_UP);
            long serverBefore = Load.liveBytes();
            String[] after = ask(orders, answers, count);
            Cost cost = new Cost(
                    Long.parseLong(after[1]) / 1e9,
                    (Load.liveBytes() - serverBefore) / count,
                    (Long.parseLong(after[0]) - Long.parseLong(before[0])) / count);
            System.out.printf(
                    "%s %7d %8.2f %7d %7d%n", kind, count, cost.seconds(), cost.serverBytes(), cost.clientBytes());
            return cost;
        } finally {
            child.destroy();
            child.waitFor();
            group.shutdownGracefully(0, 5, TimeUnit.SECONDS).sync();
        }
    }

    private static String[] ask(Writer orders, BufferedReader answers, int connections) throws IOException {
        orders.append(connections + "\n").flush();
        String answer = answers.readLine();
        if (answer == null) {
            throw new IOException("the clients' process failed; is the limit on open files (ulimit -Hn) high enough?");
        }
        return answer.split(" ", -1);
    }

    private static int dhuffServer(EventLoopGroup group) throws IOException {
        return DhuffServer.builder()
                .context(DhuffContext.forServer()
                        .codebook(Load.codebook(0, 2000))
                        .build())
                .eventLoops(group, Transport.best().serverChannel())
                .maxConnections(Integer.MAX_VALUE)
                .requestHandler((connection, request) -> CompletableFuture.completedFuture(request))
                .bind(0)
                .address()
                .getPort();
    }

    private static int plainServer(EventLoopGroup group) {
        Channel listening = new ServerBootstrap()
                .group(group)
                .channel(Transport.best().serverChannel())
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        channel.pipeline().addLast(new ChannelInboundHandlerAdapter() {
                            @Override
                            public void channelRead(ChannelHandlerContext ctx, Object message) {
                                ctx.writeAndFlush(message);
                            }
                        });
                    }
                })
                .bind(Load.LOOPBACK, 0)
                .syncUninterruptibly()
                .channel();
        return ((InetSocketAddress) listening.localAddress()).getPort();
    }

    /** The child. For each count that it reads it adds that many connections, and prints its memory and the time. */
    public static final class Clients {
        private Clients() {}

        public static void main(String[] args) {
            Load.runAndExit(() -> {
                int port = Integer.parseInt(args[1]);
                Supplier<CompletableFuture<?>> connect = args[0].equals("plain") ? plain(port) : dhuff(port);
                List<Object> held = new ArrayList<>();
                BufferedReader orders = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
                for (String order = orders.readLine(); order != null; order = orders.readLine()) {
                    long startNanos = System.nanoTime();
                    for (int left = Integer.parseInt(order); left > 0; left -= AT_ONCE) {
                        List<CompletableFuture<?>> wave = new ArrayList<>();
                        while (wave.size() < Math.min(left, AT_ONCE)) {
                            wave.add(connect.get());
                        }
                        wave.forEach(connection -> held.add(connection.join()));
                    }
                    long elapsedNanos = System.nanoTime() - startNanos;
                    System.out.println(Load.liveBytes() + " " + elapsedNanos);
                    Load.check(held.stream().allMatch(Clients::isOpen), "a connection has closed");
                }
                return null;
            });
        }

        private static boolean isOpen(Object connection) {
            return connection instanceof DhuffClient client ? client.isReady() : ((Channel) connection).isActive();
        }

        private static Supplier<CompletableFuture<?>> dhuff(int port) {
            DhuffClient.Builder builder = DhuffClient.builder()
                    .context(DhuffContext.forClient()
                            .codebook(Load.codebook(0, 2000))
                            .build());
            return () -> builder.connect(Load.LOOPBACK, port)
                    .thenCompose(client -> client.request(Load.trade(1)).thenApply(reply -> client));
        }

        private static Supplier<CompletableFuture<?>> plain(int port) {
            Bootstrap bootstrap = new Bootstrap()
                    .group(Transport.best().newGroup("load"))
                    .channel(Transport.best().clientChannel());
            return () -> {
                CompletableFuture<Channel> echoed = new CompletableFuture<>();
                bootstrap
                        .clone()
                        .handler(new ChannelInboundHandlerAdapter() {
                            @Override
                            public void channelActive(ChannelHandlerContext ctx) {
                                ctx.writeAndFlush(Unpooled.wrappedBuffer(Load.trade(1)));
                            }

                            @Override
                            public void channelRead(ChannelHandlerContext ctx, Object message) {
                                ((ByteBuf) message).release();
                                echoed.complete(ctx.channel());
                            }
                        })
                        .connect(Load.LOOPBACK, port)
                        .addListener(connected -> {
                            if (!connected.isSuccess()) {
                                echoed.completeExceptionally(connected.cause());
                            }
                        });
                return echoed;
            };
        }
    }
}
