package io.dhuff.internal.line;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.dhuff.SampleFormat;
import io.dhuff.internal.sample.Samples;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Two ends of a line in virtual time, with any function on the samples between them. Packets are checked on arrival. */
final class LinePair {
    static final long SECOND = 1_000_000_000;
    static final long TIMEOUT = 25 * SECOND;

    private record Arrival(long nanos, ByteBuffer bytes) {}

    /** One end, and the direction that starts at it. */
    final class End {
        final Line line;
        UnaryOperator<float[]> channel = samples -> samples;
        boolean reading = true;
        long bytesToSend;
        int packetBytes = 16_384;
        private final Queue<Packet> expected = new ArrayDeque<>();
        private final Queue<Arrival> travelling = new ArrayDeque<>();
        private long busyUntil;

        End(boolean softDecisions) {
            line = new Line(format, TIMEOUT, softDecisions);
        }

        void sendBytes(int kind, int count) {
            byte[] bytes = new byte[count];
            random.nextBytes(bytes);
            expected.add(new Packet(kind, Packet.BYTES, bytes, 0, count));
            line.outgoing().addBytes(kind, line.sendArity(), bytes, count);
            line.flush();
        }

        void sendDigits(int kind, int arity, int count) {
            byte[] digits = new byte[count];
            for (int i = 0; i < count; i++) {
                digits[i] = (byte) random.nextInt(arity);
            }
            expected.add(new Packet(kind, arity, digits, 0, count));
            line.outgoing().addDigits(kind, arity, digits, count);
            line.flush();
        }

        boolean isDone() {
            return bytesToSend == 0
                    && expected.isEmpty()
                    && line.outgoing().start() == line.outgoing().end();
        }

        /** As a socket does, the channel takes samples well before it can carry them. */
        private long roomNanos() {
            return busyUntil - (long) (bufferSamples * 1e9 / symbolRate);
        }

        private void transmit() {
            line.tick(now);
            do {
                while (bytesToSend > 0 && !line.isFull()) {
                    int count = (int) Math.min(bytesToSend, packetBytes);
                    sendBytes(1, count);
                    bytesToSend -= count;
                }
            } while (roomNanos() <= now && line.transmit(now, false, this::carry));
        }

        private void carry(float[] samples, int count) {
            float[] out = channel.apply(Arrays.copyOf(samples, count));
            ByteBuffer bytes = ByteBuffer.allocate(out.length * format.bytesPerSample());
            Samples.write(format, out, 0, out.length, bytes);
            busyUntil = Math.max(now, busyUntil) + (long) (count * 1e9 / symbolRate);
            travelling.add(new Arrival(busyUntil + delayNanos, bytes.flip()));
        }

        private void deliverTo(End peer) {
            while (!travelling.isEmpty() && travelling.element().nanos() <= now) {
                peer.line.receive(travelling.remove().bytes(), now);
            }
            Packet packet;
            while (peer.reading && (packet = peer.line.poll((kind, arity, length) -> {})) != null) {
                Packet sent = expected.remove();
                assertEquals(sent.kind(), packet.kind());
                assertEquals(sent.arity(), packet.arity());
                assertArrayEquals(
                        sent.array(),
                        Arrays.copyOfRange(packet.array(), packet.start(), packet.start() + packet.length()));
            }
        }

        private long nextNanos() {
            long arrival =
                    travelling.isEmpty() ? Line.NEVER : travelling.element().nanos();
            boolean room = roomNanos() <= now;
            return Math.min(Math.min(arrival, line.deadlineNanos(room)), room ? Line.NEVER : roomNanos());
        }
    }

    final SplittableRandom random;
    final End near;
    final End far;
    private final SampleFormat format = SampleFormat.F32;
    double symbolRate = 1e6;
    double bufferSamples = 16_384;
    long delayNanos = 1_000_000;
    long now;

    LinePair(long seed) {
        this(seed, true, true);
    }

    LinePair(long seed, boolean nearIsSoft, boolean farIsSoft) {
        random = new SplittableRandom(seed);
        near = new End(nearIsSoft);
        far = new End(farIsSoft);
    }

    UnaryOperator<float[]> noise(double snrDb) {
        double sigma = Math.pow(10, -snrDb / 20);
        return samples -> {
            for (int i = 0; i < samples.length; i++) {
                samples[i] += (float) (sigma * random.nextGaussian());
            }
            return samples;
        };
    }

    /** Adds noise, and then another fault, in both directions. */
    LinePair through(double snrDb, UnaryOperator<float[]> fault) {
        UnaryOperator<float[]> noise = noise(snrDb);
        near.channel = samples -> fault.apply(noise.apply(samples));
        far.channel = near.channel;
        return this;
    }

    LinePair through(double snrDb) {
        return through(snrDb, samples -> samples);
    }

    /** Exchanges a packet on the outer levels, as the handshake does, and then allows these arities, or all. */
    LinePair open(int... arities) {
        near.sendBytes(4, 100);
        far.sendBytes(4, 100);
        finish();
        int[] allowed = arities.length > 0
                ? arities
                : IntStream.rangeClosed(2, format.maxArity()).toArray();
        near.line.allow(allowed);
        far.line.allow(allowed);
        return this;
    }

    /** Sends random bytes from the near end, and returns their bits over all the samples that it took. */
    double transfer(long bytes) {
        long before = near.line.stats().samplesSent();
        near.bytesToSend = bytes;
        finish();
        return 8.0 * bytes / (near.line.stats().samplesSent() - before);
    }

    void finish() {
        run(() -> near.isDone() && far.isDone(), now + 3600 * SECOND);
        assertEquals(true, near.isDone() && far.isDone(), "done within an hour");
    }

    void runFor(long nanos) {
        run(() -> false, now + nanos);
    }

    private void run(BooleanSupplier done, long until) {
        while (true) {
            near.deliverTo(far);
            far.deliverTo(near);
            near.transmit();
            far.transmit();
            if (done.getAsBoolean() || now >= until) {
                return;
            }
            now = Math.min(until, Math.max(now + 1, Math.min(near.nextNanos(), far.nextNanos())));
        }
    }
}
