package io.dhuff.bench.simulation;

import io.dhuff.netty.TaggedMessage;
import io.netty.buffer.ByteBuf;
import org.jspecify.annotations.Nullable;

/** Holds each message that one side reads to the rules of arrival: the right one, at a time when it may come. */
final class Mailbox {
    private static final int MAX_BYTES_IN_A_TURN = 8 << 20;
    private static final int MAX_UNWANTED_BYTES = 1 << 20;
    private static final long NANOS_A_BYTE = 1;

    private final World world;
    private final Party reader;
    private final Party writer;
    private final boolean inParts;

    private @Nullable Letter unfinished;
    private int offset;
    private long turn;
    private long bytesInTurn;
    private long unwantedBytes;

    Mailbox(World world, Party reader, Party writer, boolean inParts) {
        this.world = world;
        this.reader = reader;
        this.writer = writer;
        this.inParts = inParts;
    }

    void take(Object message, long loopTurn) {
        ByteBuf bytes = message instanceof TaggedMessage tagged ? tagged.content() : (ByteBuf) message;
        checkTiming(bytes.readableBytes(), loopTurn);
        Letter letter = unfinished != null ? unfinished : identify(bytes);
        if (letter == null) {
            check(false, "read a message that was not written, or was passed already");
        } else {
            world.note(reader, "reads", letter);
            boolean rightTag = message instanceof TaggedMessage tagged
                    ? letter.tagged && tagged.tag() == letter.number
                    : !letter.tagged;
            check(rightTag && letter.matches(bytes, offset), "read a message that was altered");
            check(!letter.refused, "read a message that should have been refused");
            offset += bytes.readableBytes();
            letter.arrived = offset == letter.size;
            check(letter.arrived || inParts, "read a part of a message");
            unfinished = letter.arrived ? null : letter;
            if (letter.arrived) {
                offset = 0;
                writer.passed = letter.number + 1;
            }
        }
        bytes.release();
    }

    private void checkTiming(int size, long loopTurn) {
        boolean inTime = reader.agreed && !reader.inputEnded && !reader.inactive;
        world.check(inTime, Rule.EVENTS_ARE_IN_ORDER, reader, "read a message before the handshake, or after the end");
        if (!reader.socket.config().isAutoRead() && reader.readsAsked-- <= 0) {
            reader.readsAsked = 0;
            // Netty takes a closed channel's pipeline apart, so what is not delivered then is lost.
            boolean lastChance = !reader.socket.isOpen() && (reader.closing || reader.warned);
            boolean allowed = lastChance && unwantedBytes < MAX_UNWANTED_BYTES;
            unwantedBytes += size;
            world.check(allowed, Rule.PAUSE_HOLDS, reader, "was given a message while paused");
        }
        world.spend(size * NANOS_A_BYTE);
        bytesInTurn = (loopTurn == turn ? bytesInTurn : 0) + size;
        turn = loopTurn;
        world.check(bytesInTurn <= MAX_BYTES_IN_A_TURN, Rule.TURN_IS_BOUNDED, reader, "read over 8 MiB in one turn");
    }

    private @Nullable Letter identify(ByteBuf bytes) {
        int number = bytes.readableBytes() < Letter.NUMBER_BYTES ? -1 : bytes.getUnsignedShort(bytes.readerIndex());
        boolean gap = false;
        for (Letter letter : writer.letters.subList(writer.passed, writer.letters.size())) {
            if (letter.size == 0 ? number < 0 : letter.number == number) {
                check(!gap, "read a message after one that is missing");
                return letter;
            }
            gap |= !letter.refused;
        }
        return null;
    }

    private void check(boolean holds, String what) {
        world.check(holds, Rule.ARRIVALS_ARE_A_PREFIX, reader, what);
    }
}
