package io.dhuff.cli.perf.network;

import io.dhuff.cli.device.DeviceChannel;
import io.dhuff.cli.device.DeviceOptions;
import io.dhuff.cli.device.DeviceServerChannel;
import io.dhuff.cli.io.Address;
import io.dhuff.internal.messaging.ConnectAttempt;
import io.dhuff.internal.messaging.Failures;
import io.dhuff.internal.messaging.Listening;
import io.dhuff.internal.messaging.Loops;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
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

/** TCP, or the device that stands in for it, in real time. */
public final class SocketNetwork implements Network {
    private final BlockingQueue<Runnable> tasks = new LinkedBlockingQueue<>();
    private final EventLoopGroup loops = new MultiThreadIoEventLoopGroup(
            Math.max(2, Runtime.getRuntime().availableProcessors()),
            new DefaultThreadFactory("dhuff-perf", true),
            NioIoHandler.newFactory());
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("dhuff-perf-pace", true));
    private volatile @Nullable InetSocketAddress server;
    private int connectTimeoutMillis;
    private final DeviceOptions device;

    public SocketNetwork(DeviceOptions device) {
        this.device = device;
    }

    /** Starts to accept connections, and returns where. */
    public InetSocketAddress listen(InetSocketAddress address, IpVersion version, Consumer<Channel> setUp)
            throws IOException {
        ChannelInitializer<Channel> acceptor = new ChannelInitializer<>() {
            @Override
            protected void initChannel(Channel channel) {
                if (device.isOn()) {
                    device.attach(channel);
                } else if (!version.allows(((InetSocketAddress) channel.remoteAddress()).getAddress())) {
                    // Java's socket on a wildcard address takes both versions, whichever it was given.
                    channel.close();
                    return;
                }
                setUp.accept(channel);
            }
        };
        Channel listening = Listening.start(
                loops, device.isOn() ? DeviceServerChannel.class : NioServerSocketChannel.class, acceptor, address);
        return new InetSocketAddress(address.getAddress(), ((InetSocketAddress) listening.localAddress()).getPort());
    }

    /** Says where {@link #connect} goes. Of a name's addresses, the first that answers gets every connection. */
    public void aimAt(InetSocketAddress address, Duration connectTimeout) {
        server = address;
        connectTimeoutMillis = (int) connectTimeout.toMillis();
    }

    @Override
    public void connect(Consumer<Channel> setUp, Consumer<String> failure) {
        EventLoop loop = loops.next();
        if (device.isOn()) {
            loop.execute(() -> {
                Channel channel = ConnectAttempt.newChannel(loop, DeviceChannel.class);
                device.attach(channel);
                setUp.accept(channel);
                channel.connect(channel.remoteAddress());
            });
            return;
        }
        InetSocketAddress address = Objects.requireNonNull(server);
        loop.execute(() ->
                connect(loop, new ConnectAttempt(address), setUp, cause -> failure.accept(words(address, cause))));
    }

    /** The pipeline is filled only once there is a connection, so that a refusal has one report. */
    private void connect(EventLoop loop, ConnectAttempt attempt, Consumer<Channel> setUp, Consumer<Throwable> failure) {
        Channel channel;
        try {
            channel = ConnectAttempt.newChannel(loop, NioSocketChannel.class);
        } catch (RuntimeException noSocket) {
            failure.accept(noSocket);
            return;
        }
        channel.config().setConnectTimeoutMillis(connectTimeoutMillis);
        attempt.connect(channel).addListener(connected -> {
            if (connected.isSuccess()) {
                server = (InetSocketAddress) channel.remoteAddress();
                setUp.accept(channel);
                return;
            }
            channel.close();
            if (attempt.failed(connected.cause())) {
                connect(loop, attempt, setUp, failure);
            } else {
                failure.accept(attempt.failure());
            }
        });
    }

    /** Netty appends the address to a failure, which these words already give. */
    private static String words(InetSocketAddress address, Throwable cause) {
        Address name = new Address(address.getHostString(), address.getPort());
        return cause instanceof UnknownHostException
                ? "cannot find the host " + name.host()
                : "cannot connect to %s: %s"
                        .formatted(name, Failures.describe(cause).replaceFirst(": \\S*/.*", ""));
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
        Loops.end(loops).awaitUninterruptibly(2, TimeUnit.SECONDS);
    }
}
