/** Fuzz targets and their seeds. They need nothing of Jazzer, which {@code bench/fuzz} runs them with. */
@NullMarked
package io.dhuff.bench.fuzz;

import org.jspecify.annotations.NullMarked;
