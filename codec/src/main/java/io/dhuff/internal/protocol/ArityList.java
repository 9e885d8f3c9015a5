package io.dhuff.internal.protocol;

import io.dhuff.internal.proto.ArityRange;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Distinct arities in order of preference. */
public final class ArityList {
    public static final int MIN = 2;
    public static final int MAX = 256;
    public static final ArityList ALL = of(IntStream.rangeClosed(MIN, MAX).toArray());

    private final int[] arities;

    private ArityList(int[] arities) {
        this.arities = arities;
    }

    public static ArityList of(int... arities) {
        if (arities.length == 0) {
            throw new IllegalArgumentException("no arity was given");
        }
        Arrays.stream(arities).forEach(ArityList::check);
        return new ArityList(Arrays.stream(arities).distinct().toArray());
    }

    public static int check(int arity) {
        if (arity < MIN || arity > MAX) {
            throw new IllegalArgumentException("the arity is %d; it must be from %d to %d".formatted(arity, MIN, MAX));
        }
        return arity;
    }

    /** Reads a peer's list. Arities that this version does not have are left out. */
    public static ArityList fromRanges(List<ArityRange> ranges) {
        BitSet seen = new BitSet();
        int[] arities = new int[MAX];
        int count = 0;
        for (ArityRange range : ranges) {
            int first = (int) Math.max(MIN, Math.min(MAX + 1, Integer.toUnsignedLong(range.getFirst())));
            long last = Math.min(MAX, Integer.toUnsignedLong(range.getLast()));
            for (int arity = seen.nextClearBit(first); arity <= last; arity = seen.nextClearBit(arity)) {
                seen.set(arity);
                arities[count++] = arity;
            }
        }
        return new ArityList(Arrays.copyOf(arities, count));
    }

    List<ArityRange> toRanges() {
        List<ArityRange> ranges = new ArrayList<>();
        for (int from = 0, to = 1; from < arities.length; from = to++) {
            while (to < arities.length && arities[to] == arities[to - 1] + 1) {
                to++;
            }
            ranges.add(ArityRange.newBuilder()
                    .setFirst(arities[from])
                    .setLast(arities[to - 1])
                    .build());
        }
        return ranges;
    }

    /** Those that {@code other} has too, in this list's order. It may be empty. */
    public ArityList commonWith(ArityList other) {
        BitSet others = new BitSet();
        Arrays.stream(other.arities).forEach(others::set);
        return new ArityList(Arrays.stream(arities).filter(others::get).toArray());
    }

    public boolean contains(int arity) {
        return Arrays.stream(arities).anyMatch(each -> each == arity);
    }

    public boolean isEmpty() {
        return arities.length == 0;
    }

    public int first() {
        return arities[0];
    }

    public int[] toArray() {
        return arities.clone();
    }

    @Override
    public String toString() {
        return isEmpty() ? "none" : toRanges().stream().map(ArityList::describe).collect(Collectors.joining(", "));
    }

    private static String describe(ArityRange range) {
        int span = range.getLast() - range.getFirst();
        return range.getFirst() + (span == 0 ? "" : (span == 1 ? ", " : "-") + range.getLast());
    }
}
