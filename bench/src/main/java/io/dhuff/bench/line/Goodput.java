package io.dhuff.bench.line;

import io.dhuff.LineStats;
import io.dhuff.channel.ChannelTheory;
import io.dhuff.channel.SimulatedChannel;
import io.dhuff.netty.DhuffContext;
import java.time.Duration;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Sends 2 MB of random bytes at each SNR, with automatic arity, and prints payload bits for each sample sent. */
public final class Goodput {
    private static final int MESSAGES = 125;
    private static final int MESSAGE_BYTES = 16_000;

    /** Below this, Reed-Solomon alone carries nothing. */
    private static final double LEAST_HARD_SNR_DB = 6;

    /** Each count runs from the first sample of the connection. */
    record Result(long bytes, LineStats client, LineStats server) {
        double bitsPerSample() {
            return 8.0 * bytes / client.samplesSent();
        }

        double bitsPerSampleBothWays() {
            return 8.0 * bytes / (client.samplesSent() + server.samplesSent());
        }
    }

    private Goodput() {}

    public static void main(String[] args) {
        Locale.setDefault(Locale.ROOT);
        System.out.println(
                "| peak SNR, dB | arity | LDPC parity | blocks resent | bits a sample | with the return direction"
                        + " | capacity | share of it | Reed-Solomon alone |");
        System.out.println("|--:".repeat(9) + "|");
        for (String snr : args.length > 0 ? args : "3 4 7 10 14 18 22 26 30 34 40 50".split(" ", -1)) {
            double snrDb = Double.parseDouble(snr);
            Result result = measure(snrDb, MESSAGES, true);
            LineStats sent = result.client();
            double capacity = ChannelTheory.peakLimitedCapacity(snrDb);
            System.out.printf(
                    "| %s | %d | %.0f%% | %.1f%% | %.2f | %.2f | %.2f | %.0f%% | %s |%n",
                    snr,
                    sent.sendArity(),
                    100 * sent.sendLdpcShare(),
                    100.0 * sent.blocksResent() / sent.blocksSent(),
                    result.bitsPerSample(),
                    result.bitsPerSampleBothWays(),
                    capacity,
                    100 * result.bitsPerSample() / capacity,
                    snrDb < LEAST_HARD_SNR_DB
                            ? ""
                            : "%.2f".formatted(measure(snrDb, MESSAGES, false).bitsPerSample()));
        }
    }

    static Result measure(double snrDb, int messages, boolean softDecisions) {
        SimulatedChannel line = SimulatedChannel.builder()
                .snrDb(snrDb)
                .symbolRate(1e6)
                .delay(Duration.ofMillis(1))
                .build();
        SplittableRandom random = new SplittableRandom(1);
        try (VirtualLink link = new VirtualLink(
                DhuffContext.forClient().softDecisions(softDecisions), DhuffContext.forServer(), line)) {
            link.carry(Stream.generate(() -> randomBytes(random, MESSAGE_BYTES))
                    .limit(messages)
                    .iterator());
            return new Result((long) messages * MESSAGE_BYTES, link.client.stats(), link.server.stats());
        }
    }

    static byte[] randomBytes(SplittableRandom random, int count) {
        byte[] bytes = new byte[count];
        random.nextBytes(bytes);
        return bytes;
    }
}
