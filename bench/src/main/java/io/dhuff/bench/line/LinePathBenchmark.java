package io.dhuff.bench.line;

import io.dhuff.LineStats;
import io.dhuff.SampleFormat;
import io.dhuff.channel.SimulatedChannel;
import io.dhuff.internal.line.Line;
import io.dhuff.internal.line.Packet;
import io.dhuff.internal.sample.Samples;
import io.dhuff.netty.DhuffContext;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Sending and receiving on one thread, where every block has errors to correct. The yardstick is a loop that only draws
 * Gaussian numbers. The "samples" rows are millions a second.
 */
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 5, time = 600, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 400, timeUnit = TimeUnit.MILLISECONDS)
public class LinePathBenchmark {
    private static final int DRAWS = 4096;

    /** A code, at an SNR and the arity that it chooses there. */
    public enum Code {
        REED_SOLOMON(4, 19),
        LDPC(9, 22);

        final int arity;
        final double snrDb;

        Code(int arity, double snrDb) {
            this.arity = arity;
            this.snrDb = snrDb;
        }
    }

    /** Counts the sender's samples, or the numbers drawn. */
    @State(Scope.Thread)
    @AuxCounters
    public static class Count {
        public long samples;

        @Setup(Level.Iteration)
        public void reset() {
            samples = 0;
        }
    }

    /** A generator. */
    @State(Scope.Thread)
    public static class Draws {
        final SplittableRandom random = new SplittableRandom(1);
    }

    /** Two ends of a line that have finished training. Time stands still. */
    @State(Scope.Thread)
    public static class Lines {
        @Param
        public Code code;

        private final ByteBuffer bytes = ByteBuffer.allocateDirect(Float.BYTES * TableNoise.MAX_SAMPLES);
        private final byte[] digits = new byte[1 << 16];
        private Line sender;
        private Line receiver;
        private TableNoise noise;
        private Line.Output forward;
        private Line.Output back;
        private long samples;

        @Setup
        public void setUp() {
            sender = new Line(SampleFormat.F32, Long.MAX_VALUE / 2, code == Code.LDPC);
            receiver = new Line(SampleFormat.F32, Long.MAX_VALUE / 2, code == Code.LDPC);
            noise = new TableNoise(code.snrDb);
            forward = towards(receiver);
            back = towards(sender);
            SplittableRandom random = new SplittableRandom(1);
            for (int i = 0; i < digits.length; i++) {
                digits[i] = (byte) random.nextInt(code.arity);
            }
            sender.allow(new int[] {code.arity});
            // Until the margin has settled, blocks have more parity and decode sooner.
            for (int packets = 0; packets < 32; packets++) {
                carry();
            }
            requireCorrections(code, receiver.stats());
        }

        private Line.Output towards(Line end) {
            return (block, count) -> {
                samples += end == receiver ? count : 0;
                noise.add(block, count);
                Samples.write(SampleFormat.F32, block, 0, count, bytes.clear());
                end.receive(bytes.flip(), 0);
            };
        }

        /** Sends one packet, and checks it. */
        void carry() {
            sender.outgoing().addDigits(0, code.arity, digits, digits.length);
            sender.flush();
            Packet packet;
            while ((packet = receiver.poll((kind, arity, length) -> {})) == null) {
                boolean answered = receiver.transmit(0, false, back);
                if (!sender.transmit(0, false, forward) && !answered) {
                    throw new IllegalStateException("the line has stalled");
                }
            }
            if (!Arrays.equals(
                    digits, 0, digits.length, packet.array(), packet.start(), packet.start() + packet.length())) {
                throw new IllegalStateException("a packet arrived wrong");
            }
        }
    }

    /** Two handlers that have finished training. */
    @State(Scope.Thread)
    public static class Link {
        @Param
        public Code code;

        /** Random bytes go plain, by radix conversion; text is Huffman coded. */
        @Param({"random", "text"})
        public String payload;

        private VirtualLink link;
        private List<byte[]> messages;

        @Setup
        public void setUp() {
            SplittableRandom random = new SplittableRandom(1);
            String[] words =
                    "the line carries each of these words as digits on four levels with some parity".split(" ", -1);
            StringBuilder text = new StringBuilder();
            while (text.length() < 16_384) {
                text.append(words[random.nextInt(words.length)]).append(' ');
            }
            messages = Collections.nCopies(
                    16,
                    payload.equals("text")
                            ? text.toString().getBytes(StandardCharsets.US_ASCII)
                            : Goodput.randomBytes(random, 16_384));
            link = new VirtualLink(
                    DhuffContext.forClient().arities(code.arity).softDecisions(code == Code.LDPC),
                    DhuffContext.forServer(),
                    SimulatedChannel.builder().snrDb(code.snrDb).build());
            link.carry(messages.iterator());
            requireCorrections(code, link.server.stats());
        }

        @TearDown
        public void close() {
            link.close();
        }
    }

    /** Digits to the bytes of samples and back: framing, CRC, parity, scrambling, sync, slicing, correction and statuses. */
    @Benchmark
    public void line(Lines lines, Count count) {
        long before = lines.samples;
        lines.carry();
        count.samples += lines.samples - before;
    }

    /** That, with two pipelines, the Huffman coder and the simulated channel, which itself draws a number a sample. */
    @Benchmark
    public void handlersAndSimulator(Link state, Count count) {
        long before = state.link.client.stats().samplesSent();
        state.link.carry(state.messages.iterator());
        count.samples += state.link.client.stats().samplesSent() - before;
    }

    @Benchmark
    public double nextGaussian(Draws draws, Count count) {
        double sum = 0;
        for (int i = 0; i < DRAWS; i++) {
            sum += draws.random.nextGaussian();
        }
        count.samples += DRAWS;
        return sum;
    }

    private static void requireCorrections(Code code, LineStats received) {
        if (received.receiveArity() != code.arity
                || (received.receiveLdpcShare() > 0) != (code == Code.LDPC)
                || received.blocksCorrected() < received.blocksReceived() * 0.8) {
            throw new IllegalStateException("the line is not the one to be measured: " + received);
        }
    }
}
