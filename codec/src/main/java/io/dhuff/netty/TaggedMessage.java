package io.dhuff.netty;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.DefaultByteBufHolder;

/**
 * A message with a number beside it, such as a request's id. The tag travels outside the coded bytes, so it spoils no
 * phrase; it costs 2 bytes below 128, and 3 below 16,384. Write one in place of a {@link ByteBuf}, to a peer that has
 * set {@link DhuffContext.Builder#acceptTags}.
 */
public final class TaggedMessage extends DefaultByteBufHolder {
    private final long tag;

    /**
     * Pairs a tag with a message.
     *
     * @param tag any 64 bits
     * @param content the message, which is released with this object
     */
    public TaggedMessage(long tag, ByteBuf content) {
        super(content);
        this.tag = tag;
    }

    /** {@return the tag} */
    public long tag() {
        return tag;
    }

    @Override
    public TaggedMessage replace(ByteBuf content) {
        return new TaggedMessage(tag, content);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof TaggedMessage that && tag == that.tag && super.equals(other);
    }

    @Override
    public int hashCode() {
        return 31 * Long.hashCode(tag) + super.hashCode();
    }

    @Override
    public String toString() {
        return "TaggedMessage(" + Long.toUnsignedString(tag) + ", " + contentToString() + ")";
    }
}
