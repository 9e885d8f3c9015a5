package io.dhuff.internal.modem.live;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.modem.Waveform;
import java.util.ArrayDeque;
import java.util.EnumSet;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class NegotiationTest {
    private static final int DIGITS = Note.header(0).contentDigits();

    private static byte[] digits(Note note) {
        byte[] digits = new byte[DIGITS + 8];
        note.write(digits);
        return digits;
    }

    @Test
    void aNoteIsThatOfTheProtocolPage() {
        Note note = new Note(
                EnumSet.of(Note.Flag.SERVER, Note.Flag.CALLING, Note.Flag.ASKING),
                1,
                2,
                new Waveform(48_000, 3000, 1850, -15.5, 2048));
        String golden = "001 1101000 00000001 00000010 0000101110111000 0000011100111010 00111110 1011";
        byte[] digits = digits(note);
        StringBuilder written = new StringBuilder();
        for (int i = 0; i < DIGITS; i++) {
            written.append(digits[i]);
        }
        assertEquals(golden.replace(" ", ""), written.toString());
        assertEquals(note, Note.read(digits, DIGITS, 48_000));
    }

    @Test
    void aBandThatTouchesALimitSurvivesRounding() {
        for (double sampleRate : new double[] {8000, 44_100, 48_000, 1e6}) {
            for (double share = 0.05; share < 0.45; share += 0.0137) {
                double half = sampleRate * share * (1 + Waveform.ROLL_OFF) / 2;
                for (double centre : new double[] {half, sampleRate / 2 - half}) {
                    Waveform edge = new Waveform(sampleRate, sampleRate * share, centre, -15, 1024);
                    Note note = new Note(EnumSet.noneOf(Note.Flag.class), 1, 1, edge);
                    Waveform read = Note.read(digits(note), DIGITS, sampleRate).answer();
                    assertNotNull(read);
                    assertEquals(edge.symbolRate(), read.symbolRate(), sampleRate / 20_000);
                }
            }
        }
    }

    @Test
    void anyDigitsGiveANoteOrOurOwnError() {
        SplittableRandom random = new SplittableRandom(1);
        EnumSet<ErrorCode> refusals = EnumSet.noneOf(ErrorCode.class);
        for (int round = 0; round < 2000; round++) {
            byte[] digits = new byte[100];
            for (int i = 0; i < digits.length; i++) {
                digits[i] = (byte) random.nextInt(2);
            }
            try {
                Note.read(digits, random.nextInt(90), 48_000);
            } catch (DhuffException refusal) {
                refusals.add(refusal.code());
            }
        }
        assertEquals(EnumSet.of(ErrorCode.UNSUPPORTED_VERSION, ErrorCode.PROTOCOL_VIOLATION), refusals);
    }

    @Test
    void afterAnyLossesDelaysAndUpsetsBothEndsComeToAgree() {
        for (int seed = 0; seed < 200; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            List<Negotiation> ends = List.of(new Negotiation(false), new Negotiation(true));
            List<Queue<Note>> toward = List.of(new ArrayDeque<>(), new ArrayDeque<>());
            for (int step = 0; step < 600; step++) {
                boolean stormy = step < 500;
                int side = stormy ? random.nextInt(2) : step % 2;
                Negotiation end = ends.get(side);
                switch (stormy ? random.nextInt(20) : -1) {
                    case 0 -> end.onDeafness();
                    case 1 -> end.withdrawAnswer();
                    case 2 -> end.onTraining();
                    default -> {}
                }
                Note said = end.nextNote(false);
                if (!stormy || random.nextBoolean()) {
                    toward.get(1 - side).add(said);
                }
                for (Queue<Note> in = toward.get(side); in.size() > (stormy ? random.nextInt(8) : 0); ) {
                    end.onNote(in.remove(), () -> new Waveform(48_000, 1000 + random.nextInt(9000), 0, -15, 1024));
                }
            }
            for (int side = 0; side < 2; side++) {
                assertTrue(ends.get(side).isConnected(), "seed " + seed);
                assertEquals(ends.get(1 - side).answer(), ends.get(side).sending());
                assertFalse(ends.get(side).hasNews());
            }
        }
    }

    @Test
    void neitherEndMixesTwoConnections() {
        Negotiation old = new Negotiation(true);
        old.onBlockSent();
        old.onBlockHeard();
        Negotiation fresh = new Negotiation(false);
        assertFalse(fresh.onNote(old.nextNote(true), () -> null));
        assertFalse(fresh.hasPeerLeft());
        assertThrows(DhuffException.class, () -> old.onNote(fresh.nextNote(false), () -> null));
    }
}
