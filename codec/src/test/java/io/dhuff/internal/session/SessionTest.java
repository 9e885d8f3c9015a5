package io.dhuff.internal.session;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.internal.carrier.Wire;
import io.dhuff.internal.message.Message;
import io.dhuff.internal.message.Tally;
import io.dhuff.netty.ContextParts;
import io.dhuff.netty.DhuffContext;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.buffer.UnpooledByteBufAllocator;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Two sessions with no channel: how much each does in a turn, and what it asks of its socket meanwhile. */
final class SessionTest {
    private final Side client = new Side(DhuffContext.forClient().build());
    private final Side server = new Side(DhuffContext.forServer().build());

    @BeforeEach
    void shakeHands() {
        client.accept(Input.News.ACTIVE);
        server.accept(Input.News.ACTIVE);
        for (int round = 0; round < 2; round++) {
            server.receive(client);
            client.receive(server);
        }
        server.accept(Input.Call.READ_ON);
        server.signals.clear();
    }

    @AfterEach
    void close() {
        client.accept(Input.Call.REMOVE);
        server.accept(Input.Call.REMOVE);
    }

    @Test
    void aSlowApplicationGetsAFewMessagesATurn() {
        send(1000, 0);
        server.nanosEachMessage = 100_000;
        server.receive(client);
        assertTrue(server.messages > 0 && server.messages <= 32, () -> server.messages + " messages");
        server.catchUp();
        assertEquals(1000, server.messages);
    }

    @Test
    void copiesThatExpandTheMostAreDeliveredOverManyTurns() {
        Side sender = new Side(DhuffContext.forClient().history(1 << 20).build());
        Side receiver = new Side(DhuffContext.forServer().build());
        sender.accept(Input.News.ACTIVE);
        receiver.accept(Input.News.ACTIVE);
        receiver.receive(sender);
        sender.receive(receiver);
        for (int i = 0; i < 200; i++) {
            sender.session.write(new Message(Unpooled.wrappedBuffer(new byte[60_000]), false, 0, false), i);
        }
        sender.accept(Input.Call.FLUSH);
        sender.catchUp();
        assertTrue(sender.output.readableBytes() < 4000);
        receiver.receive(sender);
        assertTrue(receiver.messages * 60_000 < 5 << 20, () -> receiver.messages + " messages");
        receiver.catchUp();
        assertEquals(200, receiver.messages);
        sender.accept(Input.Call.REMOVE);
        receiver.accept(Input.Call.REMOVE);
    }

    @Test
    void aTurnIsBoundedAlsoIfTheClockStandsStill() {
        send(200, 60_000);
        server.receive(client);
        assertTrue(server.messages * 60_000 < 5 << 20, () -> server.messages + " messages");
        assertEquals(Session.NEXT_TURN, server.session.deadlineNanos());
    }

    @Test
    void theSocketIsStoppedAndHeldOpenUntilTheSessionHasCaughtUp() {
        send(200, 60_000);
        server.receive(client);
        server.accept(Input.Call.READ_ON);
        server.accept(Input.News.INPUT_ENDED);
        assertEquals(List.of(Event.Signal.HOLD_OPEN, Event.Signal.STOP_READING), server.signals);

        server.signals.clear();
        server.catchUp();
        assertEquals(200, server.messages);
        assertEquals(
                List.of(Event.Signal.INPUT_ENDED, Event.Signal.LET_GO), server.signals, "and no read after the end");
    }

    @Test
    void aPauseHoldsThroughTheEndOfTheInput() {
        send(3, 10);
        server.autoRead = false;
        server.receive(client);
        server.accept(Input.News.INPUT_ENDED);
        server.accept(Input.Call.READ_ONE);
        server.accept(Input.Call.READ_ONE);
        assertEquals(2, server.messages);
        assertFalse(server.signals.contains(Event.Signal.INPUT_ENDED));
        server.accept(Input.Call.READ_ONE);
        assertTrue(server.signals.contains(Event.Signal.INPUT_ENDED));
    }

    @Test
    void aLongWriteIsCodedOverSeveralTurns() {
        client.session.write(new Message(Unpooled.wrappedBuffer(new byte[12 << 20]), false, 0, false), "promise");
        client.accept(Input.Call.FLUSH);
        assertEquals(1, client.session.queuedWrites());
        assertEquals(Session.NEXT_TURN, client.session.deadlineNanos());
        client.catchUp();
        assertEquals(0, client.session.queuedWrites());
        assertNotEquals(0, client.output.readableBytes());
    }

    private void send(int count, int bytes) {
        for (int i = 0; i < count; i++) {
            client.session.write(new Message(Unpooled.wrappedBuffer(new byte[bytes]), false, 0, false), i);
        }
        client.accept(Input.Call.FLUSH);
        client.catchUp();
    }

    /** An owner whose channel takes all output at once. */
    private static final class Side {
        final Session session;
        final ByteBuf output = Unpooled.buffer();

        /** Those that steer the socket's input. */
        final List<Event.Signal> signals = new ArrayList<>();

        boolean autoRead = true;
        long nanosEachMessage;
        int messages;
        private long nowNanos;

        Side(DhuffContext context) {
            UnpooledByteBufAllocator heap = new UnpooledByteBufAllocator(false);
            Wire wire = ContextParts.wire(context, heap);
            session = new Session(ContextParts.config(context), wire, heap, new Tally(), new Tally());
        }

        void accept(Input input) {
            session.accept(input, nowNanos);
            run();
        }

        void receive(Side peer) {
            session.receive(Unpooled.copiedBuffer(peer.output), nowNanos);
            peer.output.clear();
            run();
            accept(Input.News.READ_COMPLETE);
        }

        void catchUp() {
            while (session.deadlineNanos() == Session.NEXT_TURN) {
                accept(Input.News.ALARM);
            }
        }

        private void run() {
            for (Event event = session.poll(autoRead, false); event != null; event = session.poll(autoRead, false)) {
                if (event instanceof Event.Delivered delivered) {
                    delivered.message().content().release();
                    messages++;
                    nowNanos += nanosEachMessage;
                } else if (event instanceof Event.Output written) {
                    output.writeBytes(written.bytes());
                    written.bytes().release();
                    session.accept(new Input.Written(written, null, false), nowNanos);
                } else if (event instanceof Event.Fault fault) {
                    throw new AssertionError(fault.cause());
                } else if (event instanceof Job job) {
                    job.run();
                    session.accept(new Input.JobDone(job), nowNanos);
                } else if (event instanceof Event.Signal signal) {
                    switch (signal) {
                        case TELL_TIME -> session.accept(Input.News.TIME, nowNanos);
                        case READ, STOP_READING, HOLD_OPEN, LET_GO, INPUT_ENDED -> signals.add(signal);
                        default -> {}
                    }
                }
            }
        }
    }
}
