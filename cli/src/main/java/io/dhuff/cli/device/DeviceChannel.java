package io.dhuff.cli.device;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.AbstractChannel;
import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelMetadata;
import io.netty.channel.ChannelOutboundBuffer;
import io.netty.channel.ChannelPromise;
import io.netty.channel.DefaultChannelConfig;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A connection over a {@link SampleDevice}. A write completes when the device has taken it, so writes keep to the
 * device's pace. It is public for Netty's bootstraps, which
 * make it without arguments; their initializer gives it its device.
 */
public final class DeviceChannel extends AbstractChannel {
    private static final ChannelMetadata METADATA = new ChannelMetadata(false);

    /** A peer that leaves breaks the output first. Its last words, still on the way in, get this long. */
    private static final int BROKEN_OUTPUT_SECONDS = 2;

    private final ChannelConfig config = new DefaultChannelConfig(this);
    private final SocketAddress address = new Name();
    private @Nullable DeviceThreads threads;
    private volatile String name = "a device";
    private volatile boolean open = true;
    private volatile boolean connected;
    private boolean started;

    /** How many of the flushed messages the playing thread has been given. */
    private int playing;

    private boolean outputBroken;

    public DeviceChannel() {
        super(null);
    }

    DeviceChannel(DeviceServerChannel parent) {
        super(parent);
        connected = true;
    }

    void attach(SampleDevice device) {
        name = device.name();
        threads = new DeviceThreads(device, new Events());
    }

    /** The first read or write opens the device. */
    private DeviceThreads startedThreads() {
        DeviceThreads attached = Objects.requireNonNull(threads, "the channel has no device");
        if (!started) {
            started = true;
            attached.start();
        }
        return attached;
    }

    @Override
    protected void doBeginRead() {
        startedThreads().read();
    }

    @Override
    protected void doWrite(ChannelOutboundBuffer queue) throws Exception {
        while (outputBroken && queue.current() != null) {
            queue.remove();
        }
        // All goes to the thread at once, so that the device need not wait for the event loop between two portions.
        int[] skipped = {0};
        queue.forEachFlushedMessage(message -> {
            if (skipped[0]++ >= playing) {
                playing++;
                startedThreads().play(ByteBuffer.wrap(ByteBufUtil.getBytes((ByteBuf) message)));
            }
            return true;
        });
    }

    @Override
    protected Object filterOutboundMessage(Object message) {
        if (message instanceof ByteBuf) {
            return message;
        }
        throw new UnsupportedOperationException(
                "a device takes bytes, not " + message.getClass().getName());
    }

    @Override
    protected void doClose() {
        open = false;
        if (started) {
            startedThreads().close();
        }
    }

    @Override
    protected void doDisconnect() {
        doClose();
    }

    @Override
    protected void doBind(SocketAddress local) {
        throw new UnsupportedOperationException("a device has no address to bind");
    }

    @Override
    protected AbstractUnsafe newUnsafe() {
        return new DeviceUnsafe();
    }

    @Override
    protected boolean isCompatible(EventLoop loop) {
        return true;
    }

    @Override
    protected SocketAddress localAddress0() {
        return address;
    }

    @Override
    protected SocketAddress remoteAddress0() {
        return address;
    }

    @Override
    public ChannelConfig config() {
        return config;
    }

    @Override
    public boolean isOpen() {
        return open;
    }

    @Override
    public boolean isActive() {
        return open && connected;
    }

    @Override
    public ChannelMetadata metadata() {
        return METADATA;
    }

    /** Both addresses of such a channel. As text, it is the device's name. */
    @SuppressWarnings("serial") // It is never serialized.
    public final class Name extends SocketAddress {
        private Name() {}

        @Override
        public String toString() {
            return name;
        }
    }

    private final class DeviceUnsafe extends AbstractUnsafe {
        /** There is only one peer to reach, whatever the address. */
        @Override
        public void connect(SocketAddress remote, SocketAddress local, ChannelPromise promise) {
            if (promise.setUncancellable() && ensureOpen(promise)) {
                connected = true;
                promise.trySuccess();
                pipeline().fireChannelActive();
            }
        }

        void playNext() {
            ChannelOutboundBuffer queue = outboundBuffer();
            if (queue != null && playing > 0) {
                playing--;
                queue.remove();
                flush0();
            }
        }
    }

    private final class Events implements DeviceThreads.Events {
        @Override
        public void captured(ByteBuffer bytes) {
            eventLoop().execute(() -> {
                if (open) {
                    pipeline().fireChannelRead(alloc().buffer(bytes.remaining()).writeBytes(bytes));
                    pipeline().fireChannelReadComplete();
                }
            });
        }

        @Override
        public void played() {
            eventLoop().execute(((DeviceUnsafe) unsafe())::playNext);
        }

        @Override
        public void inputEnded() {
            eventLoop().execute(() -> unsafe().close(voidPromise()));
        }

        @Override
        public void failed(IOException cause, boolean input) {
            IOException named = new IOException(
                    "cannot %s samples: %s".formatted(input ? "read" : "write", cause.getMessage()), cause);
            if (input) {
                eventLoop().execute(() -> fail(named));
                return;
            }
            eventLoop().execute(() -> {
                outputBroken = true;
                ((DeviceUnsafe) unsafe()).playNext();
                eventLoop().schedule(() -> fail(named), BROKEN_OUTPUT_SECONDS, TimeUnit.SECONDS);
            });
        }

        private void fail(IOException cause) {
            if (open) {
                pipeline().fireExceptionCaught(cause);
                unsafe().close(voidPromise());
            }
        }
    }
}
