package io.dhuff.bench.load;

import io.dhuff.codebook.Codebook;
import io.dhuff.codebook.CodebookTrainer;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.ByteBufAllocatorMetricProvider;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

/** What the load tests share: their traffic, their memory gauge, and their bounds. */
final class Load {
    static final String LOOPBACK = "127.0.0.1";

    private static final int LIMIT_SECONDS = 300;

    private Load() {}

    /** Runs a test to its end or its time limit, and ends the process and its children with its verdict. */
    static void runAndExit(Callable<?> test) {
        Locale.setDefault(Locale.ROOT);
        Runtime.getRuntime()
                .addShutdownHook(
                        new Thread(() -> ProcessHandle.current().children().forEach(ProcessHandle::destroy)));
        FutureTask<?> task = new FutureTask<>(test);
        new Thread(task, "load").start();
        try {
            task.get(LIMIT_SECONDS, TimeUnit.SECONDS);
        } catch (Exception e) {
            System.err.println("FAILED: " + (e.getCause() != null ? e.getCause() : e));
            System.exit(1);
        }
        System.exit(0);
    }

    static void check(boolean holds, String failure) {
        if (!holds) {
            throw new IllegalStateException(failure);
        }
    }

    static int count(String[] args, int usual, int most) {
        int count = args.length == 0 ? usual : Integer.parseInt(args[0]);
        check(count >= 10 && count <= most, "the count is %d; it must be from 10 to %d".formatted(count, most));
        return count;
    }

    /** About 70 bytes of JSON, different for each number. */
    static byte[] trade(long number) {
        return ("{\"sequence\":" + number + ",\"side\":\"" + (number % 3 == 0 ? "buy" : "sell")
                        + "\",\"venue\":\"harbour\",\"price\":" + (1000 + number * 7919 % 613) + "}")
                .getBytes(StandardCharsets.US_ASCII);
    }

    static Codebook codebook(int firstTrade, int trades) {
        CodebookTrainer trainer = new CodebookTrainer();
        for (int i = 0; i < trades; i++) {
            trainer.add(trade(firstTrade + i));
        }
        return trainer.train();
    }

    /** The heap in use after a full collection, and the direct memory of Netty's allocator. */
    static long liveBytes() {
        ManagementFactory.getMemoryMXBean().gc();
        long direct = ByteBufAllocator.DEFAULT instanceof ByteBufAllocatorMetricProvider provider
                ? provider.metric().usedDirectMemory()
                : 0;
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() + direct;
    }
}
