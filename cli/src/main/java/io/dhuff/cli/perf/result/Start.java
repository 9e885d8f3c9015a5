package io.dhuff.cli.perf.result;

import io.dhuff.Carrier;
import io.dhuff.SampleFormat;
import io.dhuff.cli.io.Address;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A test whose connections have all been made. */
public record Start(Plan plan, List<Stream> streams) {
    /**
     * One connection, which carries messages one way.
     *
     * @param id names it in the output
     * @param reverse whether the server sends
     * @param sender whether this side sends
     * @param codebook which one the messages are coded with, in words
     * @param historyBytes 0 for no history
     */
    public record Stream(
            int id,
            boolean reverse,
            boolean sender,
            Address local,
            Address remote,
            Carrier carrier,
            SampleFormat sampleFormat,
            String codebook,
            int historyBytes,
            Buffers buffers) {}

    /** A socket's buffers, as the system reports them. They are null where there is no socket. */
    public record Buffers(
            @Nullable Integer sendBytes, @Nullable Integer receiveBytes) {}

    public Stream first() {
        return streams.get(0);
    }

    public boolean isLevels() {
        return first().carrier() == Carrier.LEVELS;
    }

    public boolean isClient() {
        return first().sender() != first().reverse();
    }
}
