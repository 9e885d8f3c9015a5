package io.dhuff.internal.message;

import io.netty.buffer.ByteBuf;

/** A message on its way down or up. Whoever is given one must release its content. */
public record Message(ByteBuf content, boolean tagged, long tag, boolean isPrivate) {}
