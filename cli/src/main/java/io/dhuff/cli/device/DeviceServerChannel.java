package io.dhuff.cli.device;

import io.netty.channel.AbstractServerChannel;
import io.netty.channel.ChannelConfig;
import io.netty.channel.DefaultChannelConfig;
import io.netty.channel.EventLoop;
import java.net.SocketAddress;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Accepts one {@link DeviceChannel} at once, which waits for a peer, and the next when that one has closed. It opens no
 * socket, and only remembers the address that it is bound to.
 */
public final class DeviceServerChannel extends AbstractServerChannel {
    /** Lets the last peer finish and let go of its FIFOs, whose closing would otherwise end the next connection. */
    private static final int PAUSE_MILLIS = 1000;

    private final ChannelConfig config = new DefaultChannelConfig(this);
    private volatile @Nullable SocketAddress address;
    private volatile boolean open = true;
    private boolean accepting;

    @Override
    protected void doBeginRead() {
        if (!accepting) {
            accepting = true;
            eventLoop().execute(this::accept);
        }
    }

    private void accept() {
        if (open) {
            DeviceChannel child = new DeviceChannel(this);
            child.closeFuture().addListener(closed -> {
                if (open) {
                    eventLoop().schedule(this::accept, PAUSE_MILLIS, TimeUnit.MILLISECONDS);
                }
            });
            pipeline().fireChannelRead(child).fireChannelReadComplete();
        }
    }

    @Override
    protected void doBind(SocketAddress local) {
        address = local;
    }

    @Override
    protected void doClose() {
        open = false;
    }

    @Override
    protected boolean isCompatible(EventLoop loop) {
        return true;
    }

    @Override
    protected @Nullable SocketAddress localAddress0() {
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
        return open && address != null;
    }
}
