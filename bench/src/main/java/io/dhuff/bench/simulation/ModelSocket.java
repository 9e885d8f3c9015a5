package io.dhuff.bench.simulation;

import io.netty.buffer.ByteBuf;
import io.netty.channel.AbstractChannel;
import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelMetadata;
import io.netty.channel.ChannelOption;
import io.netty.channel.ChannelOutboundBuffer;
import io.netty.channel.ChannelPromise;
import io.netty.channel.DefaultChannelConfig;
import io.netty.channel.EventLoop;
import io.netty.channel.local.LocalAddress;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.ChannelInputShutdownReadComplete;
import io.netty.channel.socket.DuplexChannel;
import java.io.IOException;
import java.net.SocketAddress;

/**
 * A socket channel over two {@link Pipe}s. It reads and writes as Netty's NIO channel does. With {@link Knob#EPOLL} it
 * also sees the peer's close while it is not reading, and then reads to the end, as the native transports do.
 */
final class ModelSocket extends AbstractChannel implements DuplexChannel {
    private static final ChannelMetadata METADATA = new ChannelMetadata(false, 16);
    private static final SocketAddress ADDRESS = new LocalAddress("model");

    private final Pipe in;
    private final Pipe out;
    private final int readBytes;
    private final boolean seesHangUp;
    private final ChannelConfig config = new SocketConfig();

    private boolean allowsHalfClosure;
    private boolean open = true;
    private boolean connected;
    private boolean inputShutdown;
    private boolean outputShutdown;
    private boolean selectedForRead;
    private boolean readPending;
    private boolean awaitsRoom;

    ModelSocket(Pipe in, Pipe out, Scenario scenario) {
        super(null);
        this.in = in;
        this.out = out;
        readBytes = scenario.get(Knob.READ_BYTES);
        seesHangUp = scenario.has(Knob.EPOLL);
        allowsHalfClosure = scenario.has(Knob.HALF_CLOSURE);
    }

    void becomeConnected() {
        if (open) {
            connected = true;
            pipeline().fireChannelActive();
        }
    }

    boolean hasNothingToWrite() {
        ChannelOutboundBuffer buffer = unsafe().outboundBuffer();
        return buffer == null || buffer.totalPendingWriteBytes() == 0;
    }

    boolean awaitsRoom() {
        return awaitsRoom;
    }

    boolean isReady() {
        return canGoOnWriting() || canRead();
    }

    void serve() {
        if (canGoOnWriting()) {
            awaitsRoom = false;
            ((SocketUnsafe) unsafe()).flush0();
        }
        if (canRead()) {
            readSome();
        }
    }

    private boolean canGoOnWriting() {
        return open && awaitsRoom && (out.hasRoom() || in.isReset());
    }

    private boolean canRead() {
        boolean hungUp = in.hasEnded() || in.isReset();
        return isActive()
                && !inputShutdown
                && (selectedForRead ? hungUp || in.readableBytes() > 0 : hungUp && seesHangUp);
    }

    private void readSome() {
        boolean toTheEnd = seesHangUp && (in.hasEnded() || in.isReset());
        boolean atEnd = in.readableBytes() == 0;
        for (int reads = 1; in.readableBytes() > 0 && open; reads++) {
            int count = Math.min(readBytes, in.readableBytes());
            ByteBuf bytes = alloc().ioBuffer(count);
            in.read(bytes, count);
            readPending = false;
            pipeline().fireChannelRead(bytes);
            if (!toTheEnd && (!config.isAutoRead() || reads == METADATA.defaultMaxMessagesPerRead())) {
                break;
            }
        }
        pipeline().fireChannelReadComplete();
        if (open && (atEnd || toTheEnd)) {
            endInput();
        }
        selectedForRead &= readPending || config.isAutoRead();
    }

    private void endInput() {
        if (in.isReset() && !in.hasEnded()) {
            pipeline().fireExceptionCaught(new IOException("Connection reset by peer"));
        }
        if (open && allowsHalfClosure) {
            inputShutdown = true;
            pipeline().fireUserEventTriggered(ChannelInputShutdownEvent.INSTANCE);
            pipeline().fireUserEventTriggered(ChannelInputShutdownReadComplete.INSTANCE);
        } else {
            unsafe().close(unsafe().voidPromise());
        }
    }

