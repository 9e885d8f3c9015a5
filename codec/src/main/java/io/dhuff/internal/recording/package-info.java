/** One-way recordings: messages as blocks that each decode alone, with their codebook. */
@NullMarked
package io.dhuff.internal.recording;

import org.jspecify.annotations.NullMarked;
