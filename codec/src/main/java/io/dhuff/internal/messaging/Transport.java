package io.dhuff.internal.messaging;

import io.netty.channel.Channel;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.ThreadFactory;

/**
 * Netty's transports. They are found by name, so that the native ones are optional, and through the classes that
 * Netty 4.1 and 4.2 both have.
 */
public enum Transport {
    EPOLL("io.netty.channel.epoll.Epoll", "io.netty.channel.epoll.Epoll"),
    KQUEUE("io.netty.channel.kqueue.KQueue", "io.netty.channel.kqueue.KQueue"),
    NIO("io.netty.channel.nio.Nio", "io.netty.channel.socket.nio.Nio");

    private final String groupPrefix;
    private final String channelPrefix;

    Transport(String groupPrefix, String channelPrefix) {
        this.groupPrefix = groupPrefix;
        this.channelPrefix = channelPrefix;
    }

    public static Transport best() {
        return EPOLL.isAvailable() ? EPOLL : KQUEUE.isAvailable() ? KQUEUE : NIO;
    }

    /** It has Netty's default number of threads, each of which starts when it is first needed. */
    public EventLoopGroup newGroup(String threadName) {
        try {
            return load(groupPrefix + "EventLoopGroup", EventLoopGroup.class)
                    .getConstructor(int.class, ThreadFactory.class)
                    .newInstance(0, new DefaultThreadFactory(threadName));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("cannot start the event loops of " + this, e);
        }
    }

    public Class<? extends ServerChannel> serverChannel() {
        return load(channelPrefix + "ServerSocketChannel", ServerChannel.class);
    }

    public Class<? extends Channel> clientChannel() {
        return load(channelPrefix + "SocketChannel", Channel.class);
    }

    private boolean isAvailable() {
        try {
            return (Boolean) Class.forName(groupPrefix).getMethod("isAvailable").invoke(null);
        } catch (ReflectiveOperationException | LinkageError absent) {
            return false;
        }
    }

    private static <T> Class<? extends T> load(String name, Class<T> type) {
        try {
            return Class.forName(name).asSubclass(type);
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException(name + " is not on the class path", e);
        }
    }
}
