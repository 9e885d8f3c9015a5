/**
 * The modem in both directions at once. Each end calls with a {@link io.dhuff.internal.modem.live.Sounding}; the other
 * measures it and answers with the waveform to use. Start at {@link io.dhuff.internal.modem.live.LiveModem}.
 */
@NullMarked
package io.dhuff.internal.modem.live;

import org.jspecify.annotations.NullMarked;
