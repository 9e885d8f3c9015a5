package io.dhuff.cli.perf.result;

/** A sender's totals, without the omitted time. */
public record Sent(long nanos, long bytes, long messages, long blocks, long blocksResent) {
    public static final Sent NONE = new Sent(0, 0, 0, 0, 0);

    /** Adds another stream's. */
    public Sent plus(Sent other) {
        return new Sent(
                Math.max(nanos, other.nanos),
                bytes + other.bytes,
                messages + other.messages,
                blocks + other.blocks,
                blocksResent + other.blocksResent);
    }

    public double seconds() {
        return nanos / 1e9;
    }

    public double bitsPerSecond() {
        return Span.ratio(8.0 * bytes, seconds());
    }

    public double messagesPerSecond() {
        return Span.ratio((double) messages, seconds());
    }
}
