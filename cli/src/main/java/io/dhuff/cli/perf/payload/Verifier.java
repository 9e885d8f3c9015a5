package io.dhuff.cli.perf.payload;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;

/** Compares each message with what should have come. */
public final class Verifier {
    private final Payload expected;

    /** A test that ends after a number of bytes cuts its last message to fit. */
    private boolean mayBeCut;

    private boolean wasCut;
    private long messages;

    public Verifier(Payload expected, boolean lastMayBeCut) {
        this.expected = expected;
        mayBeCut = lastMayBeCut;
    }

    public void check(ByteBuf message) {
        messages++;
        ByteBuffer wanted = expected.next();
        int at = wasCut ? 0 : wanted.mismatch(message.nioBuffer());
        if (at == message.readableBytes() && mayBeCut) {
            mayBeCut = false;
            wasCut = true;
        } else if (at >= 0) {
            throw new DhuffException(
                    ErrorCode.CHECKSUM_MISMATCH,
                    "message %d is not what was sent: it differs at byte %d".formatted(messages, at));
        }
    }
}
