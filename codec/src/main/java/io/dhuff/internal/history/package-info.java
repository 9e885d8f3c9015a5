/**
 * Coding with copies from the frames that went before, as docs/protocol/history.md specifies it. Start at {@link
 * io.dhuff.internal.history.Tokens} for the format, and at the encoder and decoder for its use.
 */
@NullMarked
package io.dhuff.internal.history;

import org.jspecify.annotations.NullMarked;
