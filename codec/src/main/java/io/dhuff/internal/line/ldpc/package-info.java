/** A low-density parity-check code over the levels of samples: its construction, encoder and soft decoder. */
@NullMarked
package io.dhuff.internal.line.ldpc;

import org.jspecify.annotations.NullMarked;
