/** The {@code code} command, and its reader for tables of weights as people bring them. */
@NullMarked
package io.dhuff.cli.code;

import org.jspecify.annotations.NullMarked;
