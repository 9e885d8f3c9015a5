package io.dhuff.cli.io;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code HOST:PORT}, with an IPv6 address in brackets. */
public record Address(String host, int port) {
    private static final Pattern FORM = Pattern.compile("(?:\\[([^\\]\\s]+)]|([^:/\\[\\]\\s]+)):(\\d{1,5})");

    /** Empty unless the text has that form, with a port from 1 to 65535. */
    public static Optional<Address> parse(String text) {
        Matcher matcher = FORM.matcher(text);
        if (!matcher.matches()) {
            return Optional.empty();
        }
        int port = Integer.parseInt(matcher.group(3));
        String host = matcher.group(1) != null ? matcher.group(1) : matcher.group(2);
        return port < 1 || port > 65535 ? Optional.empty() : Optional.of(new Address(host, port));
    }

    /** The numeric address of a TCP socket. */
    public static Address of(SocketAddress socket) {
        InetSocketAddress address = (InetSocketAddress) socket;
        return new Address(NetUtil.toAddressString(address.getAddress()), address.getPort());
    }

    @Override
    public String toString() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}
