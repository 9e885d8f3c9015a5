package io.dhuff.internal.modem;

/**
 * All that a receiver has learnt from a preamble.
 *
 * @param start the alignment of the preamble's first symbol
 * @param end the alignment of the symbol after its last
 * @param noise the mean square error to expect of a digit
 */
record Training(Comb comb, MatchedFilter filter, Equaliser equaliser, Alignment start, Alignment end, double noise) {}
