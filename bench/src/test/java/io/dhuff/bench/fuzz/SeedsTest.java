package io.dhuff.bench.fuzz;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A seed that is refused at the door would leave the fuzzer there too. */
final class SeedsTest {
    @Test
    void everyHandshakeSeedDeliversItsMessages() {
        HandshakeTarget.seeds().forEach(seed -> assertDelivered(4, HandshakeTarget.run(seed)));
    }

    @Test
    void everyLineSeedDeliversItsMessages() {
        LineTarget.seeds().forEach(seed -> assertDelivered(3, LineTarget.run(seed)));
    }

    @Test
    void everyFramesSeedDeliversItsMessages() {
        FramesTarget.seeds().forEach(seed -> assertDelivered(1, FramesTarget.run(seed)));
    }

    @Test
    void everyCodebookSeedIsAccepted() {
        CodebookTarget.seeds().forEach(seed -> assertTrue(CodebookTarget.run(seed)));
    }

    @Test
    void everySeedOfTheFileReadersGivesMessages() throws IOException {
        FilesTarget.seeds().forEach(seed -> assertTrue(FilesTarget.run(seed) >= 2));
        JsonTarget.seeds().forEach(seed -> assertTrue(JsonTarget.run(seed) >= 2));
    }

    @Test
    void everySamplesSeedYieldsSamples() {
        SamplesTarget.seeds().stream()
                .map(SamplesTarget::run)
                .forEach(reading -> assertTrue(reading.samples() > 0, reading::refusal));
    }

    private static void assertDelivered(int leastMessages, Endpoint endpoint) {
        assertEquals(List.of(), endpoint.errors);
        assertTrue(endpoint.messages.size() >= leastMessages, endpoint.messages::toString);
    }
}
