package io.dhuff.internal.line.rate;

import java.util.function.Consumer;

/** What one block code can do at one arity, under given conditions. */
interface CodePlanner {
    /** A quick estimate of the bits a sample in long blocks, by which to pick the arities that are worth planning. */
    double promise();

    /** Offers the shapes worth weighing for a full block of up to this much content. */
    void offerFullBlocks(int mostContent, Consumer<Choice> offers);

    /** The best shape for this much content. Its chance of success is 0 if the code has none. */
    Choice choose(int content);
}
