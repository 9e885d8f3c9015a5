package io.dhuff.bench.coding;

import io.dhuff.codebook.Codebook;
import io.dhuff.netty.DhuffContext;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Prints the memory that one direction takes at each end: {@code Footprint FILE [CONNECTIONS]}. For dhuff that is live
 * heap, beyond that of a connection without history. For zstd it is resident memory, which only Linux tells.
 */
public final class Footprint {
    /** Every array has its full size from the first message on. */
    private static final int DHUFF_MESSAGES = 3;

    /** Few, since each may take megabytes. */
    private static final int ZSTD_STREAMS = 100;

    private static final Path STATUS = Path.of("/proc/self/status");

    private record Cost(double sender, double receiver) {}

    private final MessageSet set;
    private final int connections;
    private final List<EmbeddedChannel> senders = new ArrayList<>();
    private final List<EmbeddedChannel> receivers = new ArrayList<>();

    private Footprint(MessageSet set, int connections) {
        this.set = set;
        this.connections = connections;
    }

    public static void main(String[] args) throws IOException {
        Locale.setDefault(Locale.ROOT);
        new Footprint(MessageSet.read(Path.of(args[0])), args.length > 1 ? Integer.parseInt(args[1]) : 10_000).run();
    }

    private void run() throws IOException {
        System.out.printf("| KiB | sender | receiver |%n|---|--:|--:|%n");
        if (Files.exists(STATUS)) {
            // The streams stay open, or the next would be given their memory again.
            List<ZstdStream> streams = new ArrayList<>();
            print("zstd 3", zstd(0, streams));
            print(
                    "zstd 3, window of 32 KiB",
                    zstd(Integer.numberOfTrailingZeros(HistoryStream.HISTORY_BYTES), streams));
            streams.forEach(ZstdStream::close);
        }
        Codebook trained = set.codebook();
        for (Codebook codebook : List.of(trained, Codebook.builtIn())) {
            for (int messages : new int[] {DHUFF_MESSAGES, 0}) {
                Cost with = dhuff(new Setting(codebook, 2, HistoryStream.HISTORY_BYTES), messages);
                Cost without = dhuff(new Setting(codebook, 2, 0), messages);
                print(
                        (codebook.equals(trained) ? "codebook, history 32K" : "history 32K")
                                + (messages == 0 ? ", nothing carried" : ""),
                        new Cost(with.sender() - without.sender(), with.receiver() - without.receiver()));
            }
        }
    }

    private static void print(String name, Cost cost) {
        System.out.printf("| %s | %,.2f | %,.2f |%n", name, cost.sender() / 1024, cost.receiver() / 1024);
    }

    /** Each end's cost is what is freed when those ends are dropped. */
    private Cost dhuff(Setting setting, int messages) {
        DhuffContext client = setting.sender();
        DhuffContext server = setting.receiver();
        for (int i = 0; i < connections; i++) {
            ChannelPair pair = new ChannelPair();
            pair.connect(client, server);
            set.measured().subList(0, messages).forEach(pair::send);
            senders.add(pair.sender);
            receivers.add(pair.receiver);
        }
        return new Cost(freedByDropping(senders), freedByDropping(receivers));
    }

    private static double freedByDropping(List<EmbeddedChannel> ends) {
        int count = ends.size();
        long before = liveHeapBytes();
        ends.clear();
        return (before - liveHeapBytes()) / (double) count;
    }

    private static long liveHeapBytes() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    /** Each stream carries the whole second half of the set. A window of 0 is zstd's default. */
    private Cost zstd(int windowLog, List<ZstdStream> kept) throws IOException {
        int bytes =
                set.measured().stream().mapToInt(message -> message.length + 64).sum();
        ByteBuf plain = Unpooled.directBuffer(bytes).setZero(0, bytes);
        ByteBuf coded = Unpooled.directBuffer(bytes).setZero(0, bytes);
        long start = residentBytes();
        List<ZstdStream> streams = new ArrayList<>();
        for (int i = 0; i < ZSTD_STREAMS; i++) {
            ZstdStream stream = new ZstdStream(Zstd.LEVEL, null, Integer.MAX_VALUE);
            stream.compressor.setWindowLog(windowLog);
            coded.clear();
            set.measured().forEach(message -> stream.encode(plain.clear().writeBytes(message), coded));
            streams.add(stream);
        }
        long sending = residentBytes();
        streams.forEach(stream -> stream.decode(coded, coded.readableBytes(), plain.clear()));
        kept.addAll(streams);
        return new Cost((sending - start) / (double) ZSTD_STREAMS, (residentBytes() - sending) / (double) ZSTD_STREAMS);
    }

    private static long residentBytes() throws IOException {
        return Files.readAllLines(STATUS).stream()
                .filter(line -> line.startsWith("VmRSS:"))
                .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
                .sum();
    }
}
