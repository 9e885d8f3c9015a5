/** The time as an event loop sees it. */
@NullMarked
package io.dhuff.internal.clock;

import org.jspecify.annotations.NullMarked;
