package io.dhuff.cli.perf;

import io.dhuff.Carrier;
import io.dhuff.cli.io.InputOptions;
import io.dhuff.cli.io.MessageFiles;
import io.dhuff.cli.perf.payload.Corpus;
import io.dhuff.cli.perf.payload.PayloadSpec;
import io.dhuff.cli.perf.result.Plan;
import io.dhuff.cli.perf.result.Simulation;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that shape a test. A conflict among them is an {@link IllegalArgumentException}. */
final class TestOptions {
    /** The server takes these from each client. */
    static final List<String> CLIENT_ONLY = List.of(
            "--time",
            "--bytes",
            "--blockcount",
            "--length",
            "--parallel",
            "--reverse",
            "--bidir",
            "--bitrate",
            "--omit",
            "--latency",
            "--rate",
            "--window",
            "--title",
            "--get-server-output");

    static final long MIN_INTERVAL_NANOS = 100_000_000;

    /** A message counts only once it is whole, so iperf3's 128K would make a slow link's intervals lumpy. */
    private static final int BYTES_MESSAGE_BYTES = 16 * 1024;

    private static final int LEVELS_MESSAGE_BYTES = 1024;
    private static final int LATENCY_MESSAGE_BYTES = 64;

    /** The times that apply where no option gives one. */
    record Defaults(long durationNanos, long intervalNanos) {
        static final Defaults ONE_TEST = new Defaults(10_000_000_000L, 1_000_000_000);
    }

    @Option(
            names = {"-t", "--time"},
            paramLabel = "SECONDS",
            converter = Amounts.Time.class,
            description = "Send for this long; 0 is until Ctrl-C, or a day. Default: 10.")
    private @Nullable Long durationNanos;

    @Option(
            names = {"-n", "--bytes"},
            paramLabel = "N[KMG]",
            converter = Amounts.Size.class,
            description = "Send this many bytes, instead of -t.")
    private @Nullable Long bytes;

    @Option(
            names = {"-k", "--blockcount"},
            paramLabel = "N[KMG]",
            converter = Amounts.Size.class,
            description = "Send this many messages, instead of -t.")
    private @Nullable Long messages;

    @Option(
            names = {"-l", "--length"},
            paramLabel = "N[KMG]",
            converter = Amounts.Size.class,
            description = "The length of a message, up to 1M. Default for random bytes: 16K, 1K on levels, 64 with"
                    + " --latency. Text and files keep their own messages.")
    private @Nullable Long length;

    @Option(
            names = {"-P", "--parallel"},
            paramLabel = "N",
            description = "Run this many streams, up to 128.")
    private int streams = 1;

    @Option(
            names = {"-R", "--reverse"},
            description = "The server sends, and the client receives.")
    private boolean reverse;

    @Option(names = "--bidir", description = "Send in both directions at once.")
    private boolean bidirectional;

    @Option(
            names = {"-b", "--bitrate"},
            paramLabel = "N[KMG]",
            converter = Amounts.Rate.class,
            description = "Pace each stream to this many bits of payload a second. Default: 0, no limit.")
    private double bitsPerSecond;

    @Option(
            names = "--rate",
            paramLabel = "N[KMG]",
            converter = Amounts.Rate.class,
            description = "Pace each stream to this many messages a second, instead of -b.")
    private double messagesPerSecond;

    @Option(
            names = {"-i", "--interval"},
            paramLabel = "SECONDS",
            converter = Amounts.Time.class,
            description = "Report this often: 0.1 or more, or 0 for never. Default: 1. A server follows its client.")
    private @Nullable Long intervalNanos;

    @Option(
            names = {"-O", "--omit"},
            paramLabel = "SECONDS",
            converter = Amounts.Time.class,
            description = "Warm up for this long first, and leave that out of the totals.")
    private long omitNanos;

    @Option(
            names = "--latency",
            description = "Have each message echoed, and report round trips: one at a time, or paced by -b or --rate.")
    private boolean latency;

