package io.dhuff.internal.recording;

import io.dhuff.internal.line.block.BlockHeader;
import java.util.function.IntFunction;

/**
 * The blocks that a recording is written in.
 *
 * @param contentDigits of a full block
 * @param block the shape of a block, by its count of content digits
 */
record BlockShape(int arity, int contentDigits, IntFunction<BlockHeader> block) {}
