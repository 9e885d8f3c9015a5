/** The levels carrier: its speed, its goodput and its endurance. */
@NullMarked
package io.dhuff.bench.line;

import org.jspecify.annotations.NullMarked;
