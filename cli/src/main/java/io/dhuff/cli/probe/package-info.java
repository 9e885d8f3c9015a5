/** Measures an analogue channel from a recording of a known test signal. */
@NullMarked
package io.dhuff.cli.probe;

import org.jspecify.annotations.NullMarked;
