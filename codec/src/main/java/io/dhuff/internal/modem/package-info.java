/**
 * Digits to a waveform and back, with no I/O or clock. {@link io.dhuff.internal.modem.Modulator} and {@link
 * io.dhuff.internal.modem.Demodulator} each name their chain of blocks.
 *
 * <p>A symbol is one digit at baseband, and two on a carrier wave, where arrays hold the two axes in turn. Inside the
 * modem, digits of every arity have a mean square of 1.
 */
@NullMarked
package io.dhuff.internal.modem;

import org.jspecify.annotations.NullMarked;
