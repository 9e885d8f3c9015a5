package io.dhuff.cli.perf.result;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The streams of one direction, over one interval or a whole test. */
public record Flow(List<Part> parts) {
    /** One stream's part. What was sent, and the receiver's state, are known only at the end. */
    public record Part(
            Start.Stream stream,
            Span received,
            Sent sent,
            @Nullable Reception reception) {}

    /** Parts in the order of their connections, as a flow for each direction that has any. */
    public static List<Flow> group(List<Part> parts) {
        return Stream.of(false, true)
                .map(reverse -> new Flow(parts.stream()
                        .filter(part -> part.stream().reverse() == reverse)
                        .toList()))
                .filter(flow -> !flow.parts().isEmpty())
                .toList();
    }

    public Part first() {
        return parts.get(0);
    }

    public Span received() {
        return parts.stream().map(Part::received).reduce(Span.EMPTY, Span::plus);
    }

    public Sent sent() {
        return parts.stream().map(Part::sent).reduce(Sent.NONE, Sent::plus);
    }
}
