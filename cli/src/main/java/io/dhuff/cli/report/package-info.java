/** What the reports of perf and probe share: JSON, and a page of charts. */
@NullMarked
package io.dhuff.cli.report;

import org.jspecify.annotations.NullMarked;
