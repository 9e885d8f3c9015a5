/** The dhuff command. */
@NullMarked
package io.dhuff.cli;

import org.jspecify.annotations.NullMarked;
