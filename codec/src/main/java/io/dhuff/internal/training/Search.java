package io.dhuff.internal.training;

import static io.dhuff.internal.alphabet.Alphabet.BYTE_SYMBOLS;

import io.dhuff.internal.alphabet.Alphabet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An alphabet that improves by generations. Each one parses the sample, drops the phrases that save less than their
 * price, and adds the longer ones that would save more. Savings are those of the encoder's own greedy parse.
 */
final class Search {
    /** Bounds the time of a generation on input full of long repeats, by shortening the reach of its growth. */
    private static final int MAX_STEPS_PER_SAMPLE_BYTE = 4;

    /** Phrases that stand in for each other all look useless at once, so not all that look so may go together. */
    private static final int DROP_PERCENT = 70;

    /** Proposals overlap, and each claims the whole saving. Where room is short, they count for this much less. */
    private static final int PROPOSAL_DISCOUNT = 4;

    /** A single use becomes this weight, which puts a byte that was never used at a quarter of it. */
    private static final int ALPHABET_WEIGHT_OF_USE = 8;

    private static final double FAR_SHARE = 0.3;
    private static final double SPELLING_SHARE = 0.02;
    private static final int MIN_REACH_BYTES = 8;

    private final int maxPhrases;
    private final int maxPhraseBytes;
    private final Parse parse;
    private final Mixer mixer = new Mixer();
    private final long inheritedWeight;
    private final double inheritance;
    private Lexicon lexicon;
    private int reachBytes = MIN_REACH_BYTES;

    /** {@code inheritance} is the share of the final weights that comes from {@code start} and not from the sample. */
    Search(Alphabet start, double inheritance, int sampleBytes, int maxPhrases, int maxPhraseBytes) {
        this.maxPhrases = maxPhrases;
        this.maxPhraseBytes = maxPhraseBytes;
        this.inheritance = inheritance;
        parse = new Parse(sampleBytes);
        inheritedWeight =
                IntStream.range(0, start.size()).mapToLong(start::weight).sum();
        List<Phrase> phrases = new ArrayList<>();
        for (int symbol = 0; symbol < start.size(); symbol++) {
            long share = 1 + start.weight(symbol) * Phrase.WHOLE / inheritedWeight;
            phrases.add(new Phrase(start.phrase(symbol), share, 0));
        }
        lexicon = new Lexicon(phrases.subList(0, BYTE_SYMBOLS), phrases.subList(BYTE_SYMBOLS, phrases.size()));
    }

    /** How far a generation may lengthen a phrase. */
    enum Pace {
        /** To about twice its length, so that common short phrases are found before rare long ones cover them. */
        DOUBLING,
        FREE,
        /** Not at all: the last generations only drop what the ones before them added in vain. */
        NONE
    }

    void advance(Timeline timeline, Price price, Pace pace) {
        timeline.cutAfresh(mixer);
        long[] weights = withInheritance(parse.weigh(timeline, lexicon));
        parse.price(timeline, lexicon, weights);
        Growth growth = new Growth(timeline, parse, price);
        long allowedSteps = (long) MAX_STEPS_PER_SAMPLE_BYTE * timeline.length();
        List<Phrase> next = new ArrayList<>();
        for (int symbol = 0; symbol < lexicon.size(); symbol++) {
            if (symbol >= BYTE_SYMBOLS) {
                if (!survives(timeline, symbol, weights, price)) {
                    continue;
                }
                next.add(lexicon.phrase(symbol));
            }
            if (pace != Pace.NONE) {
                int length = lexicon.length(symbol);
                int reach = growth.steps() > 2 * allowedSteps ? MIN_REACH_BYTES : reachBytes;
                growth.extend(symbol, length, weights[symbol], pace == Pace.FREE ? reach : Math.min(reach, length + 2));
            }
        }
        for (Phrase proposal : growth.proposals()) {
            proposal.worth /= PROPOSAL_DISCOUNT;
            next.add(proposal);
        }
        long affordable = reachBytes * allowedSteps / (growth.steps() + 1);
        reachBytes = (int)
                Math.max(MIN_REACH_BYTES, Math.min(Math.min(affordable, 2L * reachBytes), Alphabet.MAX_PHRASE_BYTES));
        lexicon = new Lexicon(lexicon.singleBytes(), withinLimits(next));
    }

