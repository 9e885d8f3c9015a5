package io.dhuff.bench.simulation;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayDeque;
import java.util.Queue;

/**
 * One direction of a TCP connection: the writer's kernel buffer, a delay, and the reader's kernel buffer. The end of the
 * stream follows its bytes. A reset overtakes them, and drops those that the writer's kernel still held.
 */
final class Pipe implements World.Part {
    private record Chunk(ByteBuf bytes, long dueNanos) {}

    private final World world;
    private final int bufferBytes;
    private final int delayMillis;
    private final boolean resetDropsUnread;
    private final Queue<Chunk> sending = new ArrayDeque<>();
    private final Queue<ByteBuf> arrived = new ArrayDeque<>();
    private Pipe reverse = this;
    private int sendingBytes;
    private int arrivedBytes;
    private int bytesToSpoil;
    private long endNanos = World.NEVER;
    private long resetNanos = World.NEVER;
    private boolean ended;
    private boolean reset;
    private boolean readerClosed;
    private boolean cut;

    Pipe(World world, Scenario scenario) {
        this.world = world;
        bufferBytes = scenario.get(Knob.SOCKET_BYTES);
        delayMillis = scenario.get(Knob.DELAY_MS);
        resetDropsUnread = scenario.has(Knob.RESET_DROPS_UNREAD);
    }

    void pairWith(Pipe other) {
        reverse = other;
        other.reverse = this;
    }

    boolean hasRoom() {
        return sendingBytes < bufferBytes;
    }

    /** Takes as much as there is room for, and returns how much that was. */
    int write(ByteBuf source) {
        byte[] bytes = new byte[Math.min(source.readableBytes(), bufferBytes - sendingBytes)];
        int spoiled = Math.min(bytesToSpoil, bytes.length);
        bytesToSpoil -= spoiled;
        source.getBytes(source.readerIndex() + spoiled, bytes, spoiled, bytes.length - spoiled);
        sending.add(new Chunk(Unpooled.wrappedBuffer(bytes), world.nanosAfter(delayMillis)));
        sendingBytes += bytes.length;
        return bytes.length;
    }

    void end() {
        endNanos = Math.min(endNanos, world.nanosAfter(delayMillis));
    }

    int readableBytes() {
        return arrivedBytes;
    }

    void read(ByteBuf target, int count) {
        arrivedBytes -= count;
        for (int left = count; left > 0; ) {
            ByteBuf first = arrived.element();
            int part = Math.min(left, first.readableBytes());
            target.writeBytes(first, part);
            left -= part;
            if (!first.isReadable()) {
                arrived.remove();
            }
        }
    }

    boolean hasEnded() {
        return ended;
    }

    boolean isReset() {
        return reset;
    }

    void closeReader() {
        readerClosed = true;
        if (arrivedBytes > 0) {
            reverse.reset();
        }
    }

    void reset() {
        sending.clear();
        endNanos = World.NEVER;
        resetNanos = Math.min(resetNanos, world.nanosAfter(delayMillis));
    }

    /** From now on nothing arrives, and nobody is told. */
    void cut() {
        cut = true;
    }

    /** Turns the next bytes to zeros, which on levels is a dropout of the signal. */
    void spoil(int bytes) {
        bytesToSpoil = bytes;
    }

    @Override
    public long dueNanos() {
        if (cut || reset) {
            return World.NEVER;
        }
        if (resetNanos != World.NEVER) {
            return resetNanos;
        }
        if (sending.isEmpty()) {
            return ended ? World.NEVER : endNanos;
        }
        return readerClosed || arrivedBytes < bufferBytes ? sending.element().dueNanos() : World.NEVER;
    }

    @Override
    public void takeTurn() {
        if (resetNanos != World.NEVER) {
            reset = true;
            reverse.sending.clear();
            if (resetDropsUnread) {
                ended = false;
                arrived.clear();
                arrivedBytes = 0;
            }
            return;
        }
        while (dueNanos() <= world.nowNanos()) {
            if (sending.isEmpty()) {
                ended = true;
            } else if (readerClosed) {
                sending.clear();
                reverse.reset();
            } else {
                arrive(sending.element().bytes());
            }
        }
    }

    private void arrive(ByteBuf bytes) {
        int count = Math.min(bytes.readableBytes(), bufferBytes - arrivedBytes);
        arrived.add(bytes.readSlice(count));
        arrivedBytes += count;
        sendingBytes -= count;
        if (!bytes.isReadable()) {
            sending.remove();
        }
    }
}
