package io.dhuff.cli.perf;

import io.dhuff.cli.device.DeviceOptions;
import io.dhuff.cli.io.Address;
import io.dhuff.cli.perf.network.IpVersion;
import io.dhuff.cli.perf.network.Link;
import io.dhuff.cli.perf.network.Network;
import io.dhuff.cli.perf.network.SocketNetwork;
import io.dhuff.cli.perf.network.VirtualNetwork;
import io.dhuff.cli.perf.output.TextOutput;
import io.dhuff.cli.perf.output.Units;
import io.dhuff.cli.perf.payload.Corpus;
import io.dhuff.cli.perf.result.Observer;
import io.dhuff.cli.perf.run.Server;
import io.netty.channel.Channel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which ends this process runs, and where the other is. */
final class Endpoints {
    private static final int DEFAULT_PORT = 5201;

    @Option(
            names = {"-s", "--server"},
            description = "Serve tests. Each client says what its test is.")
    boolean server;

    @Option(
            names = {"-c", "--client"},
            paramLabel = "HOST",
            description = "Run a test against the server on HOST, or HOST:PORT.")
    private @Nullable String host;

    @Option(names = "--loopback", description = "Run both ends here.")
    boolean loopback;

    @Option(
            names = {"-p", "--port"},
            paramLabel = "PORT",
            description = "The server's port; with -s, 0 picks one. Default: 5201.")
    private @Nullable Integer port;

    @Option(
            names = {"-B", "--bind"},
            paramLabel = "HOST",
            description = "Where the server listens. Default: loopback only; 0.0.0.0 is every interface.")
    private @Nullable String bind;

    @Option(
            names = {"-1", "--one-off"},
            description = "Serve one test, then exit.")
    boolean oneOff;

    @Option(
            names = "--server-max-duration",
            paramLabel = "SECONDS",
            converter = Amounts.Time.class,
            description = "Refuse a longer test. Default: 86400.")
    @Nullable
    Long maxNanos;

    @Option(
            names = "--connect-timeout",
            paramLabel = "MS",
            description = "Give up connecting after this long. Default: 10000.")
    private int connectTimeoutMillis = 10_000;

    @Option(
            names = {"-4", "--version4"},
            description = "Use only IPv4.")
    private boolean onlyIpv4;

    @Option(
            names = {"-6", "--version6"},
            description = "Use only IPv6.")
    private boolean onlyIpv6;

    @Option(
            names = {"-N", "--no-delay"},
            description = "Turn Nagle's algorithm off, as it always is here.")
    @SuppressWarnings("UnusedVariable") // Netty sets TCP_NODELAY on every socket.
    private boolean noDelay;

    @Option(
            names = {"-u", "--udp"},
            hidden = true)
    private boolean udp;

    /** On a device, an end that is not the server is the client, and has no host to name. */
    void check(boolean onDevice) {
        TestOptions.require(
                !udp,
                "there is no -u: dhuff needs a stream that loses and reorders nothing, so it does not run over UDP; for a lossy link, try --snr");
        TestOptions.require(!(onlyIpv4 && onlyIpv6), "-4 and -6 exclude each other");
        boolean client = host != null || (onDevice && !server && !loopback);
        TestOptions.require(
                Stream.of(server, client, loopback).filter(given -> given).count() == 1,
                "give one of -s, -c HOST and --loopback");
        TestOptions.require(
                server || (bind == null && !oneOff && maxNanos == null), "-B, -1 and --server-max-duration go with -s");
        int least = host == null ? 0 : 1;
        TestOptions.require(
                port == null || (port >= least && port <= 65_535),
                "the port is " + port + "; it must be " + least + " to 65535");
        TestOptions.require(
                host == null || port == null || Address.parse(host).isEmpty(),
                "give the port once: after the host, or with -p");
        TestOptions.require(host == null || !host.isBlank(), "-c needs a host");
        TestOptions.require(connectTimeoutMillis >= 0, "--connect-timeout takes no negative time");
    }

    IpVersion ipVersion() {
        return onlyIpv4 ? IpVersion.IPV4 : onlyIpv6 ? IpVersion.IPV6 : IpVersion.ANY;
    }

    InetSocketAddress bindAddress() throws IOException {
        int number = port != null ? port : loopback ? 0 : DEFAULT_PORT;
        return new InetSocketAddress(
                bind == null ? ipVersion().loopback() : ipVersion().lookUp(bind), number);
    }

    /** Sockets that lead to the server. With {@code --loopback} they start one, over {@code serverLink}. */
    Network sockets(Link serverLink, @Nullable Corpus corpus, DeviceOptions device) throws IOException {
        SocketNetwork network = new SocketNetwork(device);
        if (device.isOn()) {
            return network;
        }
        try {
            InetSocketAddress address = host != null
                    ? serverAddress(host)
                    : network.listen(bindAddress(), ipVersion(), privateServer(network, serverLink, corpus));
            network.aimAt(address, Duration.ofMillis(connectTimeoutMillis));
            return network;
        } catch (IOException | RuntimeException e) {
            network.close();
            throw e;
        }
    }

    private InetSocketAddress serverAddress(String text) throws IOException {
        Address address = Address.parse(text).orElse(new Address(text, port == null ? DEFAULT_PORT : port));
        return ipVersion() == IpVersion.ANY
                ? InetSocketAddress.createUnresolved(address.host(), address.port())
                : new InetSocketAddress(ipVersion().lookUp(address.host()), address.port());
    }

    static Network virtual(Link serverLink, @Nullable Corpus corpus) {
        VirtualNetwork network = new VirtualNetwork();
        network.listen(privateServer(network, serverLink, corpus));
        return network;
    }

    private static Consumer<Channel> privateServer(Network network, Link link, @Nullable Corpus corpus) {
        Server server = new Server(
                network,
                new Server.Policy(
                        Long.MAX_VALUE / 4,
                        0,
                        corpus,
                        true,
                        () -> Observer.NONE,
                        out -> new TextOutput(out, Units.AUTOMATIC, true),
                        stray -> {}));
        return channel -> server.accept(channel, link);
    }
}
