package io.dhuff.cli.perf.run;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.cli.perf.payload.Payload;
import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;

/** Compares each message with what should have come. */
final class Verifier {
    private final Payload expected;

    /** A test that ends after a number of bytes cuts its last message to fit. */
    private boolean mayBeCut;

    private boolean wasCut;
    private long messages;

    Verifier(Payload expected, boolean lastMayBeCut) {
        this.expected = expected;
        mayBeCut = lastMayBeCut;
    }

    void check(ByteBuf message) {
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
