/** Amplitudes: their binary formats, and the noise that they meet. */
@NullMarked
package io.dhuff.internal.sample;

import org.jspecify.annotations.NullMarked;
