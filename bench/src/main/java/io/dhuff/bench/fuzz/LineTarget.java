package io.dhuff.bench.fuzz;

import io.dhuff.Carrier;
import io.dhuff.SampleFormat;
import io.dhuff.bench.fuzz.Script.Action;
import io.dhuff.netty.DhuffContext;
import java.util.ArrayList;
import java.util.List;

/** The levels carrier, given raw samples and {@link Blocks}. The input is a role, a sample format and a script. */
public final class LineTarget {
    private static final List<SampleFormat> FORMATS = List.of(SampleFormat.values());

    private LineTarget() {}

    public static void fuzzerTestOneInput(byte[] data) {
        run(data);
    }

    static Endpoint run(byte[] data) {
        FuzzInput input = new FuzzInput(data);
        Endpoint endpoint = new Script(settings(input.nextByte(), input.pick(FORMATS))).playAll(input);
        Findings.require(endpoint.handler.lineStats().isPresent(), "the line has no statistics");
        return endpoint;
    }

    private static DhuffContext.Builder settings(int role, SampleFormat format) {
        return (role % 2 == 1 ? DhuffContext.forServer() : DhuffContext.forClient())
                .carrier(Carrier.LEVELS)
                .sampleFormat(format)
                .codebook(Books.TRADES)
                .shareCodebook(true)
                .maxFrameBytes(100)
                .acceptTags(true);
    }

    static List<byte[]> seeds() {
        List<byte[]> seeds = new ArrayList<>();
        for (int role = 0; role < 2; role++) {
            for (SampleFormat format : FORMATS) {
                for (int arity : new int[] {2, 3, 10, format.maxArity()}) {
                    byte[] script = Recorder.record(
                            settings(role, format),
                            settings(role + 1, format).arities(2, arity),
                            arity == 3,
                            new Blocks(format)::toParts);
                    seeds.add(FuzzInput.of(script, role, FORMATS.indexOf(format)));
                }
                byte[] raw = Recorder.record(
                        settings(role, format),
                        settings(role + 1, format),
                        false,
                        samples -> List.of(Action.FEED.with(samples)));
                seeds.add(FuzzInput.of(raw, role, FORMATS.indexOf(format)));
            }
        }
        return seeds;
    }
}
