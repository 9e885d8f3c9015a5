package io.dhuff.cli.perf.result;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** This process's use of the processors since the meter was made. */
public final class CpuMeter {
    private static final long NANOS_PER_TICK = 10_000_000; // USER_HZ is 100 on Linux.

    private record Reading(long atNanos, long userNanos, long systemNanos) {}

    private final Reading start = read();

    public Cpu sinceStart() {
        Reading now = read();
        double percent = 100.0 / Math.max(1, now.atNanos - start.atNanos);
        return new Cpu((now.userNanos - start.userNanos) * percent, (now.systemNanos - start.systemNanos) * percent);
    }

    /** Java gives only the sum, so away from Linux it all counts as user time. */
    private static Reading read() {
        try {
            String stat = Files.readString(Path.of("/proc/self/stat"), StandardCharsets.ISO_8859_1);
            String[] afterName = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
            return new Reading(
                    System.nanoTime(),
                    Long.parseLong(afterName[11]) * NANOS_PER_TICK,
                    Long.parseLong(afterName[12]) * NANOS_PER_TICK);
        } catch (IOException e) {
            Duration total = ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO);
            return new Reading(System.nanoTime(), total.toNanos(), 0);
        }
    }
}
