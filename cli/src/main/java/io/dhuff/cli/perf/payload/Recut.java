package io.dhuff.cli.perf.payload;

import java.nio.ByteBuffer;

/** Another payload's bytes, in messages of one length. */
final class Recut implements Payload {
    private final Payload source;
    private final byte[] message;
    private ByteBuffer rest = ByteBuffer.allocate(0);

    Recut(Payload source, int messageBytes) {
        this.source = source;
        message = new byte[messageBytes];
    }

    @Override
    public ByteBuffer next() {
        for (int filled = 0; filled < message.length; ) {
            if (!rest.hasRemaining()) {
                rest = source.next();
            }
            int count = Math.min(rest.remaining(), message.length - filled);
            rest.get(message, filled, count);
            filled += count;
        }
        return ByteBuffer.wrap(message);
    }
}
