/** Measures what a codebook would save. */
@NullMarked
package io.dhuff.cli.eval;

import org.jspecify.annotations.NullMarked;
