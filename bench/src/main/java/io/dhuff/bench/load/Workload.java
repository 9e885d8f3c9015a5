package io.dhuff.bench.load;

import io.dhuff.client.DhuffClient;
import io.dhuff.codebook.Codebook;
import io.dhuff.netty.DhuffContext;
import io.dhuff.server.DhuffServer;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The child of {@link BesideRelease}. Given the name of a {@link Measure}, it gives that figure. */
public final class Workload {
    enum Measure {
        HANDLERS_FLUSH_EACH("messages a second, two handlers, a flush each"),
        HANDLERS_BATCHES("messages a second, two handlers, 32 a flush"),
        ONE_WAY("messages a second, client to server"),
        REQUESTS("requests a second, 256 at a time"),
        IDLE_HANDLERS("bytes of two idle handlers and their channels"),
        IDLE_CONNECTION("bytes of an idle client and its server's end");

        final String description;

        Measure(String description) {
            this.description = description;
        }

        boolean isMemory() {
            return this == IDLE_HANDLERS || this == IDLE_CONNECTION;
        }
    }

    private static final long ROUND_NANOS = 150_000_000;
    private static final int IDLE_CONNECTIONS = 400;

    private final Codebook codebook = Load.codebook(0, 2000);
    private final DhuffContext forClient =
            DhuffContext.forClient().codebook(codebook).build();
    private final DhuffContext forServer =
            DhuffContext.forServer().codebook(codebook).build();
    private final List<byte[]> trades =
            IntStream.range(5000, 5256).mapToObj(Load::trade).toList();
    private final List<ByteBuf> buffers = trades.stream()
            .map(trade -> Unpooled.directBuffer(trade.length).writeBytes(trade))
            .toList();
    private final AtomicLong arrived = new AtomicLong();
    private final DhuffServer server;
    private final DhuffClient client;
    private final Handlers handlers;

    private Workload() throws IOException {
        server = DhuffServer.builder()
                .context(forServer)
                .listener((connection, message) -> count())
                .requestHandler((connection, request) -> {
                    count();
                    return CompletableFuture.completedFuture(request);
                })
                .bind(0);
        client = connect();
        handlers = new Handlers();
    }

    public static void main(String[] args) {
        Load.runAndExit(() -> {
            Workload workload = new Workload();
            ChildProcess.answerAll(order -> workload.take(Measure.valueOf(order)));
            return null;
        });
    }

    private double take(Measure measure) {
        return switch (measure) {
            case HANDLERS_FLUSH_EACH -> rate(trades.size(), () -> handlers.send(trades.size(), 1));
            case HANDLERS_BATCHES -> rate(trades.size(), () -> handlers.send(trades.size(), 32));
            case ONE_WAY -> rate(100 * trades.size(), () -> sendOneWay(100));
            case REQUESTS -> rate(trades.size(), this::request);
            case IDLE_HANDLERS -> heapBytesEach(Handlers::new);
            case IDLE_CONNECTION -> heapBytesEach(this::connect);
        };
    }

    /** One thread counts at a time, so this need not be atomic, which would cost as much as the codec. */
    private void count() {
        arrived.lazySet(arrived.get() + 1);
    }

    private double rate(int messagesInStep, Runnable step) {
        long before = arrived.get();
        long sent = 0;
        long startNanos = System.nanoTime();
        while (System.nanoTime() - startNanos < ROUND_NANOS) {
            step.run();
            sent += messagesInStep;
        }
        Load.check(arrived.get() - before == sent, "a message was lost");
        return sent * 1e9 / (System.nanoTime() - startNanos);
    }

    private void sendOneWay(int times) {
        for (int i = 0; i < times; i++) {
            client.ready().join();
            trades.forEach(client::send);
        }
        client.connection().confirm().join();
    }

    private void request() {
        trades.stream().map(client::request).toList().forEach(CompletableFuture::join);
    }

    private DhuffClient connect() {
        DhuffClient connected = DhuffClient.builder()
                .context(forClient)
                .connect(Load.LOOPBACK, server.address().getPort())
                .join();
        connected.request(trades.get(0)).join();
        return connected;
    }

    private static double heapBytesEach(Supplier<Object> open) {
        List<Object> held = new ArrayList<>(IDLE_CONNECTIONS);
        long before = heapBytes();
        while (held.size() < IDLE_CONNECTIONS) {
            held.add(open.get());
        }
        return (heapBytes() - before) / (double) held.size();
    }

    private static long heapBytes() {
        ManagementFactory.getMemoryMXBean().gc();
        // As the collection left it. The present usage would also count whole regions that threads have begun since.
        return ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                .sum();
    }

    /** Two handlers on embedded channels, which have had one message. */
    private final class Handlers {
        private final EmbeddedChannel sender = new EmbeddedChannel(forClient.newHandler());
        private final EmbeddedChannel receiver =
                new EmbeddedChannel(forServer.newHandler(), new SimpleChannelInboundHandler<ByteBuf>() {
                    @Override
                    protected void channelRead0(ChannelHandlerContext ctx, ByteBuf message) {
                        count();
                    }
                });

        Handlers() {
            carry(sender, receiver);
            carry(receiver, sender);
            send(1, 1);
        }

        void send(int messages, int inFlush) {
            for (int i = 1; i <= messages; i++) {
                sender.pipeline().write(buffers.get(i - 1).readerIndex(0).retain());
                if (i % inFlush == 0) {
                    sender.pipeline().flush();
                    carry(sender, receiver);
                }
            }
        }

        private static void carry(EmbeddedChannel from, EmbeddedChannel to) {
            for (Object bytes = from.readOutbound(); bytes != null; bytes = from.readOutbound()) {
                to.writeInbound(bytes);
            }
        }
    }
}