    @Override
    protected void doWrite(ChannelOutboundBuffer buffer) throws IOException {
        for (ByteBuf bytes = (ByteBuf) buffer.current(); bytes != null; bytes = (ByteBuf) buffer.current()) {
            if (!bytes.isReadable()) {
                buffer.remove();
            } else if (in.isReset()) {
                throw new IOException("Broken pipe");
            } else if (out.hasRoom()) {
                buffer.removeBytes(out.write(bytes));
            } else {
                awaitsRoom = true;
                return;
            }
        }
    }

    @Override
    protected Object filterOutboundMessage(Object message) {
        if (message instanceof ByteBuf) {
            return message;
        }
        throw new UnsupportedOperationException("unsupported message type");
    }

    @Override
    protected void doBeginRead() {
        readPending = true;
        selectedForRead = true;
    }

    @Override
    protected void doRegister(ChannelPromise promise) {
        ((VirtualLoop) eventLoop()).serve(this);
        promise.setSuccess();
    }

    @Override
    protected void doDeregister() {
        ((VirtualLoop) eventLoop()).serve(null);
    }

    @Override
    protected void doShutdownOutput() {
        outputShutdown = true;
        out.end();
    }

    @Override
    protected void doClose() {
        open = false;
        out.end();
        in.closeReader();
    }

    @Override
    protected void doDisconnect() {
        doClose();
    }

    @Override
    protected void doBind(SocketAddress address) {
        throw new UnsupportedOperationException();
    }

    @Override
    public ChannelFuture shutdownOutput() {
        return shutdownOutput(newPromise());
    }

    @Override
    public ChannelFuture shutdownOutput(ChannelPromise promise) {
        ((SocketUnsafe) unsafe()).shutdownOutput(promise);
        return promise;
    }

    @Override
    public ChannelFuture shutdownInput() {
        return shutdownInput(newPromise());
    }

    @Override
    public ChannelFuture shutdownInput(ChannelPromise promise) {
        throw new UnsupportedOperationException();
    }

    @Override
    public ChannelFuture shutdown() {
        return shutdown(newPromise());
    }

    @Override
    public ChannelFuture shutdown(ChannelPromise promise) {
        throw new UnsupportedOperationException();
    }

    @Override
    public boolean isInputShutdown() {
        return inputShutdown || !isActive();
    }

    @Override
    public boolean isOutputShutdown() {
        return outputShutdown || !isActive();
    }

    @Override
    public boolean isShutdown() {
        return isInputShutdown() && isOutputShutdown();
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
    public ChannelConfig config() {
        return config;
    }

    @Override
    public ChannelMetadata metadata() {
        return METADATA;
    }

    @Override
    protected boolean isCompatible(EventLoop loop) {
        return loop instanceof VirtualLoop;
    }

    @Override
    protected SocketAddress localAddress0() {
        return ADDRESS;
    }

    @Override
    protected SocketAddress remoteAddress0() {
        return ADDRESS;
    }

    @Override
    protected AbstractUnsafe newUnsafe() {
        return new SocketUnsafe();
    }

    private final class SocketUnsafe extends AbstractUnsafe {
        @Override
        public void connect(SocketAddress remote, SocketAddress local, ChannelPromise promise) {
            throw new UnsupportedOperationException();
        }

        @Override
        protected void flush0() {
            if (!awaitsRoom) {
                super.flush0();
            }
        }
    }

    private final class SocketConfig extends DefaultChannelConfig {
        SocketConfig() {
            super(ModelSocket.this);
        }

        @Override
        @SuppressWarnings("unchecked")
        public <T> T getOption(ChannelOption<T> option) {
            return option.equals(ChannelOption.ALLOW_HALF_CLOSURE)
                    ? (T) Boolean.valueOf(allowsHalfClosure)
                    : super.getOption(option);
        }

        @Override
        public <T> boolean setOption(ChannelOption<T> option, T value) {
            if (option.equals(ChannelOption.ALLOW_HALF_CLOSURE)) {
                allowsHalfClosure = (Boolean) value;
                return true;
            }
            return super.setOption(option, value);
        }

        @Override
        protected void autoReadCleared() {
            readPending = false;
            selectedForRead = false;
        }
    }
}
