package io.dhuff.internal.carrier;

/**
 * How one end's modem meets its channel.
 *
 * @param channelHasClock whether the channel takes samples at a pace of its own
 */
public record ModemOptions(boolean server, int sampleRate, boolean channelHasClock) {}
