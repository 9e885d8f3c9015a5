/** Messages to frames, and back: one encoder and one decoder, each with its code and its counts. */
@NullMarked
package io.dhuff.internal.message;

import org.jspecify.annotations.NullMarked;
