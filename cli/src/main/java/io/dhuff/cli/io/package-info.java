/** Input, output and options that several commands share. */
@NullMarked
package io.dhuff.cli.io;

import org.jspecify.annotations.NullMarked;
