package io.dhuff.bench.load;

import io.dhuff.Carrier;
import io.dhuff.codebook.Codebook;
import io.dhuff.messaging.ConnectionListener;
import io.dhuff.messaging.DhuffConnection;
import io.dhuff.netty.Counters;
import io.dhuff.netty.DhuffContext;
import io.dhuff.server.DhuffServer;
import io.netty.channel.ChannelId;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** The child of {@link Neighbour}: loopback servers with default limits, all on one event loop. */
public final class OneLoopServer implements ConnectionListener {
    static final String TOTALS = "totals";

    private final EventLoopGroup loop = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
    private final Codebook codebook = Attack.largestCodebook(0);

    /** The counts of each connection. One that has closed is let go, or the collector would keep copying its buffers. */
    private final Map<ChannelId, Supplier<Counters>> counts = Collections.synchronizedMap(new LinkedHashMap<>());

    private OneLoopServer() {}

    /** Given a carrier's name, it starts a server and gives its port. Given {@link #TOTALS}, it gives three counts. */
    public static void main(String[] args) {
        Load.runAndExit(() -> {
            OneLoopServer server = new OneLoopServer();
            ChildProcess.answerAll(
                    order -> order.equals(TOTALS) ? server.totals() : server.listen(Carrier.valueOf(order)));
            return null;
        });
    }

    private int listen(Carrier carrier) throws IOException {
        return DhuffServer.builder()
                .context(DhuffContext.forServer()
                        .carrier(carrier)
                        .codebook(codebook)
                        .build())
                .eventLoops(loop, NioServerSocketChannel.class)
                .heartbeat(Duration.ZERO)
                .listener(this)
                .requestHandler((connection, request) -> CompletableFuture.completedFuture(request))
                .bind(0)
                .address()
                .getPort();
    }

    private String totals() {
        return total(Counters::wireBytes) + " " + total(Counters::messageBytes) + " " + total(Counters::codeChanges);
    }

    /** The first connection is the neighbour's. */
    private long total(ToLongFunction<Counters> count) {
        return List.copyOf(counts.values()).stream()
                .skip(1)
                .map(Supplier::get)
                .mapToLong(count)
                .sum();
    }

    @Override
    public void onOpen(DhuffConnection connection) {
        counts.put(connection.channel().id(), connection::received);
    }

    @Override
    public void onClose(DhuffConnection connection, @Nullable Throwable failure) {
        Counters last = connection.received();
        counts.put(connection.channel().id(), () -> last);
    }

    @Override
    public void onMessage(DhuffConnection connection, byte[] message) {}
}
