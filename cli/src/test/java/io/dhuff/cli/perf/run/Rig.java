package io.dhuff.cli.perf.run;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.dhuff.Carrier;
import io.dhuff.SampleFormat;
import io.dhuff.cli.perf.network.Link;
import io.dhuff.cli.perf.network.Network;
import io.dhuff.cli.perf.network.VirtualNetwork;
import io.dhuff.cli.perf.output.TextOutput;
import io.dhuff.cli.perf.output.Units;
import io.dhuff.cli.perf.payload.Corpus;
import io.dhuff.cli.perf.payload.PayloadSpec;
import io.dhuff.cli.perf.result.Flow;
import io.dhuff.cli.perf.result.Observer;
import io.dhuff.cli.perf.result.Outcome;
import io.dhuff.cli.perf.result.Plan;
import io.dhuff.cli.perf.result.Simulation;
import io.dhuff.cli.perf.result.Span;
import io.dhuff.netty.DhuffContext;
import io.dhuff.netty.DhuffHandler;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;

/** A server and its clients in virtual time, with hooks into both ends' pipelines. */
final class Rig implements Network {
    static final long SECOND = 1_000_000_000;
    static final PayloadSpec RANDOM = new PayloadSpec(PayloadSpec.Kind.RANDOM, 1000, null);

    final List<Recorder> served = new ArrayList<>();
    final List<String> strays = new ArrayList<>();
    final List<Channel> serverChannels = new ArrayList<>();
    final Server server;
    Link clientLink = link(DhuffContext.forClient(), Carrier.BYTES);
    Link serverLink = link(DhuffContext.forServer(), Carrier.BYTES);

    /** These run before the test's own handlers are added, so what they add lies under the codec. */
    Consumer<Channel> underClient = channel -> {};

    Consumer<Channel> underServer = channel -> {};

    /** These run after. */
    Consumer<Channel> atClient = channel -> {};

    Consumer<Channel> atServer = channel -> {};

    private final VirtualNetwork network = new VirtualNetwork();
    private long cookie;

    Rig() {
        this(false);
    }

    Rig(boolean oneOff) {
        server = new Server(
                this,
                new Server.Policy(
                        600 * SECOND,
                        SECOND / 10,
                        null,
                        oneOff,
                        () -> {
                            served.add(new Recorder());
                            return served.get(served.size() - 1);
                        },
                        out -> new TextOutput(out, Units.AUTOMATIC, false),
                        strays::add));
        network.listen(channel -> {
            serverChannels.add(channel);
            underServer.accept(channel);
            server.accept(channel, serverLink);
            if (channel.isOpen()) {
                atServer.accept(channel);
            }
        });
    }

    static Link link(DhuffContext.Builder side, Carrier carrier) {
        return Link.of(side, carrier, SampleFormat.F32, Duration.ofSeconds(30));
    }

    /** For the end that a test silences, which must not be the one to give up. */
    static Link patientLink(DhuffContext.Builder side, Carrier carrier) {
        return Link.of(side, carrier, SampleFormat.F32, Duration.ofMinutes(10));
    }

    static Plan plan(Plan.Direction direction, int streams, PayloadSpec payload, Plan.Extent extent, long omitNanos) {
        return new Plan(
                direction, streams, false, payload, extent, Plan.Pace.UNLIMITED, omitNanos, SECOND, Simulation.NONE);
    }

    static Plan.Extent seconds(int seconds) {
        return new Plan.Extent(seconds * SECOND, 0, 0);
    }

    /** Puts a handler between the codec and the test, where messages are whole. */
    static void aboveCodec(Channel channel, ChannelHandler handler) {
        channel.pipeline()
                .addAfter(channel.pipeline().context(DhuffHandler.class).name(), null, handler);
    }

    void throttle(long bitsPerSecond, long delayNanos) {
        underClient = channel -> channel.pipeline().addLast(new DeepBuffer(nanos -> bitsPerSecond, delayNanos));
        underServer = underClient;
    }

