package io.dhuff.netty;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.DefaultByteBufHolder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A message that holds a secret. Write one in place of a {@link ByteBuf} or a {@link TaggedMessage}, and the peer
 * receives what it wraps.
 *
 * <p>With {@linkplain DhuffContext.Builder#history history} or {@linkplain DhuffContext.Builder#learn learning}, a
 * message's size tells how much it shares with earlier ones, so whoever can add messages and see sizes can guess at a
 * secret. A private message is coded alone: it copies nothing, nothing is copied from it, and it changes no code. Its
 * own size still depends on its content.
 */
public final class PrivateMessage extends DefaultByteBufHolder {
    private final @Nullable Long tag;

    /**
     * Marks a message as private.
     *
     * @param content the message, which is released with this object
     */
    public PrivateMessage(ByteBuf content) {
        this(content, null);
    }

    /**
     * Marks a tagged message as private.
     *
     * @param message the message, which is released with this object
     */
    public PrivateMessage(TaggedMessage message) {
        this(message.content(), message.tag());
    }

    private PrivateMessage(ByteBuf content, @Nullable Long tag) {
        super(content);
        this.tag = tag;
    }

    @Nullable
    Long tag() {
        return tag;
    }

    @Override
    public PrivateMessage replace(ByteBuf content) {
        return new PrivateMessage(content, tag);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof PrivateMessage that && Objects.equals(tag, that.tag) && super.equals(other);
    }

    @Override
    public int hashCode() {
        return 31 * Objects.hashCode(tag) + super.hashCode();
    }
}
