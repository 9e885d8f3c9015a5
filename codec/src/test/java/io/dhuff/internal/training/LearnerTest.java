package io.dhuff.internal.training;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.codebook.Codebook;
import io.dhuff.codebook.CodebookTrainer;
import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.alphabet.AlphabetPacker;
import io.dhuff.internal.alphabet.BuiltInAlphabet;
import io.dhuff.netty.DhuffCoder;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class LearnerTest {
    private final SplittableRandom random = new SplittableRandom(2);

    /** A sender that runs each round at once. */
    private static final class Connection {
        final Learner learner;
        Alphabet alphabet;
        DhuffCoder coder;
        int rounds;
        int updates;

        Connection(Alphabet start, Learner learner) {
            this.learner = learner;
            use(start);
        }

        Connection() {
            this(BuiltInAlphabet.get(), new Learner(16_384, 512 * 1024));
        }

        void use(Alphabet next) {
            byte[][] phrases = new byte[next.size()][];
            long[] weights = new long[next.size()];
            Arrays.setAll(phrases, next::phrase);
            Arrays.setAll(weights, next::weight);
            alphabet = next;
            coder = DhuffCoder.of(Codebook.of(phrases, weights), 3);
        }

        /** Returns all bytes sent, updates included, over the messages' own. */
        double send(int bytes, Supplier<byte[]> messages) {
            long rawBytes = 0;
            long wireBytes = 0;
            while (rawBytes < bytes) {
                byte[] message = messages.get();
                int size = coder.encode(message).length;
                rawBytes += message.length;
                wireBytes += size;
                learner.observe(message, 0, message.length, size);
                if (learner.isDue()) {
                    rounds++;
                    Optional<Alphabet> next = learner.beginRound(alphabet, 3).get();
                    if (next.isPresent()) {
                        updates++;
                        wireBytes += AlphabetPacker.pack(next.get(), alphabet).length + 130;
                        use(next.get());
                    }
                }
            }
            return (double) wireBytes / rawBytes;
        }
    }

    private static void assertBelow(double limit, double actual) {
        assertTrue(actual < limit, actual + " is not below " + limit);
    }

    @Test
    void learningFromNothingPaysForItsUpdates() {
        assertBelow(0.10, new Connection().send(200_000, () -> Traffic.trade(random)));
    }

    @Test
    void noiseBringsNoUpdateAndFewRounds() {
        Connection connection = new Connection();
        connection.send(8 << 20, () -> Traffic.noise(random, 1000));
        assertEquals(0, connection.updates);
        assertBelow(12, connection.rounds);
    }

    @Test
    void changedTrafficIsLearnedBeforeTheNextRegularRound() {
        Connection connection = new Connection();
        connection.send(6 << 20, () -> Traffic.trade(random));
        connection.send(150_000, () -> Traffic.request(random));
        assertBelow(0.15, connection.send(20_000, () -> Traffic.request(random)));
    }

    @Test
    void aGivenCodebookOutlivesASpellOfOtherTraffic() {
        CodebookTrainer trainer = new CodebookTrainer();
        for (int i = 0; i < 1000; i++) {
            trainer.add(Traffic.trade(random));
        }
        Codebook given = trainer.train();
        Connection connection =
                new Connection(Alphabet.of(given.phrases(), given.weights()), new Learner(16_384, 512 * 1024));
        assertBelow(0.3, connection.send(40_000, () -> Traffic.request(random)));
        assertBelow(0.12, connection.send(2000, () -> Traffic.trade(random)));
    }

    @Test
    void updatesKeepToLimitsBelowTheStartingCodebook() {
        Connection connection = new Connection(BuiltInAlphabet.get(), new Learner(20, 600));
        connection.send(30_000, () -> Traffic.trade(random));
        assertBelow(21, connection.alphabet.phraseCount());
        assertBelow(601, connection.alphabet.phraseBytes());
    }

    @Test
    void aRoundIsNotDisturbedByLaterFrames() {
        Learner quiet = new Learner(1000, 50_000);
        Learner busy = new Learner(1000, 50_000);
        for (int i = 0; i < 200; i++) {
            byte[] message = Traffic.trade(random);
            quiet.observe(message, 0, message.length, 70);
            busy.observe(message, 0, message.length, 70);
        }
        Supplier<Optional<Alphabet>> round = busy.beginRound(BuiltInAlphabet.get(), 2);
        assertFalse(busy.isDue());
        for (int i = 0; i < 10; i++) {
            busy.observe(Traffic.noise(random, 65_536), 0, 65_536, 65_540);
        }
        assertEquals(
                quiet.beginRound(BuiltInAlphabet.get(), 2).get().orElseThrow(),
                round.get().orElseThrow());
    }

    @Test
    void aGigabyteHasFewRoundsEvenIfItNeverSettles() {
        Schedule schedule = new Schedule();
        int rounds = 0;
        while (schedule.sentBytes() < 1L << 30) {
            schedule.count(65_536, random.nextInt(65_536));
            if (schedule.bytesUntilDue() <= 0) {
                schedule.roundBegan();
                rounds++;
            }
        }
        assertBelow(60, rounds);
    }

    @Test
    void eachOfManyChangesOfTrafficIsAnswered() {
        Schedule schedule = new Schedule();
        for (int change = 0; change < 8; change++) {
            int wireBytes = 900;
            for (int frame = 0; frame < 2000; frame++) {
                schedule.count(1000, wireBytes);
                if (schedule.bytesUntilDue() <= 0) {
                    schedule.roundBegan();
                    wireBytes = 200;
                }
                assertTrue(frame < 600 || wireBytes == 200, "change " + change);
            }
        }
    }
}
