package io.dhuff.netty;

import static io.dhuff.netty.DhuffContext.forClient;
import static io.dhuff.netty.DhuffContext.forServer;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.codebook.Codebook;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFuture;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FramesTest extends PairTestBase {
    private static final Codebook LETTERS = bytesOnly(text(4000));

    /** At arity 256 each byte is one digit, so a message's length is its body's. */
    private static final Codebook FLAT = Codebook.of(new byte[0][], new long[0]);

    @Test
    void theShortestMessagesEachArriveAsOne() {
        connect();
        List<String> sent = new ArrayList<>();
        for (String message : List.of("", "a", "ab", "", "\0", "\377\377")) {
            sent.add(message);
            client.send(message);
            exchange();
            assertEquals(sent, server.messages);
        }
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "1, 1", "191, 1", "192, 2", "2047, 2"})
    void aShortMessageHasNoEnvelopeButItsHeader(int length, int headerBytes) {
        connect(forClient().codebook(FLAT).arities(256), forServer().codebook(FLAT));
        client.send(noise(length));
        assertEquals(headerBytes + length, pass(client, server));
        assertEquals(List.of(noise(length)), server.messages);
    }

    @Test
    void everyLengthAroundAHeadersBoundaryArrives() {
        connect(forClient().codebook(TRADES), forServer().codebook(TRADES));
        DhuffCoder coder = DhuffCoder.of(TRADES, 2);
        String source = String.join("", trades(0, 20_000));
        for (int body : new int[] {127, 191, 8383, 16_383}) {
            int length = 0;
            for (int step = 1 << 19; step > 0; step /= 2) {
                byte[] longer = source.substring(0, length + step).getBytes(ISO_8859_1);
                length += coder.encode(longer).length < body ? step : 0;
            }
            for (int size = length - 40; size < length + 200; size += 5) {
                client.send(source.substring(0, size));
                exchange();
                assertEquals(source.substring(0, size), server.messages.remove(0));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theStreamMayBeCutAnywhere(boolean checksums) {
        connect(
                forClient().codebook(LETTERS).arities(3).checksums(checksums).maxFrameBytes(2100),
                forServer().codebook(LETTERS).acceptTags(true));
        List<String> messages = List.of("", text(30), noise(127), noise(128), text(500), text(2200));
        messages.forEach(client::send);
        client.channel.writeAndFlush(new TaggedMessage(-1, client.buffer("tagged")));
        byte[] stream = client.takeOutput();
        List<String> expected = new ArrayList<>(messages);
        expected.add("-1:tagged");
        for (int cut = 0; cut < stream.length; cut++) {
            server.feed(Arrays.copyOf(stream, cut));
            server.feed(Arrays.copyOfRange(stream, cut, stream.length));
            assertEquals(expected, server.messages);
            server.messages.clear();
        }
    }

    @Test
    void aWholeConversationMayComeAByteAtATime() {
        open(
                forClient().codebook(TRADES).shareCodebook(true),
                forServer().codebook(READINGS).shareCodebook(true));
        client.send(noise(16_384));
        for (int round = 0; round < 3; round++) {
            for (End from : List.of(client, server)) {
                for (byte next : from.takeOutput()) {
                    (from == client ? server : client).feed(new byte[] {next});
                }
            }
        }
        assertEquals(List.of(noise(16_384)), server.messages);
    }

    @Test
    void aLongMessageIsOneBufferOrInStreamModeItsFrames() {
        String message = text(100_000) + noise(100_000);
        connect(forClient().streamMode(true).maxMessageBytes(10), forServer());
        client.send(message);
        server.send(message);
        exchange();
        assertEquals(List.of(message), server.messages);
        assertEquals(
                List.of(65_536, 65_536, 65_536, 3392),
                client.messages.stream().map(String::length).toList());
        assertEquals(message, String.join("", client.messages));
        assertEquals(1, client.handler.received().messages());
        assertTrue(client.handler.received().plainFrames() >= 2);
    }

    @Test
    void writesBeforeOneFlushShareABuffer() {
        connect();
        int before = client.socket.writes;
        trades(0, 32).forEach(message -> client.channel.write(client.buffer(message)));
        assertEquals(0, client.takeOutput().length);
        client.channel.flush();
        exchange();
        assertEquals(before + 1, client.socket.writes);
        assertEquals(trades(0, 32), server.messages);
    }

    @ParameterizedTest
    @CsvSource({
        "E2 818004, FRAME_TOO_LARGE, 65537",
        "E0 818004, FRAME_TOO_LARGE, 65537",
        "E4 818004, FRAME_TOO_LARGE, 65537",
        "E4 10 808004 01, FRAME_TOO_LARGE, 65537",
        "E6 8140, FRAME_TOO_LARGE, 8192",
        "E2 FFFFFFFFFFFFFFFFFF01, FRAME_TOO_LARGE, 18446744073709551615",
        "E2 FFFFFFFFFFFFFFFFFF02, MALFORMED_FRAME, 64 bits",
        "E8, MALFORMED_FRAME, 0xE8",
        "E3 00, MALFORMED_FRAME, empty",
        "E4 08 00000000, MALFORMED_FRAME, declares 2 bytes but holds 0",
        "E7 01, PROTOCOL_VIOLATION, accepts none",
        "E6 02 3801, PROTOCOL_VIOLATION, confirmation out of turn",
        "E6 02 4A00, PROTOCOL_VIOLATION, offer_answer out of turn",
        "E6 02 5200, PROTOCOL_VIOLATION, codebook_update out of turn",
        "E6 04 5A02 1004, PROTOCOL_VIOLATION, arity 4",
        "E6 04 5A02 1003, INVALID_CODE, different codes",
        "01 F3, INVALID_DIGITS, 5 digits",
        "01 F2, BAD_PADDING, 5 digits",
        "02 E6A8, UNUSED_CODEWORD, arity 3",
    })
    void aBadFrameEndsTheConnectionAfterTheMessagesBeforeIt(String frame, ErrorCode code, String words) {
        connect(forClient().codebook(FLAT).arities(3), forServer().codebook(FLAT));
        server.feed(hex("E2 02 6F6B" + frame + (code == ErrorCode.FRAME_TOO_LARGE ? "" : "E2 02 6E6F")));
        assertTrue(server.assertFailed(code).getMessage().contains(words), server.errors::toString);
        assertEquals(List.of("ok"), server.messages);
        exchange();
        assertTrue(client.assertFailed(code).reportedByPeer());
    }

    @ParameterizedTest
    @ValueSource(ints = {-1, 0, 1})
    void theReceiverHoldsAPeerToItsLimits(int excess) {
        for (boolean frameLimit : new boolean[] {false, true}) {
            for (String message : List.of(text(1000 + excess), noise(1000 + excess))) {
                connect(
                        forClient(),
                        frameLimit
                                ? forServer().maxFrameBytes(1000)
                                : forServer().maxMessageBytes(1000));
                server.feed(DhuffCoder.of(Codebook.builtIn(), 2).encode(message.getBytes(ISO_8859_1)));
                assertEquals(excess > 0 ? List.of() : List.of(message), server.messages);
                if (excess > 0) {
                    server.assertFailed(frameLimit ? ErrorCode.FRAME_TOO_LARGE : ErrorCode.MESSAGE_TOO_LARGE);
                }
            }
        }
    }

    @Test
    void aWriteThatThePeerWouldRefuseFailsAloneAndTheConnectionLives() {
        open(forClient().maxFrameBytes(64), forServer().maxMessageBytes(100));
        ChannelFuture early = client.send(text(101));
        exchange();
        ChannelFuture tagged = client.channel.writeAndFlush(new TaggedMessage(1, client.buffer("x")));
        ChannelFuture wrongType = client.channel.writeAndFlush("a string");
        client.send(text(100));
        exchange();
        assertEquals(ErrorCode.MESSAGE_TOO_LARGE, ((DhuffException) early.cause()).code());
        assertInstanceOf(IllegalArgumentException.class, tagged.cause());
        assertInstanceOf(IllegalArgumentException.class, wrongType.cause());
        assertEquals(List.of(text(100)), server.messages);
    }

    @Test
    void framesThatExpandMostAreDecodedOneAtATime() {
        Codebook runs = Codebook.of(new byte[][] {new byte[255]}, new long[] {1 << 30});
        connect(forClient().codebook(runs), forServer().codebook(runs));
        client.send("\0".repeat(255 * 257));
        byte[] frame = client.takeOutput();
        assertTrue(frame.length < 40);
        long[] count = {0};
        server.onCallback = name -> {
            count[0] += server.messages.size();
            server.messages.clear();
            assertTrue(server.allocator.metric().usedDirectMemory() < 200_000);
        };
        server.feed(new String(frame, ISO_8859_1).repeat(2000).getBytes(ISO_8859_1));
        assertEquals(2000, count[0]);
        assertEquals(List.of(), server.errors);
    }

    @Test
    void aChecksumCatchesEveryFlippedBit() {
        DhuffContext forClient = forClient().build();
        DhuffContext forServer = forServer().checksums(true).build();
        for (int bit = 8; bit < 8 * 12; bit++) {
            connect(forClient, forServer);
            client.send(noise(4) + "checked");
            byte[] frame = client.takeOutput();
            frame[1 + bit / 8] ^= (byte) (1 << (bit % 8));
            server.feed(frame);
            server.assertFailed(ErrorCode.CHECKSUM_MISMATCH);
            assertEquals(List.of(), server.messages);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "E2 05 6162, 4 bytes into a frame",
        "E3 01 61, inside a message",
        "E7 01, inside a message",
        "C0, 1 bytes"
    })
    void aCutIsReportedOnce(String rest, String words) {
        for (boolean halfClose : new boolean[] {false, true}) {
            connect(forClient(), forServer().acceptTags(true));
            server.feed(hex("E2 02 6F6B" + rest));
            if (halfClose) {
                server.channel.pipeline().fireUserEventTriggered(ChannelInputShutdownEvent.INSTANCE);
            }
            server.hangUp();
            assertTrue(server.assertFailed(ErrorCode.TRUNCATED).getMessage().contains(words));
            assertEquals(List.of("ok"), server.messages);
        }
    }

    @Test
    void aHalfCloseBetweenFramesLeavesTheOtherDirectionOpen() {
        connect();
        ChannelFuture unanswerable = server.handler.confirm();
        server.channel.pipeline().fireUserEventTriggered(ChannelInputShutdownEvent.INSTANCE);
        server.send("reply");
        pass(server, client);
        assertEquals(List.of("reply"), client.messages);
        assertEquals(List.of(), server.errors);
        assertTrue(unanswerable.isDone() && !unanswerable.isSuccess());
    }

    @Test
    void randomBytesRaiseOnlyOurOwnErrors() {
        SplittableRandom random = new SplittableRandom(7);
        DhuffContext forServer = forServer().codebook(LETTERS).acceptTags(true).build();
        for (int trial = 0; trial < 200; trial++) {
            connect(forClient().codebook(LETTERS).arities(2 + trial % 5).build(), forServer);
            byte[] bytes = new byte[1 + random.nextInt(400)];
            random.nextBytes(bytes);
            bytes[0] = (byte) (trial % 2 == 0 ? 0xE0 + trial / 2 % 8 : bytes[0]);
            server.feed(bytes);
            server.hangUp();
            for (Throwable error : server.errors) {
                assertTrue(
                        error instanceof DhuffException fault && fault.code() != ErrorCode.INTERNAL_ERROR,
                        error::toString);
            }
        }
    }

    @Test
    void everyKindOfBufferGivesTheSameResult() {
        connect();
        List<UnaryOperator<ByteBuf>> kinds = List.of(
                bytes -> bytes,
                ByteBuf::asReadOnly,
                bytes -> copy(bytes, client.allocator.heapBuffer()),
                bytes -> copy(bytes, client.allocator.heapBuffer().writeZero(5).skipBytes(5)),
                bytes -> copy(bytes, client.allocator.directBuffer().writeZero(5))
                        .skipBytes(5)
                        .slice(),
                bytes -> Unpooled.wrappedBuffer(bytes.readRetainedSlice(bytes.readableBytes() / 2), bytes));
        for (UnaryOperator<ByteBuf> kind : kinds) {
            client.channel.writeAndFlush(kind.apply(client.buffer(text(70_000))));
            String stream = new String(client.takeOutput(), ISO_8859_1);
            server.channel.writeInbound(
                    kind.apply(client.buffer(stream.substring(0, 100))),
                    kind.apply(client.buffer(stream.substring(100))));
        }
        assertEquals(Collections.nCopies(kinds.size(), text(70_000)), server.messages);
    }

    @Test
    void aBufferFromTheChannelIsNeverWrittenTo() {
        connect();
        ByteBuf shared = server.allocator.buffer(64).writeBytes(hex("E2 02 6F"));
        server.channel.writeInbound(shared.retain());
        server.feed(hex("6B"));
        assertEquals(3, shared.writerIndex());
        assertEquals(List.of("ok"), server.messages);
        shared.release();
    }

    private static ByteBuf copy(ByteBuf from, ByteBuf to) {
        to.writeBytes(from);
        from.release();
        return to;
    }
}
