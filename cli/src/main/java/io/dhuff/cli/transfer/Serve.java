package io.dhuff.cli.transfer;

import io.dhuff.cli.device.DeviceOptions;
import io.dhuff.cli.device.DeviceServerChannel;
import io.dhuff.cli.io.Address;
import io.dhuff.cli.io.Split;
import io.dhuff.server.DhuffServer;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of {@code dhuff serve}, and its run from the first line to the drain. */
public final class Serve {
    /** Cutting connections at the end of the grace, and writing what they left, gets this much more. */
    private static final Duration WIND_DOWN = Duration.ofSeconds(2);

    @Option(names = "--port", paramLabel = "P", description = "The port; 0 picks one. Default: 7070.")
    private int port = 7070;

    @Option(
            names = "--bind",
            paramLabel = "HOST",
            description = "The address to listen on; 0.0.0.0 is all. Default: 127.0.0.1, for this machine only.")
    private String host = "127.0.0.1";

    @Option(names = "--one-off", description = "End after one connection, with status 1 if it failed.")
    private boolean oneOff;

    @Option(names = "--echo", description = "Also send each message back, and answer each request with itself.")
    private boolean echo;

    @Option(names = "--max-connections", paramLabel = "N", description = "Turn away clients beyond N. Default: 1024.")
    private int maxConnections = 1024;

    @Option(
            names = "--grace",
            paramLabel = "SECONDS",
            description = "How long connections may drain after SIGTERM or Ctrl-C. Default: 10.")
    private double graceSeconds = 10;

    @Mixin
    private ConnectionOptions options;

    @Mixin
    private TlsOptions tls;

    /** Serves until {@code terminated} completes, the only connection ends, or the output fails. */
    public void run(OutputStream out, PrintStream err, CompletableFuture<Void> terminated) throws IOException {
        DeviceOptions device = options.device();
        if (device.listed()) {
            return;
        }
        Duration grace = check();
        // Files are written end to end, so they need no boundaries, and so no limit on their size.
        boolean stream = options.isStream() || (options.split() == Split.FILE && !echo);
        try (Output output = new Output(out, options.split(), stream)) {
            Service service = new Service(output, err, echo, oneOff);
            DhuffServer server = bind(service, stream);
            try {
                service.stop.thenRun(() -> server.shutdown(grace));
                terminated.thenRun(() -> service.stop.complete(null));
                err.println("listening on " + (device.isOn() ? device.name() : Address.of(server.address())));
                CompletableFuture<Void> drained = server.closed().thenCompose(unused -> service.written());
                Reasons.await(CompletableFuture.anyOf(output.broken(), drained, overdue(terminated, grace)), "");
                service.throwIfFailed();
            } finally {
                server.shutdown(Duration.ZERO).join();
            }
        }
    }

    private Duration check() throws IOException {
        options.check(tls.isOn());
        tls.check(options, true);
        if (port < 0 || port > 65535) {
            throw options.wrong("--port is %d; it must be from 0 to 65535".formatted(port));
        }
        if (maxConnections < 1) {
            throw options.wrong("--max-connections is %d; it must be at least 1".formatted(maxConnections));
        }
        if (options.device().isOn()) {
            options.checkDevice(tls.isOn(), "--port", "--bind", "--max-connections");
        }
        return options.seconds("--grace", graceSeconds);
    }

    private DhuffServer bind(Service service, boolean stream) throws IOException {
        DhuffServer.Builder builder = DhuffServer.builder();
        if (options.device().isOn()) {
            builder.eventLoops(DeviceOptions.loop(), DeviceServerChannel.class);
        }
        builder.context(options.context(true).streamMode(stream).build())
                .heartbeat(options.heartbeat())
                .initializer(options.initializer(true))
                .maxConnections(oneOff ? 1 : maxConnections)
                .listener(service);
        if (echo) {
            builder.requestHandler((connection, request) -> CompletableFuture.completedFuture(request));
        }
        if (tls.isOn()) {
            builder.tls(tls.forServer());
        }
        try {
            return builder.bind(new InetSocketAddress(host, port));
        } catch (IOException e) {
            throw new IOException(Reasons.of(e), e);
        }
    }

    /** A blocked output must not keep a server alive that was told to end. */
    private static CompletableFuture<Void> overdue(CompletableFuture<Void> terminated, Duration grace) {
        return terminated.thenComposeAsync(
                unused -> CompletableFuture.failedFuture(
                        new IOException("standard output is blocked, so messages that were not confirmed are lost")),
                CompletableFuture.delayedExecutor(grace.plus(WIND_DOWN).toMillis(), TimeUnit.MILLISECONDS));
    }
}
