/** The work of the serve and send commands. */
@NullMarked
package io.dhuff.cli.transfer;

import org.jspecify.annotations.NullMarked;
