/** The Netty codec. Build one {@link io.dhuff.netty.DhuffContext}, and give each channel a handler from it. */
@NullMarked
package io.dhuff.netty;

import org.jspecify.annotations.NullMarked;
