package io.dhuff.bench.line;

import io.dhuff.bench.coding.MessageSet;
import io.dhuff.channel.SimulatedChannel;
import io.dhuff.netty.DhuffContext;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/** Sends the second half of each set of messages through each fault, checks every one, and prints samples a message. */
public final class LineFaults {
    private record Fault(String name, SimulatedChannel.Builder forward, SimulatedChannel.Builder back) {
        Fault(String name, SimulatedChannel.Builder both) {
            this(name, both, both);
        }
    }

    private LineFaults() {}

    public static void main(String[] args) throws IOException {
        Locale.setDefault(Locale.ROOT);
        List<Fault> faults = List.of(
                new Fault("none", line(22)),
                new Fault("gain", line(22).gain(0.4).offset(0.15)),
                new Fault("bursts", line(22).bursts(1 / 20_000.0, 400)),
                new Fault("slips", line(22).slips(1 / 20_000.0, 3)),
                new Fault("fade", line(30).fade(Duration.ofMillis(300), Duration.ofMillis(400), 15)),
                new Fault("return", line(22), line(10).bursts(1 / 1500.0, 400)));
        System.out.print("| set |");
        faults.forEach(fault -> System.out.print(" " + fault.name() + " |"));
        System.out.println("\n|---|" + "--:|".repeat(faults.size()));
        for (String file : args) {
            MessageSet set = MessageSet.read(Path.of(file));
            DhuffContext.Builder client = DhuffContext.forClient().codebook(set.codebook());
            DhuffContext.Builder server = DhuffContext.forServer().codebook(set.codebook());
            System.out.print("| " + nameOf(file) + " |");
            for (Fault fault : faults) {
                try (VirtualLink link = new VirtualLink(
                        client,
                        fault.forward().build().newHandler(0),
                        server,
                        fault.back().build().newHandler(1))) {
                    link.carry(set.measured().iterator());
                    System.out.printf(
                            " %.0f |", (double) link.client.stats().samplesSent() / link.server.messagesRead());
                }
            }
            System.out.println();
        }
    }

    static String nameOf(String file) {
        return String.valueOf(Path.of(file).getFileName()).replaceAll("\\.\\w+$", "");
    }

    private static SimulatedChannel.Builder line(double snrDb) {
        return SimulatedChannel.builder().snrDb(snrDb).symbolRate(1e5).delay(Duration.ofMillis(1));
    }
}