    /** Sets the phrase's worth: what its uses would cost more if they fell to its parent. */
    private boolean survives(Timeline timeline, int symbol, long[] weights, Price price) {
        Phrase phrase = lexicon.phrase(symbol);
        int parent = lexicon.parent(symbol);
        int uses = parse.uses(symbol);
        if (uses == 0 || weights[symbol] == 0) {
            phrase.worth = weights[symbol] * Bits.ONE;
            return phrase.isInherited() && !hasFaded(phrase);
        }
        long saving = 0;
        for (int use = 0; use < uses; use++) {
            int position = parse.position(symbol, use);
            saving += (long) timeline.weight(position)
                    * parse.costBetween(position + lexicon.length(parent), position + lexicon.length(symbol));
        }
        int extraBytes = lexicon.length(symbol) - lexicon.length(parent);
        Price due = phrase.isInherited() ? Price.OF_KEEPING : price;
        phrase.worth = due.worth(saving, uses, weights[symbol], weights[parent], extraBytes);
        return phrase.worth >= 0 || mixer.below(100) >= DROP_PERCENT;
    }

    /** An inherited phrase that goes unused loses weight with each training, and leaves when it has the least. */
    private boolean hasFaded(Phrase phrase) {
        return phrase.inheritedShare * inheritedWeight < Alphabet.weightOfClass(1) * Phrase.WHOLE;
    }

    private List<Phrase> withinLimits(List<Phrase> phrases) {
        if (phrases.size() <= maxPhrases
                && phrases.stream().mapToLong(phrase -> phrase.bytes.length).sum() <= maxPhraseBytes) {
            return phrases;
        }
        // A phrase takes a share of both limits, and is ranked by its worth for the larger one.
        double meanBytes = Math.max(1, (double) maxPhraseBytes / Math.max(1, maxPhrases));
        phrases.sort(Comparator.comparingDouble(phrase -> -phrase.worth / Math.max(meanBytes, phrase.bytes.length)));
        List<Phrase> kept = new ArrayList<>();
        int room = maxPhraseBytes;
        for (Phrase phrase : phrases) {
            if (kept.size() < maxPhrases && phrase.bytes.length <= room) {
                kept.add(phrase);
                room -= phrase.bytes.length;
            }
        }
        return kept;
    }

    private long[] withInheritance(long[] weights) {
        double total = Arrays.stream(weights).sum();
        for (int symbol = 0; symbol < weights.length; symbol++) {
            double inherited = total * lexicon.phrase(symbol).inheritedShare / Phrase.WHOLE;
            weights[symbol] = Math.round((1 - inheritance) * weights[symbol] + inheritance * inherited);
        }
        return weights;
    }

    /** The alphabet as it stands, weighed partly as if the messages to come were much further from the sample. */
    Alphabet alphabet(Timeline near) {
        long[] nearWeights = parse.weigh(near, lexicon);
        long[] farWeights = parse.weigh(near.far(), lexicon);
        long[] weights = new long[lexicon.size()];
        Arrays.setAll(
                weights, symbol -> Math.round((1 - FAR_SHARE) * nearWeights[symbol] + FAR_SHARE * farWeights[symbol]));
        addSpelling(near, weights);
        double total = Math.max(1, Arrays.stream(withInheritance(weights)).sum());
        // The total never shrinks, or a small sample would squeeze a large alphabet's rare phrases into one class.
        double scale = Math.max((double) ALPHABET_WEIGHT_OF_USE / Timeline.FULL_WEIGHT, inheritedWeight / total);
        byte[][] phrases = new byte[weights.length][];
        Arrays.setAll(phrases, symbol -> lexicon.phrase(symbol).bytes);
        Arrays.setAll(weights, symbol -> Math.round(scale * weights[symbol]));
        return Alphabet.of(phrases, weights);
    }

    /** Sets a little weight aside for text that no phrase covers, four fifths of it spread as the sample's bytes are. */
    private static void addSpelling(Timeline timeline, long[] weights) {
        double reserve =
                Timeline.FULL_WEIGHT + SPELLING_SHARE * Arrays.stream(weights).sum();
        int[] counts = new int[BYTE_SYMBOLS];
        for (int position = 0; position < timeline.length(); position++) {
            counts[timeline.bytes()[position] & 0xFF]++;
        }
        for (int value = 0; value < BYTE_SYMBOLS; value++) {
            weights[value] += Math.round(reserve * (0.8 * counts[value] / timeline.length() + 0.2 / BYTE_SYMBOLS));
        }
    }
}
