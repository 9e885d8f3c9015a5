/**
 * Two whole pipelines on modelled sockets, in virtual time. A seed draws a {@link io.dhuff.bench.simulation.Scenario}, a
 * {@code Trial} plays it, and a {@code Judge} holds what happens to the rules. It uses the public API alone, so it also
 * runs on the release's jar.
 */
@NullMarked
package io.dhuff.bench.simulation;

import org.jspecify.annotations.NullMarked;
