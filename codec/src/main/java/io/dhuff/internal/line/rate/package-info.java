/** Link training's decisions: the arity, block length and correction strength with the most goodput. */
@NullMarked
package io.dhuff.internal.line.rate;

import org.jspecify.annotations.NullMarked;
