/** Frames to the bytes of a channel, and back. A carrier neither codes nor counts. */
@NullMarked
package io.dhuff.internal.carrier;

import org.jspecify.annotations.NullMarked;
