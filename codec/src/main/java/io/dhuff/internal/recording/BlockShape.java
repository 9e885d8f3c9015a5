package io.dhuff.internal.recording;

import java.util.function.IntUnaryOperator;

/**
 * The blocks that a recording is written in.
 *
 * @param contentDigits of a full block
 * @param strength of a block, by its count of content digits
 */
record BlockShape(int arity, int contentDigits, IntUnaryOperator strength) {}
