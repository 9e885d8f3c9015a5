package io.dhuff.netty;

import static io.dhuff.netty.PairTestBase.TRADES;
import static io.dhuff.netty.PairTestBase.hex;
import static io.dhuff.netty.PairTestBase.noise;
import static io.dhuff.netty.PairTestBase.text;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.codebook.Codebook;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class DhuffCoderTest {
    private static final Codebook LETTERS = PairTestBase.bytesOnly(text(4000));

    @Test
    void messagesOfAnySizeComeBackAndNeverGrowByMoreThanTheirHeaders() {
        for (Codebook codebook : List.of(TRADES, LETTERS, Codebook.builtIn())) {
            for (int arity : new int[] {2, 3, 10, 256}) {
                DhuffCoder coder = DhuffCoder.of(codebook, arity);
                for (int length : new int[] {0, 1, 2047, 2048, 8192, 65_535, 65_536, 65_537, 200_000}) {
                    for (String message : List.of(text(length), noise(length))) {
                        byte[] frames = coder.encode(message.getBytes(ISO_8859_1));
                        assertTrue(frames.length <= length + 4 * (length / 65_536 + 1));
                        assertArrayEquals(message.getBytes(ISO_8859_1), coder.decode(frames));
                    }
                }
            }
        }
    }

    @Test
    void codedMessagesCanBePutEndToEnd() {
        DhuffCoder coder = DhuffCoder.of(TRADES, 3);
        ByteBuf frames = Unpooled.buffer();
        List<String> messages = List.of("", text(70_000), "last");
        messages.forEach(message -> coder.encode(Unpooled.copiedBuffer(message, ISO_8859_1), frames));
        for (String message : messages) {
            ByteBuf out = Unpooled.buffer();
            coder.decode(frames, out);
            assertEquals(message, out.toString(ISO_8859_1));
        }
        assertEquals(0, frames.readableBytes());
    }

    @Test
    void aFailureLeavesBothBuffersAsTheyWere() {
        DhuffCoder coder = DhuffCoder.of(LETTERS, 2);
        ByteBuf message = Unpooled.copiedBuffer(noise(100_000), ISO_8859_1);
        ByteBuf small = Unpooled.buffer(0, 99_999);
        assertThrows(IndexOutOfBoundsException.class, () -> coder.encode(message, small));
        assertEquals(List.of(0, 0), List.of(message.readerIndex(), small.writerIndex()));

        ByteBuf frames =
                Unpooled.wrappedBuffer(coder.encode(message.toString(ISO_8859_1).getBytes(ISO_8859_1)));
        assertEquals(
                ErrorCode.MESSAGE_TOO_LARGE,
                assertThrows(DhuffException.class, () -> coder.decode(frames, small))
                        .code());
        assertEquals(List.of(0, 0), List.of(frames.readerIndex(), small.writerIndex()));
    }

    @Test
    void aFrameThatHoldsLessThanItDeclaresShowsNothingOfAnEarlierMessage() {
        DhuffCoder coder = DhuffCoder.of(LETTERS, 2);
        coder.decode(coder.encode("secret".repeat(1000).getBytes(ISO_8859_1)));
        byte[] frames = coder.encode(text(4000).getBytes(ISO_8859_1));
        assertEquals((byte) 0xE4, frames[0], "in lanes");
        frames[2]++; // 128 bytes more.
        ByteBuf out = Unpooled.buffer();
        assertThrows(DhuffException.class, () -> coder.decode(Unpooled.wrappedBuffer(frames), out));
        assertEquals(0, out.writerIndex());
    }

    @Test
    void cutOrForeignFramesAreNamed() {
        DhuffCoder coder = DhuffCoder.of(LETTERS, 3);
        byte[] frames = coder.encode(text(2100).getBytes(ISO_8859_1));
        for (int length = 0; length < frames.length; length++) {
            assertEquals(ErrorCode.TRUNCATED, refusal(coder, Arrays.copyOf(frames, length)));
        }
        assertEquals(ErrorCode.MALFORMED_FRAME, refusal(coder, Arrays.copyOf(frames, frames.length + 1)));
        assertEquals(ErrorCode.MALFORMED_FRAME, refusal(coder, hex("E6 00")));
        assertEquals(ErrorCode.MALFORMED_FRAME, refusal(coder, hex("E7 00 00")));
    }

    private static ErrorCode refusal(DhuffCoder coder, byte[] frames) {
        return assertThrows(DhuffException.class, () -> coder.decode(frames)).code();
    }
}
