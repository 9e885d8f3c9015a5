package io.dhuff.internal.modem;

import java.util.ArrayDeque;
import java.util.Arrays;

/**
 * Decides digits, and feeds them back through the equaliser. One wrong decision would spoil the values after it, so
 * where a value lies near a threshold both levels are followed, until later values show which was right. That is the
 * M-algorithm; away from thresholds it is a plain slicer, and costs no more.
 *
 * <p>A run of wrong decisions leaves values that look right. So each digit on which a close rival disagreed also gets a
 * <em>doubt</em>, as in the soft-output Viterbi algorithm: the error that would leave as much doubt by itself.
 */
final class FeedbackSlicer {
    /** The most digits that one call decides. */
    static final int BATCH_DIGITS = 32;

    private static final int MAX_PATHS = 16;

    /** The right path falls this many variances of the noise behind the best one once in six million digits. */
    private static final double MAX_EXCESS_VARIANCES = 26;

    /** Two paths that agree on this many digits in a row have met. A level takes a byte of a long. */
    private static final int MEETING_DIGITS = Long.BYTES;

    /** One sequence of decisions. */
    private static final class Path {
        final float[] decisions;
        final float[] values;
        final float[] doubts;
        float cost;

        /** The latest levels' numbers, a byte each. Of two paths that meet, only the better is kept. */
        long trail;

        /** How many of the branches that were kept continue it. */
        int heirs;

        Path(int digits) {
            decisions = new float[digits];
            values = new float[digits];
            doubts = new float[digits];
        }
    }

    /** A path with one more decision. */
    private static final class Branch {
        int parent;
        float value;
        float decision;
        float cost;
        long trail;
    }

    private final int axes;
    private final int pastDigits;
    private final ArrayDeque<Path> spare = new ArrayDeque<>();
    private final Branch[] branches = new Branch[MAX_PATHS + 1];

    /** Best first. */
    private Path[] paths = new Path[MAX_PATHS];

    private Path[] nextPaths = new Path[MAX_PATHS];
    private int pathCount = 1;
    private int branchCount;
    private int latestCount;

    /** The index in the paths of the digit that is being decided. */
    private int next;

    FeedbackSlicer(TapLayout layout) {
        axes = layout.axes;
        pastDigits = layout.feedbackTaps();
        paths[0] = new Path(pastDigits + BATCH_DIGITS);
        Arrays.setAll(branches, i -> new Branch());
    }

    /** The height of the outer levels when an arity's levels have a mean square of 1. */
    static float outerLevel(int arity) {
        return (float) Math.sqrt(3.0 * (arity - 1) / (arity + 1));
    }

    /** How many digits before the latest batch may still have been revised. They come first in the two arrays. */
    int pastDigits() {
        return pastDigits;
    }

    float[] decisions() {
        return paths[0].decisions;
    }

    /** The equaliser's outputs, given those decisions. */
    float[] values() {
        return paths[0].values;
    }

    /** Writes the doubts about those decisions, from an index on. Rivals that are still in the race count too. */
    void copyDoubts(int from, float[] out, int at) {
        Path best = paths[0];
        int end = pastDigits + latestCount;
        System.arraycopy(best.doubts, from, out, at, end - from);
        for (int i = 1; i < pathCount; i++) {
            doubt(best, paths[i], paths[i].cost, from, end, out, at - from);
        }
    }

    /**
     * Raises the doubts where a rival that is some way behind differs, back to where the two paths last met. An error of
     * e spacings puts the next level 1 - 2e behind, so a rival that is b behind is worth an error of (1 - b) / 2.
     */
    private static void doubt(Path path, Path rival, float behind, int from, int to, float[] doubts, int shift) {
        for (int i = to - 1, agreed = 0; behind < 1 && i >= from && agreed < MEETING_DIGITS; i--) {
            float doubt = (rival.decisions[i] - path.decisions[i]) * (1 - behind) / 2;
            agreed = doubt == 0 ? agreed + 1 : 0;
            if (Math.abs(doubt) > Math.abs(doubts[i + shift])) {
                doubts[i + shift] = doubt;
            }
        }
    }

    /** Starts again after the decisions that end at an index. */
    void reset(float[] history, int end) {
        keepBestPath();
        System.arraycopy(history, end - pastDigits, paths[0].decisions, 0, pastDigits);
        Arrays.fill(paths[0].doubts, 0);
        latestCount = 0;
    }

    /** Takes digits that are known. Each input is a digit's value before the feedback from the latest decisions. */
    void follow(Equaliser equaliser, float[] inputs, int count, float[] known, int from) {
        keepBestPath();
        makeRoom(count);
        Path path = paths[0];
        System.arraycopy(known, from, path.decisions, pastDigits, count);
        for (int i = 0; i < count; i++) {
            path.values[pastDigits + i] = value(equaliser, path, inputs, i);
        }
    }

