/** The two ends of a test: what they say to each other, and how they send and receive a stream. */
@NullMarked
package io.dhuff.cli.perf.run;

import org.jspecify.annotations.NullMarked;
