package io.dhuff.cli.transfer;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.cli.device.DeviceChannel;
import io.dhuff.cli.device.DeviceOptions;
import io.dhuff.cli.io.Address;
import io.dhuff.cli.io.AtomicFile;
import io.dhuff.cli.io.MessageFiles;
import io.dhuff.cli.io.Split;
import io.dhuff.client.DhuffClient;
import io.dhuff.internal.messaging.Failures;
import io.dhuff.internal.messaging.MessagingConnection;
import io.dhuff.internal.messaging.MessagingSettings;
import io.dhuff.messaging.ConnectionListener;
import io.dhuff.messaging.DhuffConnection;
import io.dhuff.netty.DhuffContext;
import io.dhuff.server.DhuffServer;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The options of {@code dhuff send}, and its run from the connection to the summary. */
public final class Send {
    /** More than suits a server's many connections, since a run of {@code send} has one. */
    private static final int DEFAULT_HISTORY_BYTES = 128 << 10;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Parameters(
            paramLabel = "HOST:PORT FILE",
            description = "The server, unless --loopback or a device is given, then the files; - is standard input.")
    private List<String> arguments = new ArrayList<>();

    @Option(names = "--loopback", description = "Run a server in this process, and compare what arrives there.")
    private boolean loopback;

    @Option(
            names = "--learn",
            negatable = true,
            description =
                    "Train on the messages as they go. Default: with no --codebook, send with history, and learn only"
                            + " if the server refuses that. --no-learn turns both off.")
    private @Nullable Boolean learn;

    @Option(names = "--print", description = "Write what the server sends back to standard output.")
    private boolean print;

    @Mixin
    private ConnectionOptions options;

    @Option(names = "--tls", description = "Use TLS, and trust the JDK's authorities. Any --tls-* option implies it.")
    private boolean plainTls;

    @Mixin
    private TlsOptions tls;

    @Option(
            names = "--tls-name",
            paramLabel = "NAME",
            description = "The name that the server's certificate must have. Default: HOST.")
    private @Nullable String tlsName;

    private final CompletableFuture<Void> interrupted = new CompletableFuture<>();

    /** If {@code stop} completes first, this throws an exception that says how much was confirmed. */
    public void run(InputStream in, OutputStream out, PrintStream err, CompletableFuture<Void> stop)
            throws IOException {
        stop.thenRun(() -> interrupted.complete(null));
        if (options.device().listed()) {
            return;
        }
        options.check(usesTls());
        tls.check(options, false);
        if (options.device().isOn()) {
            options.checkDevice(usesTls(), "--loopback");
        }
        Target server = loopback ? null : server();
        List<String> files = files();
        if (print) {
            AtomicFile.refuseToOverwrite(spec, "-", files);
        }
        // Finds a mistyped name before anything is sent.
        MessageFiles messages = options.messageFiles(files, in, err);
        Summary summary = new Summary(err);
        if (server != null) {
            send(server, messages, out, message -> {}, summary);
            return;
        }
        boolean stream = options.split() == Split.FILE;
        Fingerprint sent = new Fingerprint(!stream);
        Fingerprint arrived = new Fingerprint(!stream);
        try (DhuffServer own = DhuffServer.builder()
                .context(options.context(true).streamMode(stream).build())
                .heartbeat(options.heartbeat())
                .initializer(options.initializer(true))
                .listener((connection, message) -> arrived.add(message))
                .bind(0)) {
            send(Target.at(Address.of(own.address())), messages, out, sent::add, summary);
        }
        if (!Arrays.equals(sent.finish(), arrived.finish())) {
            throw new IOException("what arrived differs from what was sent: %d bytes were sent, and %d arrived"
                    .formatted(sent.bytes(), arrived.bytes()));
        }
        summary.row("verified", "what arrived equals what was sent (SHA-256)");
    }

    private boolean usesTls() {
        return plainTls || tlsName != null || tls.isOn();
    }

    private Target server() {
        if (options.device().isOn()) {
            // A device's channel ignores the address.
            return new Target("the server on " + options.device().name(), "127.0.0.1", 0);
        }
        if (arguments.isEmpty()) {
            throw options.wrong("name the server as HOST:PORT and then the files, or give --loopback");
        }
        return Address.parse(arguments.get(0))
                .map(Target::at)
                .orElseThrow(() -> options.wrong("'%s' is not HOST:PORT; name the server first, or give --loopback"
                        .formatted(arguments.get(0))));
    }

    private List<String> files() {
        if (loopback && usesTls()) {
            throw options.wrong("--loopback has no TLS; to try that, run 'dhuff serve' with --tls-cert and --tls-key");
        }
        List<String> files = arguments.subList(loopback || options.device().isOn() ? 0 : 1, arguments.size());
        if (files.isEmpty()) {
            throw options.wrong("name the files to send, or - for standard input");
        }
        return files;
    }

    private void send(Target server, MessageFiles files, OutputStream out, Consumer<byte[]> observer, Summary summary)
            throws IOException {
        try (Output output = new Output(out, options.split(), false);
                DhuffClient client = connect(server, output)) {
            DhuffConnection connection = client.connection();
            if (options.isStream() && !Feeder.takesStreams(connection)) {
                throw new IOException(server + " takes messages, not a stream; start it with 'dhuff serve --stream'");
            }
            if (options.split() != Split.FILE && Feeder.takesStreams(connection)) {
                summary.row(
                        "warning",
                        server + " takes a stream, and so joins the messages; give --stream to keep their separators");
            }
            long startNanos = System.nanoTime();
            long messages = feed(server, connection, new Feeder(connection, observer), files, output);
            long elapsedNanos = System.nanoTime() - startNanos;
            // Everything is confirmed, so how the connection ends no longer matters.
            quietly(client.shutdown(MessagingSettings.DEFAULT_GRACE)).join();
            Reasons.await(output.finish(connection), "");
            summary.print(connection, options.asksForHistory(), messages, elapsedNanos);
        }
    }