    /** Decides digits of an arity, whose errors have a mean square of {@code noise}. */
    void decide(Equaliser equaliser, float[] inputs, int count, int arity, double noise) {
        makeRoom(count);
        float outer = outerLevel(arity);
        float spacing = 2 * outer / (arity - 1);
        // The least mean square error comes with values that fall short of their levels by this factor.
        float shrink = (float) Math.max(0.5, 1 - noise);
        float levelsPerUnit = 1 / (shrink * spacing);
        float maxExcess = maxExcess(equaliser.feedbackEnergy(), noise * levelsPerUnit * levelsPerUnit);
        float middle = (arity - 1) / 2f;
        for (int i = 0; i < count; i++) {
            branchCount = 0;
            next = pastDigits + i;
            for (int parent = 0; parent < pathCount; parent++) {
                Path path = paths[parent];
                float value = value(equaliser, path, inputs, i);
                // Costs are squared distances in units of the spacing. An impulse costs every path the same.
                float place = (float) Vectors.clamp(value * levelsPerUnit, middle + 2) + middle;
                int nearest = Math.max(0, Math.min(arity - 1, (int) (place + 0.5f)));
                float miss = place - nearest;
                offer(parent, value, nearest, nearest * spacing - outer, path.cost + miss * miss, maxExcess);
                int second = miss > 0 ? nearest + 1 : nearest - 1;
                float secondCost = path.cost + (place - second) * (place - second);
                if (secondCost < branches[0].cost + maxExcess && second >= 0 && second < arity) {
                    offer(parent, value, second, second * spacing - outer, secondCost, maxExcess);
                }
            }
            extendPaths(next, maxExcess);
        }
    }

    /**
     * How far a path may fall behind before it is dropped, in squares of the spacing. A wrong level comes back through
     * the feedback, and adds its energy E to that path's later costs, give or take twice the root of E times the
     * variance. A path that is further behind than that and two such deviations will hardly catch up.
     */
    private static float maxExcess(double feedbackEnergy, double variance) {
        return (float)
                Math.min(MAX_EXCESS_VARIANCES * variance, feedbackEnergy + 4 * Math.sqrt(feedbackEnergy * variance));
    }

    private float value(Equaliser equaliser, Path path, float[] inputs, int index) {
        // With one axis or two, this is the index modulo their number.
        int axis = index & (axes - 1);
        return inputs[index] + equaliser.feedback(axis, path.decisions, pastDigits + index - axis);
    }

    /** Puts a branch in its place among the others, unless it is too far behind or a better one has its trail. */
    private void offer(int parent, float value, int level, float decision, float cost, float maxExcess) {
        if (branchCount > 0 && cost > branches[0].cost + maxExcess) {
            return;
        }
        long trail = paths[parent].trail << Byte.SIZE | level;
        int at = 0;
        while (at < branchCount && branches[at].trail != trail) {
            at++;
        }
        if (at < branchCount) {
            Branch met = branches[at];
            if (met.cost <= cost) {
                drop(parent, met.parent, cost - met.cost);
                return;
            }
            drop(met.parent, parent, met.cost - cost);
        }
        branchCount = Math.min(MAX_PATHS, Math.max(branchCount, at + 1));
        Branch branch = branches[at];
        for (; at > 0 && branches[at - 1].cost > cost; at--) {
            branches[at] = branches[at - 1];
        }
        branches[at] = branch;
        branch.parent = parent;
        branch.value = value;
        branch.decision = decision;
        branch.cost = cost;
        branch.trail = trail;
    }

    private void drop(int loser, int winner, float behind) {
        doubt(paths[winner], paths[loser], behind, 0, next, paths[winner].doubts, 0);
    }

    private void extendPaths(int at, float maxExcess) {
        float best = branches[0].cost;
        while (branches[branchCount - 1].cost > best + maxExcess) {
            branchCount--;
        }
        for (int i = 0; i < branchCount; i++) {
            Branch branch = branches[i];
            Path parent = paths[branch.parent];
            Path path = parent.heirs++ == 0 ? parent : copyOf(parent, at);
            path.decisions[at] = branch.decision;
            path.values[at] = branch.value;
            path.cost = branch.cost - best;
            path.trail = branch.trail;
            nextPaths[i] = path;
        }
        for (int i = 0; i < pathCount; i++) {
            if (paths[i].heirs == 0) {
                spare.push(paths[i]);
            }
            paths[i].heirs = 0;
        }
        Path[] old = paths;
        paths = nextPaths;
        nextPaths = old;
        pathCount = branchCount;
    }

    private Path copyOf(Path path, int digits) {
        Path copy = spare.isEmpty() ? new Path(pastDigits + BATCH_DIGITS) : spare.pop();
        System.arraycopy(path.decisions, 0, copy.decisions, 0, digits);
        System.arraycopy(path.values, 0, copy.values, 0, digits);
        System.arraycopy(path.doubts, 0, copy.doubts, 0, path.doubts.length);
        return copy;
    }

    private void keepBestPath() {
        while (pathCount > 1) {
            spare.push(paths[--pathCount]);
        }
    }

    private void makeRoom(int count) {
        for (int i = 0; i < pathCount; i++) {
            System.arraycopy(paths[i].decisions, latestCount, paths[i].decisions, 0, pastDigits);
            System.arraycopy(paths[i].values, latestCount, paths[i].values, 0, pastDigits);
            System.arraycopy(paths[i].doubts, latestCount, paths[i].doubts, 0, pastDigits);
            Arrays.fill(paths[i].doubts, pastDigits, pastDigits + BATCH_DIGITS, 0);
        }
        latestCount = count;
    }
}
