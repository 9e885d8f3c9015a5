package io.dhuff.bench.fuzz;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.netty.DhuffContext;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Frames on a live connection. The input is an arity, a codebook, options, the size of the pieces that the stream is
 * cut into, and then either frames or messages to make them from.
 */
public final class FramesTarget {
    private static final List<Integer> ARITIES = List.of(2, 3, 4, 5, 7, 8, 10, 16, 17, 32, 100, 128, 255, 256);
    private static final int CHECKSUMS = 1;
    private static final int STREAM = 2;
    private static final int SMALL_LIMITS = 4;
    private static final int HISTORY = 8;
    private static final int ROUND_TRIP = 16;
    private static final int MAX_MESSAGES = 8;
    private static final int MAX_MESSAGE_BYTES = 40_000;

    private record Setup(int arity, int codebook, int options) {
        DhuffContext build(boolean server) {
            boolean small = (options & SMALL_LIMITS) != 0;
            return (server ? DhuffContext.forServer() : DhuffContext.forClient())
                    .arities(arity)
                    .codebook(Books.ALL.get(codebook))
                    .checksums((options & CHECKSUMS) != 0)
                    .streamMode((options & STREAM) != 0)
                    .history((options & HISTORY) == 0 ? 0 : small ? 100 : 4096)
                    .acceptTags((options & STREAM) == 0)
                    .maxFrameBytes(small ? 64 : 20_000)
                    .maxMessageBytes(maxMessageBytes())
                    .build();
        }

        int maxMessageBytes() {
            return (options & SMALL_LIMITS) != 0 ? 500 : MAX_MESSAGE_BYTES;
        }
    }

    private record Pair(Endpoint client, Endpoint server) {}

    private static final Map<Setup, List<DhuffContext>> CONTEXTS = new HashMap<>();

    private FramesTarget() {}

    public static void fuzzerTestOneInput(byte[] data) {
        run(data);
    }

    static Endpoint run(byte[] data) {
        FuzzInput input = new FuzzInput(data);
        int arity = input.pick(ARITIES);
        int codebook = input.nextByte() % Books.ALL.size();
        int options = input.nextByte();
        Setup setup = new Setup(arity, codebook, options % ROUND_TRIP);
        int pieceBytes = 1 + input.nextByte();
        return (options & ROUND_TRIP) != 0
                ? roundTrip(setup, input, pieceBytes)
                : readWholeAndCut(setup, input.rest(), pieceBytes);
    }

    private static Endpoint readWholeAndCut(Setup setup, byte[] frames, int pieceBytes) {
        Endpoint whole = read(connect(setup), frames, frames.length);
        Endpoint cut = read(connect(setup), frames, pieceBytes);
        Findings.require(
                whole.messages.equals(cut.messages)
                        && Arrays.equals(whole.content.toByteArray(), cut.content.toByteArray())
                        && faults(whole).equals(faults(cut)),
                "the outcome depends on where the stream was cut");
        return cut;
    }

    /** Each part is a tag, a count of repeats and the bytes to repeat. */
    private static Endpoint roundTrip(Setup setup, FuzzInput input, int pieceBytes) {
        Pair pair = connect(setup);
        boolean stream = (setup.options() & STREAM) != 0;
        List<Endpoint.Message> sent = new ArrayList<>();
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        for (FuzzInput part : input.parts().stream().limit(MAX_MESSAGES).toList()) {
            long tag = (stream ? 0 : 0x0101_0101_0101_0101L) * part.nextByte();
            int times = 1 + part.nextByte();
            byte[] unit = part.rest();
            byte[] message = Books.repeat(unit, Math.min(times, setup.maxMessageBytes() / Math.max(1, unit.length)));
            pair.client().send(tag, message);
            sent.add(new Endpoint.Message(tag, message.length));
            content.writeBytes(message);
        }
        byte[] frames = pair.client().takeOutput();
        Endpoint server = read(pair, frames, Math.max(pieceBytes, frames.length / 100));
        Findings.require(
                server.errors.isEmpty()
                        && (stream || sent.equals(server.messages))
                        && Arrays.equals(content.toByteArray(), server.content.toByteArray()),
                "the messages did not arrive as they were sent");
        return server;
    }

    private static Pair connect(Setup setup) {
        List<DhuffContext> contexts =
                CONTEXTS.computeIfAbsent(setup, key -> List.of(key.build(false), key.build(true)));
        Endpoint client = new Endpoint(contexts.get(0));
        Endpoint server = new Endpoint(contexts.get(1));
        server.feed(client.takeOutput());
        client.feed(server.takeOutput());
        server.feed(client.takeOutput());
        Findings.require(server.handler.handshakeFuture().isSuccess(), "the handshake failed");
        return new Pair(client, server);
    }

    private static Endpoint read(Pair pair, byte[] frames, int pieceBytes) {
        pair.server().feed(frames, pieceBytes);
        pair.server().finish();
        pair.client().finish();
        return pair.server();
    }

    private static List<ErrorCode> faults(Endpoint endpoint) {
        return endpoint.errors.stream()
                .map(fault -> ((DhuffException) fault).code())
                .toList();
    }

    static List<byte[]> seeds() {
        List<byte[]> seeds = new ArrayList<>();
        for (int arity = 0; arity < ARITIES.size(); arity++) {
            for (int codebook = 0; codebook < Books.ALL.size(); codebook++) {
                // Only a codebook of bytes uses lanes, and only in long frames.
                boolean lanes = Books.ALL.get(codebook).phraseCount() == 0;
                int options = lanes ? 0 : (arity + codebook) % ROUND_TRIP;
                Pair pair = connect(new Setup(ARITIES.get(arity), codebook, options));
                pair.client().send(0, Books.repeat(Books.MESSAGE, lanes ? 52 : 3));
                pair.client().send(300, Books.MESSAGE);
                pair.client().send(0, new byte[] {-1, -2, -3});
                seeds.add(FuzzInput.of(pair.client().takeOutput(), arity, codebook, options, 40));
                byte[] messages =
                        FuzzInput.join(List.of(FuzzInput.of(Books.MESSAGE, 0, 60), FuzzInput.of(Books.MESSAGE, 9, 0)));
                seeds.add(FuzzInput.of(messages, arity, codebook, options | ROUND_TRIP, 200));
            }
        }
        return seeds;
    }
}
