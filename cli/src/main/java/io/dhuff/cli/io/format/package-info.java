/** Streams that undo the form in which a file is kept, and guesses at that form. */
@NullMarked
package io.dhuff.cli.io.format;

import org.jspecify.annotations.NullMarked;
