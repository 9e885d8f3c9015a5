/** The two ends of a test, on sockets or in virtual time. */
@NullMarked
package io.dhuff.cli.perf.run;

import org.jspecify.annotations.NullMarked;