    @Option(
            names = "--payload",
            paramLabel = "random|text|FILE",
            description = "The traffic: random bytes (the default), made-up JSON log lines, or a file's messages. A"
                    + " server that is given the file need not be sent it.")
    String payload = "random";

    @Option(
            names = {"-w", "--window"},
            paramLabel = "N[KMG]",
            converter = Amounts.Size.class,
            description = "The size of the sockets' buffers, at both ends. Default: the system's.")
    private long socketBufferBytes;

    @Option(names = "--get-server-output", description = "After the test, also show what the server printed.")
    boolean wantsServerOutput;

    @Mixin
    private InputOptions input;

    boolean isBidirectional() {
        return bidirectional;
    }

    /** The payload file's messages, or null if the payload is made up. */
    @Nullable
    Corpus readCorpus(InputStream standardInput, PrintStream err) throws IOException {
        if (payload.equals("random") || payload.equals("text")) {
            return null;
        }
        MessageFiles files = input.files(List.of(payload), standardInput, err);
        return Corpus.read(payload, length == null ? files : files.whole());
    }

    Plan plan(Carrier carrier, @Nullable Corpus corpus, Simulation simulation, Defaults defaults) {
        require(!(reverse && bidirectional), "-R and --bidir exclude each other");
        require(
                !(latency && (reverse || bidirectional)),
                "--latency goes there and back, so it takes no -R or --bidir");
        require(
                socketBufferBytes <= Plan.MAX_SOCKET_BUFFER_BYTES,
                "-w is " + socketBufferBytes + "; the limit is 512M");
        require(bitsPerSecond == 0 || messagesPerSecond == 0, "-b and --rate exclude each other");
        require(
                Stream.of(durationNanos, bytes, messages)
                                .filter(Objects::nonNull)
                                .count()
                        <= 1,
                "-t, -n and -k exclude each other");
        require(
                intervalNanos == null || intervalNanos == 0 || intervalNanos >= MIN_INTERVAL_NANOS,
                "-i must be 0.1 s or more, or 0");

        return new Plan(
                bidirectional ? Plan.Direction.BOTH : reverse ? Plan.Direction.REVERSE : Plan.Direction.FORWARD,
                streams,
                latency,
                payloadSpec(carrier, corpus),
                extent(defaults),
                new Plan.Pace((long) Math.ceil(bitsPerSecond), messagesPerSecond),
                omitNanos,
                intervalNanos == null ? defaults.intervalNanos() : intervalNanos,
                simulation,
                (int) socketBufferBytes,
                wantsServerOutput);
    }

    private Plan.Extent extent(Defaults defaults) {
        if (bytes != null || messages != null) {
            return new Plan.Extent(0, bytes == null ? 0 : bytes, messages == null ? 0 : messages);
        }
        long nanos = durationNanos == null ? defaults.durationNanos() : durationNanos;
        return new Plan.Extent(nanos == 0 ? Plan.MAX_NANOS - omitNanos : nanos, 0, 0);
    }

    private PayloadSpec payloadSpec(Carrier carrier, @Nullable Corpus corpus) {
        require(length == null || length <= PayloadSpec.MAX_MESSAGE_BYTES, "-l is " + length + "; the limit is 1M");
        int given = length == null ? 0 : length.intValue();
        if (corpus != null) {
            return new PayloadSpec(PayloadSpec.Kind.FILE, given, corpus.id());
        }
        if (payload.equals("text")) {
            return new PayloadSpec(PayloadSpec.Kind.TEXT, given, null);
        }
        int usual = latency
                ? LATENCY_MESSAGE_BYTES
                : carrier == Carrier.LEVELS ? LEVELS_MESSAGE_BYTES : BYTES_MESSAGE_BYTES;
        return new PayloadSpec(PayloadSpec.Kind.RANDOM, given == 0 ? usual : given, null);
    }

    static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
