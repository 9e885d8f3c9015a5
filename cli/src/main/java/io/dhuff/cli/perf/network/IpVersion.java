package io.dhuff.cli.perf.network;

import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;

/** The addresses that a test may use. */
public enum IpVersion {
    ANY,
    IPV4,
    IPV6;

    public InetAddress loopback() {
        return switch (this) {
            case ANY -> InetAddress.getLoopbackAddress();
            case IPV4 -> NetUtil.LOCALHOST4;
            case IPV6 -> NetUtil.LOCALHOST6;
        };
    }

    /** The host's first address of this version. */
    public InetAddress lookUp(String host) throws IOException {
        try {
            return Arrays.stream(InetAddress.getAllByName(host))
                    .filter(this::allows)
                    .findFirst()
                    .orElseThrow(
                            () -> new IOException("%s has no IPv%d address".formatted(host, this == IPV4 ? 4 : 6)));
        } catch (UnknownHostException e) {
            throw new IOException("cannot find the host " + host, e);
        }
    }

    public boolean allows(InetAddress address) {
        return this == ANY || (address instanceof Inet4Address) == (this == IPV4);
    }
}
