package io.dhuff.bench.simulation;

import io.dhuff.bench.simulation.Move.Cue;
import io.dhuff.bench.simulation.Move.Verb;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Draws the scenario of a seed. Each leaves out about half of the verbs, so that some have no fault at all and others
 * dwell on a few things; with every verb in play, most connections would end within a few moves.
 */
final class Dice {
    private static final int MAX_MOVES = 40;
    private static final int ONE_FLOOD_IN = 3000;
    private static final Cue[] CUES = Cue.values();

    private final SplittableRandom random;
    private final Map<Knob, Integer> knobs = new EnumMap<>(Knob.class);
    private final List<Move> moves = new ArrayList<>();

    private Dice(long seed) {
        random = new SplittableRandom(seed);
    }

    static Scenario draw(long seed) {
        return new Dice(seed).scenario();
    }

    private Scenario scenario() {
        for (Knob knob : Knob.values()) {
            int value = knob.draw(random);
            if (value != knob.usual) {
                knobs.put(knob, value);
            }
        }
        boolean levels = knobs.containsKey(Knob.LEVELS);
        // Long messages and tiny reads cost the most time, on levels above all.
        boolean large = random.nextInt(levels ? 100 : 8) == 0;
        if (large || levels) {
            knobs.remove(Knob.READ_BYTES, 7);
        }
        if (large && levels) {
            knobs.remove(Knob.SOCKET_BYTES);
        }
        if (random.nextInt(4) > 0) {
            moves.add(new Move(false, Cue.NOW, Verb.WAIT, 200));
        }
        if (!levels && random.nextInt(ONE_FLOOD_IN) == 0) {
            knobs.keySet().removeAll(List.of(Knob.FRAME_BYTES, Knob.READ_BYTES, Knob.SOCKET_BYTES, Knob.LEARN));
            knobs.put(Knob.CLIENT_CODEBOOK, 1);
            moves.add(new Move(false, Cue.NOW, Verb.FLOOD, 300));
        }
        addMoves(verbsInPlay(large), large);
        return new Scenario(knobs, moves);
    }

    /** Each verb is listed as often as its weight. */
    private List<Verb> verbsInPlay(boolean large) {
        List<Verb> verbs = new ArrayList<>();
        for (Verb verb : Verb.values()) {
            int percentInPlay = switch (verb) {
                case WAIT, FLUSH -> 95;
                case WRITE, CLOSE -> 70;
                case CHANGE_CODEBOOK -> 8;
                case CUT -> large ? 40 : 15;
                case ABORT, REMOVE_HANDLER, RESET, MOVE_TO_NEW_LOOP, HOLD_CONFIRMATIONS -> 15;
                case DROPOUT -> knobs.containsKey(Knob.LEVELS) ? 40 : 0;
                case FLOOD -> 0;
                default -> 45;
            };
            int weight = switch (verb) {
                case WRITE, WAIT, FLUSH -> 6;
                case WRITE_VOID, TURNS -> 4;
                case WRITE_PRIVATE, CONFIRM, PAUSE, READ -> 2;
                default -> 1;
            };
            for (int i = random.nextInt(100) < percentInPlay ? weight : 0; i > 0; i--) {
                verbs.add(verb);
            }
        }
        verbs.add(Verb.WAIT);
        return verbs;
    }

    private void addMoves(List<Verb> verbs, boolean large) {
        int percentCued = pick(0, 15, 40);
        int percentServer = pick(5, 50, 50, 95);
        for (int count = random.nextInt(1, MAX_MOVES); count > 0; count--) {
            Verb verb = verbs.get(random.nextInt(verbs.size()));
            boolean ofTheReader = verb == Verb.PAUSE || verb == Verb.RESUME || verb == Verb.READ;
            boolean server = (random.nextInt(100) < percentServer) != ofTheReader;
            boolean cued = verb.compareTo(Verb.STALL) <= 0 && random.nextInt(100) < percentCued;
            moves.add(
                    new Move(server, cued ? CUES[random.nextInt(1, CUES.length)] : Cue.NOW, verb, amount(verb, large)));
        }
        moves.add(new Move(false, Cue.NOW, Verb.WAIT, pick(0, 100, 100, 1500)));
    }

    private int amount(Verb verb, boolean large) {
        return switch (verb) {
            case WRITE, WRITE_VOID, WRITE_TAGGED, WRITE_PRIVATE, WRITE_CANCELLED, WRITE_AND_CANCEL -> size(large);
            case WRITE_WRONG_TYPE, CLOSE, CHANGE_CODEBOOK -> random.nextInt(2);
            case STALL -> pick(5, 300, 4500, 12_000);
            case DROPOUT -> pick(8, 400, 4000);
            case WAIT -> pick(1, 1, 7, 7, 50, 50, 600, 1200, 3500, 11_000);
            case TURNS -> random.nextInt(1, 4);
            default -> 0;
        };
    }

    private int size(boolean large) {
        int roll = random.nextInt(100);
        if (roll < 7 && !knobs.containsKey(Knob.STREAM_MODE)) {
            return Contexts.MAX_MESSAGE_BYTES + 1;
        }
        if (roll < 40 && large) {
            return pick(5000, 40_001, 65_537, 70_000, Contexts.MAX_MESSAGE_BYTES);
        }
        return roll < 85 ? random.nextInt(40) : random.nextInt(60, knobs.containsKey(Knob.LEVELS) ? 300 : 3000);
    }

    private int pick(int... values) {
        return values[random.nextInt(values.length)];
    }
}
