/** What a test is asked to do, and what it measures, as plain values. */
@NullMarked
package io.dhuff.cli.perf.result;

import org.jspecify.annotations.NullMarked;
