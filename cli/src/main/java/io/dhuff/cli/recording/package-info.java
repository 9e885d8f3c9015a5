/** What encode and decode do between messages and samples. */
@NullMarked
package io.dhuff.cli.recording;

import org.jspecify.annotations.NullMarked;
