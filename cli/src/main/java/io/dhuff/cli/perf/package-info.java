/** The options of {@code dhuff perf}, and the tests and sweeps that they ask for. */
@NullMarked
package io.dhuff.cli.perf;

import org.jspecify.annotations.NullMarked;
