package io.dhuff.internal.line.block;

import io.dhuff.internal.line.ldpc.CodeShape;
import io.dhuff.internal.line.ldpc.LevelCoder;
import io.dhuff.internal.line.ldpc.LevelLayout;
import io.dhuff.internal.line.ldpc.ReceivedSamples;

/**
 * Soft decisions: LDPC parity over the levels of a Reed-Solomon body. That inner code cannot see an impulse, which
 * moves a sample by many levels, so the outer one stays. On a line without impulses its strength is 0.
 */
final class LdpcBlockCode implements BlockCode {
    /** More rounds than this would gain under 0.02 dB. */
    private static final int MAX_ROUNDS = 30;

    /** Building a code takes as long as a round for every so many of its rows. */
    private static final int ROWS_PER_ROUND_OF_BUILDING = 12;

    private final ReedSolomonBlockCode outer;
    private final LevelCoder coder = new LevelCoder();
    private byte[] levels = {};

    LdpcBlockCode(ReedSolomonBlockCode outer) {
        this.outer = outer;
    }

    @Override
    public void write(BlockHeader header, byte[] digits, float[] samples, int start) {
        LevelLayout layout = header.levels();
        if (levels.length < header.bodySamples() + LevelCoder.SLACK_LEVELS) {
            levels = new byte[header.bodySamples() * 5 / 4 + LevelCoder.SLACK_LEVELS];
        }
        outer.complete(header, digits);
        Levels.scramble(header, digits, levels);
        coder.encode(layout, levels);
        Levels.toAmplitudes(layout.arity(), levels, 0, layout.digits(), samples, start);
        Levels.toAmplitudes(1 << layout.parityBits(), levels, layout.digits(), header.bodySamples(), samples, start);
    }

    @Override
    public Outcome read(BlockHeader header, ReceivedSamples body, byte[] digits, WorkBudget budget) {
        LevelLayout layout = header.levels();
        CodeShape shape = layout.shape();
        // Building is paid for even if the code is in the cache, so that one line's fate does not depend on others.
        int building = shape.edges() * (2 + shape.rows() / ROWS_PER_ROUND_OF_BUILDING);
        if (!budget.spend(building + ReedSolomonBlockCode.work(header))) {
            return Outcome.HOPELESS;
        }
        int rounds = coder.decode(layout, body, Math.min(MAX_ROUNDS, budget.balance() / shape.edges()), digits);
        budget.spend(rounds * shape.edges());
        Levels.unscramble(header, digits);
        int hardDigits = outer.repair(header, digits);
        boolean intact = hardDigits != ReedSolomonBlockCode.FAILED;
        return new Outcome(intact, coder.movedLevels(), intact ? hardDigits : 0, coder.verdict());
    }
}
