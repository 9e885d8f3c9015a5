/** The traffic of a test. Both ends make the same messages, so the receiver can check every byte. */
@NullMarked
package io.dhuff.cli.perf.payload;

import org.jspecify.annotations.NullMarked;
