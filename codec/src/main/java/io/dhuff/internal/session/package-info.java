/** One connection from start to close, as a state machine that knows no channel, thread or clock. */
@NullMarked
package io.dhuff.internal.session;

import org.jspecify.annotations.NullMarked;
