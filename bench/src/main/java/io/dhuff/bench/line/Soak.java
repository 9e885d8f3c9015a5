package io.dhuff.bench.line;

import io.dhuff.LineStats;
import io.dhuff.SampleFormat;
import io.dhuff.channel.SimulatedChannel;
import io.dhuff.netty.DhuffContext;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * Sends numbered messages both ways over one seeded line after another, each with its own mix of noise, gain, offset,
 * bursts, slips, fades and outages. One line in eight has no soft decisions. It throws if a message is wrong, lost, repeated or out of order, or a link fails.
 */
public final class Soak {
    private static final int MESSAGES_PER_LINK = 20_000;
    private static final int FADES = 200;
    private static final List<SampleFormat> FORMATS = List.of(SampleFormat.values());

    /** The totals of a run. */
    static final class Totals {
        long links;
        long messages;
        long samples;
        long blocksCorrected;
        long blocksLost;
        long blocksResent;
        long codeChanges;
        long nanos;

        private void add(VirtualLink.End end) {
            LineStats stats = end.stats();
            messages += end.messagesRead();
            samples += stats.samplesSent();
            blocksCorrected += stats.blocksCorrected();
            blocksLost += stats.blocksLost();
            blocksResent += stats.blocksResent();
            codeChanges += end.handler().sent().codeChanges();
        }
    }

    private final SplittableRandom random;
    private final Totals totals = new Totals();
    private long nextNumber;

    private Soak(long seed) {
        random = new SplittableRandom(seed);
    }

    /** The arguments are the number of messages, a million by default, and the seed. */
    public static void main(String[] args) {
        Locale.setDefault(Locale.ROOT);
        Totals totals = run(
                args.length > 0 ? Long.parseLong(args[0]) : 1_000_000,
                MESSAGES_PER_LINK,
                args.length > 1 ? Long.parseLong(args[1]) : 1);
        System.out.printf(
                "%,d messages arrived once, in order and intact, over %d lines in %,d virtual seconds%n%,d samples; blocks: %,d corrected, %,d lost, %,d resent; %,d changes of code%n",
                totals.messages,
                totals.links,
                totals.nanos / 1_000_000_000,
                totals.samples,
                totals.blocksCorrected,
                totals.blocksLost,
                totals.blocksResent,
                totals.codeChanges);
    }

    static Totals run(long messages, int messagesPerLink, long seed) {
        Soak soak = new Soak(seed);
        while (soak.totals.messages < messages) {
            soak.runLink(Math.min(messagesPerLink, messages - soak.totals.messages));
        }
        return soak.totals;
    }

    private void runLink(long messages) {
        SampleFormat format = FORMATS.get(random.nextInt(FORMATS.size()));
        double symbolRate = logUniform(1e5, 1e7);
        Duration delay = seconds(logUniform(1e-4, 0.05));
        boolean soft = random.nextInt(8) > 0;
        double leastDb = soft ? 3 : 10;
        try (VirtualLink link = new VirtualLink(
                DhuffContext.forClient().sampleFormat(format),
                line(format, symbolRate, delay, leastDb).newHandler(),
                DhuffContext.forServer().sampleFormat(format).softDecisions(soft),
                line(format, symbolRate, delay, leastDb).newHandler())) {
            // Rounds of every size, so that there are floods, single messages and silences.
            for (long left = messages; left > 0; ) {
                long round = Math.min(left, (long) logUniform(1, 4000));
                long back = random.nextLong(round / 2 + 1);
                link.carry(messages(round - back), messages(back));
                link.idle(random.nextInt(4) == 0 ? seconds(logUniform(1e-3, 2)).toNanos() : 0);
                left -= round;
            }
            // A repeat of the last messages would show now.
            link.idle(Duration.ofSeconds(2).toNanos());
            totals.links++;
            totals.nanos += link.nanos();
            totals.add(link.client);
            totals.add(link.server);
        }
    }

    private SimulatedChannel line(SampleFormat format, double symbolRate, Duration delay, double leastDb) {
        SimulatedChannel.Builder line = SimulatedChannel.builder()
                .sampleFormat(format)
                .seed(random.nextLong())
                .symbolRate(symbolRate)
                .delay(delay)
                .snrDb(random.nextDouble(leastDb, 36))
                .gain(random.nextDouble(0.3, 1.2) * (random.nextInt(8) == 0 ? -1 : 1))
                .offset(random.nextDouble(-0.2, 0.2))
                .bursts(logUniform(1e-6, 2e-4), 400)
                .slips(logUniform(1e-6, 2e-4), (int) logUniform(1, 3000));
        double start = 0;
        for (int fade = 0; fade < FADES; fade++) {
            start += logUniform(0.3, 3);
            double length = logUniform(0.01, 2);
            line.fade(
                    seconds(start), seconds(length), random.nextInt(5) == 0 ? -5 : random.nextDouble(leastDb - 1, 30));
            start += length;
        }
        return line.build();
    }

    private Iterator<byte[]> messages(long count) {
        return Stream.generate(this::message).limit(count).iterator();
    }

    private byte[] message() {
        int kind = random.nextInt(10_000);
        if (kind < 500) {
            return Goodput.randomBytes(random, kind < 2 ? random.nextInt(100_000) : random.nextInt(60));
        }
        return ("{\"number\":" + nextNumber++ + ",\"value\":" + random.nextInt(1000) + "}")
                .getBytes(StandardCharsets.US_ASCII);
    }

    private double logUniform(double least, double most) {
        return least * Math.pow(most / least, random.nextDouble());
    }

    private static Duration seconds(double seconds) {
        return Duration.ofNanos((long) (seconds * 1e9));
    }
}
