/** A reliable, ordered carrier of packets over blocks of samples: resending, flow control and link training. It knows no channel, thread or clock. */
@NullMarked
package io.dhuff.internal.line;

import org.jspecify.annotations.NullMarked;
