/** How two peers agree on their terms. */
@NullMarked
package io.dhuff.internal.handshake;

import org.jspecify.annotations.NullMarked;
