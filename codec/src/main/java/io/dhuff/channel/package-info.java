/** A simulated multi-level channel for any pipeline, and its theory. */
@NullMarked
package io.dhuff.channel;

import org.jspecify.annotations.NullMarked;
