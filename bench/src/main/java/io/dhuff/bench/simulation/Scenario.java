package io.dhuff.bench.simulation;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;

/** The knobs that are not at their usual values, and the moves. It decides a trial completely. */
record Scenario(Map<Knob, Integer> knobs, List<Move> moves) {
    int get(Knob knob) {
        return knobs.getOrDefault(knob, knob.usual);
    }

    boolean has(Knob knob) {
        return get(knob) != 0;
    }

    /** Drops moves, cues and knobs, and lowers amounts, for as long as the result still fails. */
    Scenario shrink(Predicate<Scenario> fails) {
        return simpler().stream()
                .filter(fails)
                .findFirst()
                .map(smaller -> smaller.shrink(fails))
                .orElse(this);
    }

    private List<Scenario> simpler() {
        List<Scenario> simpler = new ArrayList<>();
        for (int i = moves.size() - 1; i >= 0; i--) {
            List<Move> fewer = new ArrayList<>(moves);
            fewer.remove(i);
            simpler.add(new Scenario(knobs, fewer));
        }
        for (Knob knob : knobs.keySet()) {
            Map<Knob, Integer> fewer = new EnumMap<>(knobs);
            fewer.remove(knob);
            simpler.add(new Scenario(fewer, moves));
        }
        for (int i = 0; i < moves.size(); i++) {
            Move move = moves.get(i);
            if (move.cue() != Move.Cue.NOW) {
                simpler.add(with(i, new Move(move.server(), Move.Cue.NOW, move.verb(), move.amount())));
            }
            if (move.amount() > 10) {
                simpler.add(with(i, new Move(move.server(), move.cue(), move.verb(), 10)));
            }
        }
        return simpler;
    }

    private Scenario with(int index, Move move) {
        List<Move> changed = new ArrayList<>(moves);
        changed.set(index, move);
        return new Scenario(knobs, changed);
    }

    @Override
    public String toString() {
        return "  with " + knobs.toString().toLowerCase(Locale.ROOT)
                + moves.stream().map(move -> "\n  " + move).collect(joining());
    }
}
