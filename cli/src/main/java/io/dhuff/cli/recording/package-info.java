/** The files of encode and decode. */
@NullMarked
package io.dhuff.cli.recording;

import org.jspecify.annotations.NullMarked;
