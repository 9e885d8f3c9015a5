package io.dhuff.internal.training;

import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.coding.PhraseMatcher;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;

/** Grows an alphabet by joining the phrases that most often stand side by side. */
final class Trainer {
    private static final int ROUNDS = 12;

    private Trainer() {}

    static Alphabet train(Sample sample, int maxPhrases, int maxPhraseBytes, DoubleConsumer progress) {
        Alphabet alphabet = Alphabet.of(new byte[0][], new long[0]);
        for (int round = 0; round <= ROUNDS; round++) {
            byte[][] phrases = new byte[alphabet.size()][];
            Arrays.setAll(phrases, alphabet::phrase);
            PhraseMatcher matcher = new PhraseMatcher(phrases);
            long[] counts = new long[phrases.length];
            Map<Long, Long> pairs = new TreeMap<>();
            for (int piece = 0; piece < sample.pieces(); piece++) {
                long previous = -1;
                for (int at = sample.start(piece); at < sample.end(piece); ) {
                    int match = matcher.match(sample.bytes(), at, sample.end(piece));
                    int symbol = PhraseMatcher.symbol(match);
                    counts[symbol] += 4;
                    if (previous >= 0 && round < ROUNDS) {
                        pairs.merge(previous << 16 | symbol, 4L, Long::sum);
                    }
                    previous = symbol;
                    at += PhraseMatcher.lengthBytes(match);
                }
            }
            List<Map.Entry<byte[], Long>> next = new ArrayList<>();
            for (int symbol = 0; symbol < phrases.length; symbol++) {
                next.add(Map.entry(phrases[symbol], counts[symbol]));
            }
            pairs.forEach((pair, count) -> {
                byte[] first = phrases[(int) (pair >> 16)];
                byte[] second = phrases[(int) (pair & 0xFFFF)];
                if (count >= 32 && first.length + second.length <= 64) {
                    byte[] joined = Arrays.copyOf(first, first.length + second.length);
                    System.arraycopy(second, 0, joined, first.length, second.length);
                    next.add(Map.entry(joined, count));
                }
            });
            next.sort(Comparator.comparingLong(entry -> -entry.getValue()));
            List<Map.Entry<byte[], Long>> kept = new ArrayList<>();
            int count = 0;
            int bytes = 0;
            for (Map.Entry<byte[], Long> entry : next) {
                int length = entry.getKey().length;
                if (length == 1
                        || (entry.getValue() >= 12
                                && ++count <= Math.min(4096, maxPhrases)
                                && (bytes += length) <= maxPhraseBytes)) {
                    kept.add(entry);
                }
            }
            alphabet = Alphabet.of(
                    kept.stream().map(Map.Entry::getKey).toArray(byte[][]::new),
                    kept.stream().mapToLong(Map.Entry::getValue).toArray());
            progress.accept((double) round / ROUNDS);
        }
        return alphabet;
    }
}