    /** Reading has a thread of its own, so that a lost server is noticed while a pipe is silent. */
    private long feed(Target server, DhuffConnection connection, Feeder feeder, MessageFiles files, Output output)
            throws IOException {
        CompletableFuture<Long> fed = new CompletableFuture<>();
        CompletableFuture<Void> refused = new CompletableFuture<>();
        Thread reader = new Thread(
                () -> {
                    try {
                        fed.complete(feeder.feed(files));
                    } catch (IOException | Error e) {
                        fed.completeExceptionally(e);
                    } catch (RuntimeException e) {
                        boolean isRefusal = e instanceof CompletionException
                                ? !(e.getCause() instanceof Error)
                                : e instanceof RejectedExecutionException;
                        (isRefusal ? refused : fed).completeExceptionally(e);
                    }
                },
                "dhuff-input");
        reader.setDaemon(true);
        reader.start();
        Reasons.await(
                CompletableFuture.anyOf(
                        fed, output.broken(), quietly(refused), quietly(connection.closed()), interrupted),
                "");
        abortIfInterrupted(server, connection, feeder);
        if (feeder.isFinished()) {
            CompletableFuture<Void> confirmed = connection.confirm();
            Reasons.await(CompletableFuture.anyOf(output.broken(), quietly(confirmed), interrupted), "");
            if (!confirmed.isDone()) {
                abortIfInterrupted(server, connection, feeder);
            }
            Reasons.await(confirmed, server + " did not confirm the messages: ");
            return Reasons.await(fed, "");
        }
        Reasons.await(connection.shutdown(MessagingSettings.DEFAULT_GRACE), server + " did not get all the messages: ");
        Reasons.await(confirmAccepted(connection), server + " closed the connection before the input ended: ");
        throw new IOException("%s shut down before the input ended; it confirmed the first %d messages, of %d bytes"
                .formatted(
                        server, connection.sent().messages(), connection.sent().messageBytes()));
    }

    /** It is no orderly close, so that the server does not take the start of a stream for the whole. */
    private void abortIfInterrupted(Target server, DhuffConnection connection, Feeder feeder) throws IOException {
        if (interrupted.isDone()) {
            String progress = feeder.stop(options.split() == Split.FILE && Feeder.takesStreams(connection));
            MessagingConnection end = (MessagingConnection) connection;
            end.execute(() -> end.abort(new DhuffException(ErrorCode.UNAVAILABLE, "the sender was interrupted")));
            throw new InterruptedIOException("interrupted; %s confirmed %s".formatted(server, progress));
        }
    }

    /** A confirmation fails as "not sent" only if all the messages before the refused one arrived. */
    private static CompletableFuture<Void> confirmAccepted(DhuffConnection connection) {
        return connection
                .confirm()
                .exceptionallyCompose(failure -> Failures.unwrap(failure) instanceof DhuffException fault
                                && fault.code() == ErrorCode.UNAVAILABLE
                        ? CompletableFuture.completedFuture(null)
                        : CompletableFuture.failedFuture(failure));
    }

    private static CompletableFuture<Void> quietly(CompletableFuture<Void> future) {
        return future.exceptionally(failure -> null);
    }

    /** History takes the place of learning where that is the default. A connection that has history does not learn. */
    private DhuffContext context() throws IOException {
        DhuffContext.Builder context = options.context(false);
        boolean learns = learn != null ? learn : !options.hasCodebook();
        if (learns && learn == null && !options.namesHistory()) {
            context.history(DEFAULT_HISTORY_BYTES);
        }
        return context.learn(learns).pauseWhileLearning(learns).build();
    }

    private DhuffClient connect(Target server, Output output) throws IOException {
        DhuffClient.Builder builder = DhuffClient.builder();
        if (options.device().isOn()) {
            builder.eventLoops(DeviceOptions.loop(), DeviceChannel.class);
        }
        builder.context(context())
                .heartbeat(options.heartbeat())
                .initializer(options.initializer(false)
                        .andThen(channel -> channel.pipeline().addFirst(new ResetOnDeath())));
        if (print) {
            builder.listener(new Printer(output));
        }
        if (usesTls()) {
            builder.tls(tls.forClient(), tlsName != null ? tlsName : server.host());
        }
        CompletableFuture<DhuffClient> connected = builder.connect(server.host(), server.port());
        interrupted.thenRun(
                () -> connected.completeExceptionally(new InterruptedIOException("interrupted, with nothing sent")));
        return Reasons.await(connected, "cannot connect to " + server + ": ");
    }

    private record Target(String name, String host, int port) {
        static Target at(Address address) {
            return new Target(address.toString(), address.host(), address.port());
        }

        @Override
        public String toString() {
            return name;
        }
    }

    private record Printer(Output output) implements ConnectionListener {
        @Override
        public void onMessage(DhuffConnection connection, byte[] message) {
            output.add(connection, message);
        }

        @Override
        public void onBatchEnd(DhuffConnection connection) {
            output.flush(connection);
        }
    }
}
