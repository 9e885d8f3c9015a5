package io.dhuff.cli.transfer;

import static io.dhuff.cli.Background.serve;
import static io.dhuff.cli.Background.waitUntil;
import static io.dhuff.cli.Run.dhuff;
import static io.dhuff.cli.Run.dhuffWithInput;
import static io.dhuff.cli.transfer.ServeAndSendTest.assertFailure;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.dhuff.cli.Background;
import io.dhuff.cli.Run;
import io.dhuff.client.DhuffClient;
import io.dhuff.server.DhuffServer;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
final class TlsTest {
    private static final byte[] SECRET = "a secret\n".getBytes(UTF_8);

    @TempDir
    static Path folder;

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    /** Two self-signed certificates, made afresh so that neither can expire. */
    @BeforeAll
    static void makeCertificates() throws Exception {
        String keytool =
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
        for (String name : List.of("server", "client")) {
            File store = folder.resolve(name + ".p12").toFile();
            Process made = new ProcessBuilder(
                            keytool,
                            "-genkeypair",
                            "-keyalg",
                            "EC",
                            "-alias",
                            name,
                            "-dname",
                            "CN=" + name,
                            "-ext",
                            "san=ip:127.0.0.1,dns:" + name + ".test",
                            "-keystore",
                            store.toString(),
                            "-storepass",
                            "password")
                    .start();
            assertEquals(0, made.waitFor());
            KeyStore keys = KeyStore.getInstance(store, "password".toCharArray());
            writePem(name + ".crt", "CERTIFICATE", keys.getCertificate(name).getEncoded());
            writePem(
                    name + ".key",
                    "PRIVATE KEY",
                    keys.getKey(name, "password".toCharArray()).getEncoded());
        }
    }

    @Test
    void clientAcceptsOnlyATrustedCertificateWithTheRightName() {
        try (Background server = serve(out, words("--tls-cert server.crt --tls-key server.key"))) {
            assertFailure(send(server, "--tls-ca server.crt --tls-name other.test"), "other.test");
            assertFailure(send(server, "--tls"), "not trusted");
            assertFailure(send(server, "--no-learn"), "TLS");
            waitUntil(() -> server.errLines().size() == 4);
            assertEquals(0, out.size());

            assertEquals(0, send(server, "--tls-ca server.crt").status());
            assertEquals(
                    0,
                    send(server, "--tls-ca server.crt --tls-name server.test").status());
            assertEquals("a secret\na secret\n", out.toString(UTF_8));
            assertEquals(4, server.errLines().size(), server.errLines()::toString);
        }
    }

    @Test
    void mutualTlsAdmitsOnlyATrustedClient() {
        try (Background server = serve(out, words("--tls-cert server.crt --tls-key server.key --tls-ca client.crt"))) {
            assertFailure(send(server, "--tls-ca server.crt"), "TLS");
            assertFailure(send(server, "--tls-ca server.crt --tls-cert server.crt --tls-key server.key"), "TLS");
            assertEquals(0, out.size());
            assertEquals(
                    0,
                    send(server, "--tls-ca server.crt --tls-cert client.crt --tls-key client.key")
                            .status());
            assertArrayEquals(SECRET, out.toByteArray());
        }
    }

    @Test
    void tlsClientOfAPlainServerIsToldSo() {
        try (Background server = serve(out)) {
            assertFailure(send(server, "--tls-ca server.crt"), "TLS");
        }
    }

    @Test
    void wrongPemFileIsNamed() {
        assertFailure(
                dhuff(words("serve --port 0 --tls-cert client.key --tls-key server.key")), "client.key: holds no PEM");
        assertFailure(
                dhuff(words("serve --port 0 --tls-cert server.crt --tls-key client.crt")), "client.crt: holds no");
    }

    @Test
    void handlerSeesWhoTheClientIs() throws IOException {
        try (DhuffServer server = DhuffServer.builder()
                        .tls(SslContextBuilder.forServer(file("server.crt"), file("server.key"))
                                .trustManager(file("client.crt"))
                                .clientAuth(ClientAuth.REQUIRE)
                                .build())
                        .requestHandler((connection, request) -> {
                            try {
                                String name = connection
                                        .tlsSession()
                                        .orElseThrow()
                                        .getPeerPrincipal()
                                        .getName();
                                return CompletableFuture.completedFuture(name.getBytes(UTF_8));
                            } catch (SSLPeerUnverifiedException e) {
                                return CompletableFuture.failedFuture(e);
                            }
                        })
                        .bind(0);
                DhuffClient client = DhuffClient.builder()
                        .tls(SslContextBuilder.forClient()
                                .trustManager(file("server.crt"))
                                .keyManager(file("client.crt"), file("client.key"))
                                .build())
                        .connect("127.0.0.1", server.address().getPort())
                        .join()) {
            assertEquals("CN=client", new String(client.request(SECRET).join(), UTF_8));
        }
    }

    private static Run send(Background server, String options) {
        return dhuffWithInput(SECRET, words("send " + options + " " + server.address() + " -"));
    }

    private static String[] words(String line) {
        return Stream.of(line.split(" "))
                .map(word -> word.endsWith(".crt") || word.endsWith(".key")
                        ? file(word).toString()
                        : word)
                .toArray(String[]::new);
    }

    private static File file(String name) {
        return folder.resolve(name).toFile();
    }

    private static void writePem(String name, String label, byte[] der) throws IOException {
        Files.writeString(
                folder.resolve(name),
                "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n"
                        .formatted(label, Base64.getMimeEncoder().encodeToString(der)));
    }
}
