package io.dhuff.bench.simulation;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.dhuff.Carrier;
import io.dhuff.codebook.Codebook;
import io.dhuff.netty.DhuffContext;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.stream.Stream;

/** Makes the contexts of a scenario. They are never reused, since their caches would let one trial affect the next. */
final class Contexts {
    static final int MAX_MESSAGE_BYTES = 80_000;
    static final int HEARTBEAT_MILLIS = 1000;
    static final int LINE_TIMEOUT_MILLIS = 4000;
    static final int CLOSE_TIMEOUT_MILLIS = 10_000;

    static final List<Codebook> CODEBOOKS = List.of(codebook("a".repeat(255)), codebook("the quick "));

    /** The release has no such setting. */
    private static final Optional<Method> HISTORY = Stream.of(DhuffContext.Builder.class.getMethods())
            .filter(method -> method.getName().equals("history") && method.getParameterCount() == 1)
            .findAny();

    static final boolean HAS_HISTORY = HISTORY.isPresent();

    private Contexts() {}

    static DhuffContext of(Scenario scenario, boolean server, Executor jobs) {
        DhuffContext.Builder builder = (server ? DhuffContext.forServer() : DhuffContext.forClient())
                .carrier(scenario.has(Knob.LEVELS) ? Carrier.LEVELS : Carrier.BYTES)
                .heartbeat(Duration.ofMillis(listens(scenario, server) ? HEARTBEAT_MILLIS : 0))
                .lineTimeout(Duration.ofMillis(LINE_TIMEOUT_MILLIS))
                .closeTimeout(Duration.ofMillis(CLOSE_TIMEOUT_MILLIS))
                .maxFrameBytes(scenario.get(Knob.FRAME_BYTES))
                .checksums(scenario.has(Knob.CHECKSUMS))
                .streamMode(scenario.has(Knob.STREAM_MODE))
                .acceptTags(acceptsTags(scenario))
                .learn(scenario.has(Knob.LEARN))
                .shareCodebook(true)
                .executor(jobs);
        int arity = scenario.get(Knob.ARITY);
        // With two to choose from, the line changes its arity once it has measured the channel.
        builder.arities(scenario.has(Knob.LEVELS) && arity != 2 ? new int[] {2, arity} : new int[] {arity});
        if (!scenario.has(Knob.STREAM_MODE)) {
            builder.maxMessageBytes(MAX_MESSAGE_BYTES);
        }
        if (scenario.has(server ? Knob.SERVER_CODEBOOK : Knob.CLIENT_CODEBOOK)) {
            builder.codebook(CODEBOOKS.get(server ? 1 : 0));
        }
        if (HISTORY.isPresent()) {
            try {
                HISTORY.get().invoke(builder, scenario.get(Knob.HISTORY_BYTES));
            } catch (ReflectiveOperationException e) {
                throw new LinkageError("cannot set the history", e);
            }
        }
        return builder.build();
    }

    static boolean listens(Scenario scenario, boolean server) {
        return scenario.has(server ? Knob.SERVER_HEARTBEAT : Knob.CLIENT_HEARTBEAT);
    }

    static boolean acceptsTags(Scenario scenario) {
        return scenario.has(Knob.TAGS) && !scenario.has(Knob.STREAM_MODE);
    }

    private static Codebook codebook(String phrase) {
        return Codebook.of(new byte[][] {phrase.getBytes(US_ASCII)}, new long[] {1 << 20});
    }
}
