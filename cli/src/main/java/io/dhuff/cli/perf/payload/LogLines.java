package io.dhuff.cli.perf.payload;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;

/** Made-up lines of a service's JSON log, about 140 bytes each. The time only rises, so none comes twice. */
final class LogLines implements Payload {
    private static final String[] LEVELS = {"info", "info", "info", "info", "debug", "debug", "warning", "error"};
    private static final String[] SERVICES = {"orders", "billing", "search", "accounts", "gateway", "storage"};
    private static final String[] THINGS = {
        "the request", "a session", "the payment", "an upload", "the connection", "a report", "the query", "a message"
    };
    private static final String[] EVENTS = {
        "was accepted", "has finished", "is waiting in the queue", "took longer than usual",
        "will be tried again", "was served from the cache", "was cancelled by the user", "has started"
    };

    private final StringBuilder line = new StringBuilder();
    private long counter;
    private long timeMillis = 1_700_000_000_000L;

    LogLines(long seed) {
        counter = RandomBytes.mix(seed);
    }

    @Override
    public ByteBuffer next() {
        timeMillis += 1 + below(50);
        line.setLength(0);
        line.append("{\"time\":").append(timeMillis);
        line.append(",\"level\":\"").append(pick(LEVELS));
        line.append("\",\"service\":\"").append(pick(SERVICES));
        line.append("\",\"user\":").append(below(100_000));
        line.append(",\"message\":\"").append(pick(THINGS)).append(' ').append(pick(EVENTS));
        line.append("\",\"duration\":").append(anySize(10, 8));
        line.append(",\"bytes\":").append(anySize(100, 10)).append("}\n");
        return ByteBuffer.wrap(line.toString().getBytes(US_ASCII));
    }

    private String pick(String[] choices) {
        return choices[below(choices.length)];
    }

    /** Picks a bound of {@code least} doubled some number of times, so that small and large values both occur. */
    private int anySize(int least, int doublings) {
        return below(least << below(doublings));
    }

    /** The top 32 random bits are a fraction of 2^32, so the top half of their product with the bound is below it. */
    private int below(int bound) {
        return (int) (((RandomBytes.mix(++counter) >>> 32) * bound) >>> 32);
    }
}
