/** Results as text, JSON, CSV and a page of charts. */
@NullMarked
package io.dhuff.cli.perf.output;

import org.jspecify.annotations.NullMarked;
