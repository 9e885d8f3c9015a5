package io.dhuff.bench.line;

import io.dhuff.SampleFormat;
import io.dhuff.channel.SimulatedChannel;
import io.dhuff.internal.sample.Samples;
import io.dhuff.netty.DhuffContext;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.MessageToMessageEncoder;
import java.nio.ByteBuffer;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Sends random messages between two live modems through each fault, in virtual time, and checks every one. It prints the
 * lowest and highest rate of a few seeds, training included. Arguments: [SEEDS].
 */
public final class ModemFaults {
    private static final int MESSAGE_BYTES = 1000;
    private static final long SENDING_NANOS = 15_000_000_000L;
    private static final double SAMPLE_RATE = 48_000;
    private static final double CHANGE_SECONDS = 6;

    /** What happens to the samples that come out of the channel, at a time in seconds. */
    private interface Mishap {
        float[] apply(float[] samples, double seconds, SplittableRandom random);
    }

    /** The channel is {@code first} until {@link #CHANGE_SECONDS}, and then {@code later}, in both directions. */
    private record Fault(
            String name,
            Supplier<SimulatedChannel.Builder> first,
            Supplier<SimulatedChannel.Builder> later,
            Mishap mishap) {
        Fault(String name, Supplier<SimulatedChannel.Builder> channel, Mishap mishap) {
            this(name, channel, channel, mishap);
        }
    }

    private static final Mishap NONE = (samples, seconds, random) -> samples;

    private static final List<Fault> FAULTS = List.of(
            new Fault("none", ModemFaults::wide, NONE),
            new Fault(
                    "half a second cut, silenced or drowned in noise, every 4 s",
                    ModemFaults::wide,
                    ModemFaults::dropouts),
            new Fault("an input that clips, at five times the gain", () -> wide().gain(5), NONE),
            new Fault(
                    "nothing passes under 9 kHz",
                    () -> wide().highPass(9000).highPass(9000).highPass(9000),
                    NONE),
            new Fault("15 dB more noise from 6 s on", ModemFaults::wide, () -> wide().snrDb(27), NONE),
            new Fault(
                    "a band of 3.4 kHz from 6 s on",
                    ModemFaults::wide,
                    () -> wide().lowPass(3400).lowPass(3400).lowPass(3400),
                    NONE));

    private ModemFaults() {}

    public static void main(String[] args) {
        Locale.setDefault(Locale.ROOT);
        int seeds = args.length > 0 ? Integer.parseInt(args[0]) : 3;
        System.out.println("| fault | kb/s | trainings |\n|---|--:|--:|");
        for (Fault fault : FAULTS) {
            DoubleSummaryStatistics rates = new DoubleSummaryStatistics();
            long trainings = 0;
            for (int seed = 1; seed <= seeds; seed++) {
                try (VirtualLink link = carry(fault, seed)) {
                    rates.accept(link.server.messagesRead() * MESSAGE_BYTES * 8e6 / link.nanos());
                    trainings = Math.max(
                            trainings, link.client.stats().modem().orElseThrow().trainings());
                }
            }
            System.out.printf("| %s | %.0f to %.0f | %d |%n", fault.name(), rates.getMin(), rates.getMax(), trainings);
        }
    }

    private static VirtualLink carry(Fault fault, int seed) {
        VirtualLink link = new VirtualLink(
                DhuffContext.forClient().modem(true),
                new Cable(fault, 2 * seed),
                DhuffContext.forServer().modem(true),
                new Cable(fault, 2 * seed + 1));
        SplittableRandom random = new SplittableRandom(seed);
        link.carry(Stream.generate(() -> new byte[MESSAGE_BYTES])
                .takeWhile(message -> link.nanos() < SENDING_NANOS)
                .peek(random::nextBytes)
                .iterator());
        return link;
    }

    private static SimulatedChannel.Builder wide() {
        return SimulatedChannel.builder()
                .highPass(20)
                .lowPass(18_000)
                .clockOffsetPpm(100)
                .snrDb(42);
    }

    private static float[] dropouts(float[] samples, double seconds, SplittableRandom random) {
        if (seconds % 4 < 3.5) {
            return samples;
        }
        int kind = (int) (seconds / 4) % 3;
        float[] spoiled = new float[kind == 0 ? 0 : samples.length];
        for (int i = 0; i < spoiled.length && kind == 2; i++) {
            spoiled[i] = (float) random.nextDouble(-1, 1);
        }
        return spoiled;
    }

    /** One direction. */
    private static final class Cable extends MessageToMessageEncoder<ByteBuf> {
        private final Mishap mishap;
        private final UnaryOperator<float[]> first;
        private final UnaryOperator<float[]> later;
        private final SplittableRandom random;
        private double seconds;

        Cable(Fault fault, int seed) {
            mishap = fault.mishap();
            first = fault.first().get().seed(seed).build().newFilter(0);
            later = fault.later().equals(fault.first())
                    ? first
                    : fault.later().get().seed(seed).build().newFilter(0);
            random = new SplittableRandom(seed);
        }

        @Override
        protected void encode(ChannelHandlerContext context, ByteBuf bytes, List<Object> out) {
            float[] sent = new float[bytes.readableBytes() / Short.BYTES];
            Samples.read(SampleFormat.I16, bytes.nioBuffer(), sent, 0, sent.length);
            float[] heard = mishap.apply((seconds < CHANGE_SECONDS ? first : later).apply(sent), seconds, random);
            seconds += sent.length / SAMPLE_RATE;
            ByteBuffer captured = ByteBuffer.allocate(Short.BYTES * heard.length);
            Samples.write(SampleFormat.I16, heard, 0, heard.length, captured);
            out.add(Unpooled.wrappedBuffer(captured.array()));
        }
    }
}
