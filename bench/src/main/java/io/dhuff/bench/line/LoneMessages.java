package io.dhuff.bench.line;

import io.dhuff.channel.SimulatedChannel;
import io.dhuff.netty.DhuffContext;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** What a message pays for travelling alone: the samples beyond its share of a stream, and those of its acknowledgement. */
public final class LoneMessages {
    private static final int MESSAGES = 2000;
    private static final int MESSAGE_BYTES = 20;

    /** Samples a message. */
    record Cost(int arity, double streamed, double extra, double answer) {}

    private LoneMessages() {}

    public static void main(String[] args) {
        Locale.setDefault(Locale.ROOT);
        System.out.println(
                "| peak SNR, dB | soft decisions | arity | in a stream | extra when alone | acknowledgement | sum of both |");
        System.out.println("|--:|---|" + "--:|".repeat(5));
        for (String snr : args.length > 0 ? args : new String[] {"10", "20", "30"}) {
            for (boolean soft : new boolean[] {false, true}) {
                Cost cost = measure(Double.parseDouble(snr), MESSAGES, soft);
                System.out.printf(
                        "| %s | %s | %d | %.0f | %.0f | %.0f | %.0f |%n",
                        snr,
                        soft ? "on" : "off",
                        cost.arity(),
                        cost.streamed(),
                        cost.extra(),
                        cost.answer(),
                        cost.extra() + cost.answer());
            }
        }
    }

    static Cost measure(double snrDb, int count, boolean softDecisions) {
        SplittableRandom random = new SplittableRandom(1);
        List<byte[]> messages = Stream.generate(() -> Goodput.randomBytes(random, MESSAGE_BYTES))
                .limit(count)
                .toList();
        SimulatedChannel line = SimulatedChannel.builder()
                .snrDb(snrDb)
                .symbolRate(1e5)
                .delay(Duration.ofMillis(1))
                .build();
        try (VirtualLink link = new VirtualLink(
                DhuffContext.forClient().softDecisions(softDecisions), DhuffContext.forServer(), line)) {
            carryAlone(link, messages.get(0));
            long trained = link.client.stats().samplesSent();
            long answered = link.server.stats().samplesSent();
            messages.forEach(message -> carryAlone(link, message));
            long alone = link.client.stats().samplesSent() - trained;
            long answers = link.server.stats().samplesSent() - answered;
            int arity = link.client.stats().sendArity();
            link.carry(messages.iterator());
            long streamed = link.client.stats().samplesSent() - trained - alone;
            return new Cost(
                    arity, (double) streamed / count, (double) (alone - streamed) / count, (double) answers / count);
        }
    }

    private static void carryAlone(VirtualLink link, byte[] message) {
        link.carry(List.of(message).iterator());
        link.idle(Duration.ofMillis(20).toNanos());
    }
}
