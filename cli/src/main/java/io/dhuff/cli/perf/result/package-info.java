/** What a test is asked to do and what it measures, and the ledger that puts its streams together. */
@NullMarked
package io.dhuff.cli.perf.result;

import org.jspecify.annotations.NullMarked;
