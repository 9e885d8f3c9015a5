/** Negotiation and frames, as state machines that know no channel, thread or clock. */
@NullMarked
package io.dhuff.internal.protocol;

import org.jspecify.annotations.NullMarked;
