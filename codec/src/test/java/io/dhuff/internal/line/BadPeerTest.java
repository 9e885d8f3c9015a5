package io.dhuff.internal.line;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.Allocations;
import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.SampleFormat;
import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.BlockWriter;
import io.dhuff.internal.line.block.Preamble;
import io.dhuff.internal.sample.Samples;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Blocks that pass their CRC, with content that no sender would make. */
final class BadPeerTest {
    private static final Packet.Limit ANY = (kind, arity, length) -> {};

    private final SplittableRandom random = new SplittableRandom(1);
    private final BlockWriter writer = new BlockWriter();

    private ByteBuffer randomBlock() {
        BlockHeader.Type type = List.of(BlockHeader.Type.values()).get(random.nextInt(random.nextInt(10) == 0 ? 4 : 2));
        int arity = type == BlockHeader.Type.STATUS && random.nextInt(20) > 0
                ? 2
                : random.nextInt(2, random.nextBoolean() ? 5 : 257);
        BlockHeader header = new BlockHeader(
                        type,
                        random.nextBoolean(),
                        arity,
                        random.nextInt(3),
                        random.nextInt(1024),
                        random.nextInt(random.nextBoolean() ? 30 : 300))
                .after(List.of(Preamble.values()).get(random.nextInt(Preamble.values().length)));
        byte[] digits = writer.content(header.contentDigits() + 3);
        // Mostly zeros, or offsets and lengths would never be plausible.
        int sparseness = random.nextInt(1, 20);
        for (int i = 0; i < header.contentDigits(); i++) {
            digits[i] = (byte) (random.nextInt(sparseness) == 0 ? random.nextInt(arity) : 0);
        }
        if (type == BlockHeader.Type.STATUS) {
            digits[2] = Status.VERSION;
        }
        ByteBuffer bytes = ByteBuffer.allocate(header.blockSamples() * Float.BYTES);
        Samples.write(SampleFormat.F32, writer.write(header), 0, header.blockSamples(), bytes);
        return bytes.flip();
    }

    @Test
    void randomContentGivesValidPacketsOrOurOwnException() {
        Set<ErrorCode> seen = EnumSet.noneOf(ErrorCode.class);
        int packets = 0;
        for (int trial = 0; trial < 1500; trial++) {
            Line line = new Line(SampleFormat.F32, LinePair.TIMEOUT, true);
            line.allow(new int[] {3, 17});
            line.outgoing().addBytes(0, 2, new byte[100], 100);
            line.flush();
            try {
                for (long now = 0; now < 20_000_000; now += 1_000_000) {
                    line.receive(randomBlock(), now);
                    while (line.transmit(now, false, (samples, count) -> {})) {}
                    for (Packet packet = line.poll(ANY); packet != null; packet = line.poll(ANY), packets++) {
                        for (int i = 0; i < packet.length() && packet.arity() != Packet.BYTES; i++) {
                            assertTrue((packet.array()[packet.start() + i] & 0xFF) < packet.arity());
                        }
                    }
                }
            } catch (DhuffException e) {
                seen.add(e.code());
            }
        }
        assertTrue(packets > 100 && seen.size() >= 4, packets + " packets; " + seen);
    }

    @Test
    void digitsBeyondTheWindowAreRefused() {
        ReceiveStream stream = new ReceiveStream();
        int half = ReceiveStream.WINDOW_DIGITS / 2;
        assertTrue(stream.add(0, 2, new byte[half], 0, half));
        assertTrue(stream.add(ReceiveStream.WINDOW_DIGITS - 1, 2, new byte[1], 0, 1));
        assertThrows(DhuffException.class, () -> stream.add(ReceiveStream.WINDOW_DIGITS, 2, new byte[1], 0, 1));
    }

    @Test
    void gapsAreBoundedButCanAlwaysBeFilled() {
        ReceiveStream stream = new ReceiveStream();
        for (int range = 1; range <= ReceiveStream.MAX_RANGES; range++) {
            assertTrue(stream.add(10L * range, 2, new byte[1], 0, 1));
        }
        assertFalse(stream.add(5, 2, new byte[1], 0, 1));
        assertTrue(stream.add(0, 2, new byte[1], 0, 1));
        assertTrue(stream.add(11, 2, new byte[1], 0, 1));
    }

    @Test
    void aPacketCannotChangeItsArityHalfWay() {
        ReceiveStream stream = new ReceiveStream();
        stream.add(0, 3, new byte[] {0, 0, 0, 0, 0, 2, 1}, 0, 7);
        stream.add(7, 200, new byte[] {99}, 0, 1);
        assertEquals(
                ErrorCode.MALFORMED_FRAME,
                assertThrows(DhuffException.class, () -> stream.poll(ANY)).code());
    }

    @Test
    void oneDigitFarAheadDoesNotClaimTheWholeWindow() {
        ReceiveStream stream = new ReceiveStream();
        assertFalse(stream.add(ReceiveStream.WINDOW_DIGITS - 1, 2, new byte[1], 0, 1));
        assertTrue(stream.isEmpty());
        assertTrue(stream.add(7L * BlockHeader.MAX_CONTENT_DIGITS, 2, new byte[1], 0, 1), "as after 7 lost blocks");
    }

    /** A new plan weighs every arity, and costs a thousand times as much as reading the status that calls for it. */
    @Test
    void statusesThatComeTogetherCostOneNewPlan() {
        long steady = heapTakenByStatuses(45, 45);
        long flapping = heapTakenByStatuses(45, 12);
        assertTrue(flapping < 2 * steady, flapping + " bytes against " + steady);
    }

    private long heapTakenByStatuses(double... snrsDb) {
        ByteBuffer bytes = ByteBuffer.allocate(1 << 20);
        for (int serial = 0; serial < 300; serial++) {
            Status status = new Status(false, 0, snrsDb[serial % snrsDb.length], 0.01, 0, 0, new Ranges(), false, 0);
            status.write(writer.content(status.digits()));
            BlockHeader header = new BlockHeader(BlockHeader.Type.STATUS, false, 2, 0, serial, status.digits());
            Samples.write(SampleFormat.F32, writer.write(header), 0, header.blockSamples(), bytes);
        }
        Line line = new Line(SampleFormat.F32, LinePair.TIMEOUT, false);
        line.allow(IntStream.rangeClosed(2, 256).toArray());
        long taken = Allocations.bytesTakenBy(() -> line.receive(bytes.flip(), 0));
        assertEquals(snrsDb[snrsDb.length - 1], line.stats().peerSnrDb());
        return taken;
    }

    @Test
    void aLengthThatNeverEndsIsRefused() {
        ReceiveStream stream = new ReceiveStream();
        byte[] ones = new byte[100];
        Arrays.fill(ones, (byte) 1);
        stream.add(0, 2, ones, 0, ones.length);
        assertEquals(
                ErrorCode.FRAME_TOO_LARGE,
                assertThrows(DhuffException.class, () -> stream.poll(ANY)).code());
    }
}
