/** Codebooks: the phrases that messages are cut into, their trainer and their file. */
@NullMarked
package io.dhuff.codebook;

import org.jspecify.annotations.NullMarked;
