package io.dhuff.cli.transfer;

import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The PEM files of TLS. Each side names its own certificate and key, and whom it trusts. */
final class TlsOptions {
    @Option(
            names = "--tls-cert",
            paramLabel = "PEM",
            description = "This side's certificate chain. It turns TLS on; a client needs one only for mutual TLS.")
    private @Nullable Path certificate;

    @Option(names = "--tls-key", paramLabel = "PEM", description = "The certificate's key: PKCS#8, not encrypted.")
    private @Nullable Path key;

    @Option(
            names = "--tls-ca",
            paramLabel = "PEM",
            description = "The certificates to trust. Given to a server, it demands one of each client: mutual TLS.")
    private @Nullable Path trusted;

    boolean isOn() {
        return certificate != null || key != null || trusted != null;
    }

    void check(ConnectionOptions options, boolean server) {
        if ((certificate == null) != (key == null)) {
            throw options.wrong("--tls-cert and --tls-key go together");
        }
        if (server && trusted != null && certificate == null) {
            throw options.wrong("--tls-ca needs the server's own --tls-cert and --tls-key");
        }
    }

    SslContext forServer() throws IOException {
        InputStream chain = read(certificate);
        InputStream secret = read(key);
        SslContextBuilder builder = withKey(() -> SslContextBuilder.forServer(chain, secret));
        return trust(builder.clientAuth(trusted != null ? ClientAuth.REQUIRE : ClientAuth.NONE))
                .build();
    }

    SslContext forClient() throws IOException {
        SslContextBuilder builder = SslContextBuilder.forClient();
        if (certificate != null) {
            InputStream chain = read(certificate);
            InputStream secret = read(key);
            withKey(() -> builder.keyManager(chain, secret));
        }
        return trust(builder).build();
    }

    private SslContextBuilder withKey(Supplier<SslContextBuilder> load) throws IOException {
        try {
            return load.get();
        } catch (IllegalArgumentException e) {
            throw new IOException(
                    String.valueOf(e.getMessage()).contains("certificate")
                            ? certificate + ": holds no PEM certificate"
                            : key + ": holds no unencrypted PKCS#8 key; 'openssl pkcs8 -topk8 -nocrypt' converts one",
                    e);
        }
    }

    private SslContextBuilder trust(SslContextBuilder builder) throws IOException {
        try {
            return trusted == null ? builder : builder.trustManager(read(trusted));
        } catch (IllegalArgumentException e) {
            throw new IOException(trusted + ": holds no PEM certificate", e);
        }
    }

    private static InputStream read(@Nullable Path file) throws IOException {
        if (file == null || Files.isDirectory(file)) {
            throw new IOException(file + ": is not a PEM file");
        }
        return new ByteArrayInputStream(Files.readAllBytes(file));
    }
}
