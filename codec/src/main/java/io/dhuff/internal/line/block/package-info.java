/** Blocks: digits to samples and back, with sync, scrambling, correction and a CRC. */
@NullMarked
package io.dhuff.internal.line.block;

import org.jspecify.annotations.NullMarked;
