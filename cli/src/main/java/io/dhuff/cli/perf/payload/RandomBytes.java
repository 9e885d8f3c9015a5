package io.dhuff.cli.perf.payload;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * SplitMix64, which gives no 8-byte word twice in 2^64, so that nothing on the path can compress or deduplicate it.
 * It is written out because the two ends must agree, and the JDK does not promise the output of its own.
 */
final class RandomBytes implements Payload {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long STEP = 0x9E3779B97F4A7C15L;

    private final byte[] bytes;
    private final int messageBytes;
    private long state;

    RandomBytes(long seed, int messageBytes) {
        this.messageBytes = messageBytes;
        bytes = new byte[(messageBytes + Long.BYTES - 1) / Long.BYTES * Long.BYTES];
        state = mix(seed);
    }

    @Override
    public ByteBuffer next() {
        long counter = state;
        for (int i = 0; i < bytes.length; i += Long.BYTES) {
            counter += STEP;
            WORDS.set(bytes, i, mix(counter));
        }
        state = counter;
        return ByteBuffer.wrap(bytes, 0, messageBytes);
    }

    /** Multiplying spreads each bit upward, and each shift folds the high bits back down. Both steps can be undone. */
    static long mix(long value) {
        value = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
        value = (value ^ (value >>> 27)) * 0x94D049BB133111EBL;
        return value ^ (value >>> 31);
    }
}
