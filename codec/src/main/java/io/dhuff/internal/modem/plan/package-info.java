/** Chooses the modem's settings for a channel that has been measured. */
@NullMarked
package io.dhuff.internal.modem.plan;

import org.jspecify.annotations.NullMarked;