    Client client(Plan plan, Corpus corpus, Recorder recorder) {
        cookie += 1000;
        return new Client(this, clientLink, new Client.Order(plan, corpus, cookie, false, 0), recorder, note -> {});
    }

    Recorder run(Plan plan, Corpus corpus) throws InterruptedException {
        Recorder recorder = new Recorder();
        client(plan, corpus, recorder).run();
        return recorder;
    }

    Recorder run(Plan plan) throws InterruptedException {
        return run(plan, null);
    }

    void awaitServerChannels() throws InterruptedException {
        for (Channel channel : List.copyOf(serverChannels)) {
            CompletableFuture<Void> closed = new CompletableFuture<>();
            channel.closeFuture()
                    .addListener(future -> channel.eventLoop().execute(() -> execute(() -> closed.complete(null))));
            await(closed);
        }
    }

    @Override
    public void connect(Consumer<Channel> setUp, Consumer<String> failure) {
        network.connect(
                underClient.andThen(setUp).andThen(channel -> {
                    if (channel.isOpen()) {
                        atClient.accept(channel);
                    }
                }),
                failure);
    }

    @Override
    public ScheduledExecutorService exactTimer(Channel channel) {
        return network.exactTimer(channel);
    }

    @Override
    public <T> T await(CompletableFuture<T> future) throws InterruptedException {
        return network.await(future);
    }

    @Override
    public void execute(Runnable task) {
        network.execute(task);
    }

    @Override
    public void close() {
        network.close();
    }

    static final class Recorder implements Observer {
        final List<Span> intervals = new ArrayList<>();
        final CompletableFuture<Outcome> ended = new CompletableFuture<>();

        @Override
        public void interval(List<Flow> flows) {
            intervals.add(flows.get(0).received());
        }

        @Override
        public void ended(Outcome outcome) {
            ended.complete(outcome);
        }

        Outcome outcome() {
            return ended.getNow(null);
        }

        Span received() {
            return outcome().flows().get(0).received();
        }
    }

    /** A link that takes every write at once, however much it holds, and delivers at a rate that depends on the time. */
    static final class DeepBuffer extends ChannelOutboundHandlerAdapter {
        private static final int PACKET_BYTES = 1500;

        private final LongUnaryOperator bitsPerSecondAt;
        private final long delayNanos;
        private final List<ByteBuf> held = new ArrayList<>();
        private long freeNanos;

        DeepBuffer(LongUnaryOperator bitsPerSecondAt, long delayNanos) {
            this.bitsPerSecondAt = bitsPerSecondAt;
            this.delayNanos = delayNanos;
        }

        @Override
        public void write(ChannelHandlerContext ctx, Object message, ChannelPromise promise) {
            ByteBuf bytes = (ByteBuf) message;
            long nowNanos = ctx.executor().ticker().nanoTime();
            freeNanos = Math.max(freeNanos, nowNanos);
            while (bytes.isReadable()) {
                ByteBuf packet = bytes.readRetainedSlice(Math.min(PACKET_BYTES, bytes.readableBytes()));
                while (bitsPerSecondAt.applyAsLong(freeNanos) == 0) {
                    freeNanos += SECOND / 1000;
                }
                freeNanos += 8 * SECOND * packet.readableBytes() / bitsPerSecondAt.applyAsLong(freeNanos);
                held.add(packet);
                ctx.executor()
                        .schedule(
                                () -> {
                                    if (!held.isEmpty()) {
                                        ctx.writeAndFlush(held.remove(0));
                                    }
                                },
                                freeNanos + delayNanos - nowNanos,
                                NANOSECONDS);
            }
            bytes.release();
            promise.trySuccess();
        }

        @Override
        public void close(ChannelHandlerContext ctx, ChannelPromise promise) {
            ctx.executor()
                    .schedule(
                            () -> ctx.close(promise),
                            freeNanos + delayNanos + 1 - ctx.executor().ticker().nanoTime(),
                            NANOSECONDS);
        }

        @Override
        public void handlerRemoved(ChannelHandlerContext ctx) {
            held.forEach(ByteBuf::release);
            held.clear();
        }
    }
}
