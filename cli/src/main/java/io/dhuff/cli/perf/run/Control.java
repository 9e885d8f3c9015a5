package io.dhuff.cli.perf.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.Strictness;
import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.cli.perf.result.Counts;
import io.dhuff.cli.perf.result.Cpu;
import io.dhuff.cli.perf.result.Plan;
import io.dhuff.cli.perf.result.Reception;
import io.dhuff.cli.perf.result.Sent;
import io.dhuff.cli.perf.result.Span;
import io.dhuff.netty.TaggedMessage;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The tagged messages that run a test; its payload is untagged. Each connection carries one stream, with its control,
 * so that on the levels carrier there is nothing but samples. The constants come in their order on a connection, and
 * the tag is the ordinal.
 */
enum Control {
    /** From the client: a {@link Request}. The first connection opens the test, and the others then join it. */
    REQUEST,
    /** From the server, if it lacks the payload file. */
    NEED_FILE,
    /** From the client: the file's next bytes. */
    FILE_PART,
    /** From the server. It holds one byte if the server heeds the socket buffers and the output that the plan asks for. */
    READY,
    /** From the client, once every connection is ready, on those where the server sends. */
    GO,
    /** From the sender, just before its first message. It starts the receiver's clock. */
    BEGIN,
    /** From the receiver: a {@link Span}. */
    INTERVAL,
    /** From the client, to end the server's sending early. */
    STOP,
    /** From the sender, just after its last message. It stops the receiver's clock. */
    END,
    /** From the receiver, after its last interval: a {@link Received}. */
    RECEIVED,
    /** From the sender: a {@link Totals}. */
    TOTALS,
    /** From the client, to time the idle link, and back from the server. */
    PING,
    /** From the client, after its test, and back from the server with what it printed. */
    SERVER_OUTPUT;

    static final int VERSION = 1;

    private static final int MAX_JSON_BYTES = 64 * 1024;
    private static final Gson JSON =
            new GsonBuilder().setStrictness(Strictness.STRICT).create();
    private static final Control[] ALL = values();

    /** The cookie names the test, and seeds its payload. */
    record Request(int version, long cookie, int connection, Plan plan) {
        Request {
            if (version != VERSION) {
                throw new IllegalArgumentException(
                        "the client speaks version %d of the test, and the server %d".formatted(version, VERSION));
            }
            if (connection < 0 || connection >= plan.connections()) {
                throw new IllegalArgumentException("there is no connection number " + connection);
            }
        }
    }

    /** The counts here include the omitted time, so that the sender can check them. */
    record Received(long bytes, long messages, @Nullable Reception reception, Cpu cpu) {
        Received {
            Objects.requireNonNull(cpu, "cpu");
        }
    }

    record Totals(Sent sent, Cpu cpu) {
        Totals {
            Objects.requireNonNull(sent, "sent");
            Objects.requireNonNull(cpu, "cpu");
        }
    }

    static Control of(long tag) {
        if (tag < 0 || tag >= ALL.length) {
            throw violation("the peer is not dhuff perf: it sent the tag " + tag);
        }
        return ALL[(int) tag];
    }

    @SuppressWarnings("EnumOrdinal") // A change of order is a change of VERSION.
    TaggedMessage with(ByteBuf content) {
        return new TaggedMessage(ordinal(), content);
    }

    TaggedMessage alone() {
        return with(Unpooled.EMPTY_BUFFER);
    }

    TaggedMessage withJson(Object value) {
        return with(Unpooled.wrappedBuffer(JSON.toJson(value).getBytes(UTF_8)));
    }

    <T> T readJson(ByteBuf content, Class<T> type) {
        if (content.readableBytes() > MAX_JSON_BYTES) {
            throw violation(
                    "%s has %d bytes; the limit is %d".formatted(this, content.readableBytes(), MAX_JSON_BYTES));
        }
        try {
            return Objects.requireNonNull(JSON.fromJson(content.toString(UTF_8), type));
        } catch (RuntimeException e) {
            // Gson wraps what a record's constructor throws.
            Throwable cause = e.getCause();
            throw violation(
                    cause != null && cause.getClass() == IllegalArgumentException.class
                            ? String.valueOf(cause.getMessage())
                            : this + " is malformed");
        }
    }

    /** Intervals go as bare numbers, since on a slow line they share the way back with the acknowledgements. */
    static TaggedMessage interval(Span span) {
        Counts counts = span.counts();
        Double snrDb = span.snrDb();
        return INTERVAL.withJson(new long[] {
            span.startNanos(),
            span.endNanos(),
            span.omitted() ? 1 : 0,
            counts.bytes(),
            counts.messages(),
            counts.wireBytes(),
            counts.codedBytes(),
            counts.samples(),
            counts.digitsChecked(),
            counts.digitErrors(),
            counts.blocksReceived(),
            counts.blocksCorrected(),
            counts.blocksLost(),
            span.arity(),
            snrDb == null ? 0 : 1,
            snrDb == null ? 0 : Math.round(snrDb * 100)
        });
    }

    static Span readInterval(ByteBuf content) {
        long[] n = INTERVAL.readJson(content, long[].class);
        if (n.length != 16 || n[13] < 2 || n[13] > 256) {
            throw violation("INTERVAL is malformed");
        }
        Counts counts = new Counts(n[3], n[4], n[5], n[6], n[7], n[8], n[9], n[10], n[11], n[12]);
        return new Span(n[0], n[1], n[2] != 0, counts, (int) n[13], n[14] == 0 ? null : n[15] / 100.0, 0);
    }

    DhuffException unexpected() {
        return violation(this + " came out of turn, so the peer is not dhuff perf; a server for it is 'dhuff perf -s'");
    }

    static DhuffException violation(String reason) {
        return new DhuffException(ErrorCode.PROTOCOL_VIOLATION, reason);
    }
}
