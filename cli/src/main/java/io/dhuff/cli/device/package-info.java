/** A sound card, or a pair of FIFOs or device files, as a Netty channel that stands in for a socket. */
@NullMarked
package io.dhuff.cli.device;

import org.jspecify.annotations.NullMarked;
