package io.dhuff.cli.perf.run;

import io.dhuff.cli.io.Address;
import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** TCP, in real time. */
public final class SocketNetwork implements Network {
    private final BlockingQueue<Runnable> tasks = new LinkedBlockingQueue<>();
    private final EventLoopGroup loops = new MultiThreadIoEventLoopGroup(
            Math.max(2, Runtime.getRuntime().availableProcessors()),
            new DefaultThreadFactory("dhuff-perf", true),
            NioIoHandler.newFactory());
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("dhuff-perf-pace", true));
    private final Bootstrap bootstrap =
            new Bootstrap().group(loops).channel(NioSocketChannel.class).option(ChannelOption.TCP_NODELAY, true);
    private @Nullable InetSocketAddress server;

    /** Starts to accept connections, and returns where. */
    public InetSocketAddress listen(InetSocketAddress address, Consumer<Channel> setUp) throws IOException {
        ChannelFuture bound = new ServerBootstrap()
                .group(loops)
                .channel(NioServerSocketChannel.class)
                .childOption(ChannelOption.TCP_NODELAY, true)
                .childHandler(initializer(setUp))
                .bind(resolved(address))
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            throw new IOException("cannot listen on %s: %s".formatted(name(address), reason(bound.cause())));
        }
        int port = ((InetSocketAddress) bound.channel().localAddress()).getPort();
        return new InetSocketAddress(address.getAddress(), port);
    }

    /** Says where {@link #connect} goes. */
    public void aimAt(InetSocketAddress address, Duration connectTimeout) throws IOException {
        server = resolved(address);
        bootstrap.option(ChannelOption.CONNECT_TIMEOUT_MILLIS, (int) connectTimeout.toMillis());
    }

    @Override
    public void connect(Consumer<Channel> setUp, Consumer<String> failure) {
        InetSocketAddress address = Objects.requireNonNull(server);
        // The pipeline is filled only once there is a connection, so that a refusal has one report.
        bootstrap
                .clone()
                .handler(initializer(channel -> {}))
                .connect(address)
                .addListener((ChannelFuture connected) -> {
                    if (connected.isSuccess()) {
                        setUp.accept(connected.channel());
                    } else {
                        failure.accept("cannot connect to %s: %s".formatted(name(address), reason(connected.cause())));
                    }
                });
    }

    @Override
    public ScheduledExecutorService exactTimer(Channel channel) {
        return timer;
    }

    @Override
    public void execute(Runnable task) {
        tasks.add(task);
    }

    @Override
    public <T> T await(CompletableFuture<T> future) throws InterruptedException {
        future.whenComplete((result, failure) -> execute(() -> {}));
        while (!future.isDone()) {
            tasks.take().run();
        }
        return future.join();
    }

    @Override
    public void close() {
        timer.shutdownNow();
        loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
    }

    private static Address name(InetSocketAddress address) {
        return new Address(address.getHostString(), address.getPort());
    }

    private static InetSocketAddress resolved(InetSocketAddress address) throws IOException {
        if (address.isUnresolved()) {
            throw new IOException("cannot find the host " + address.getHostString());
        }
        return address;
    }

    /** Netty appends the address, which the caller's own words already give. */
    private static String reason(Throwable failure) {
        return Objects.requireNonNullElse(failure.getMessage(), failure.toString())
                .replaceFirst(": \\S*/.*", "");
    }

    private static ChannelInitializer<Channel> initializer(Consumer<Channel> setUp) {
        return new ChannelInitializer<>() {
            @Override
            protected void initChannel(Channel channel) {
                setUp.accept(channel);
            }
        };
    }
}
