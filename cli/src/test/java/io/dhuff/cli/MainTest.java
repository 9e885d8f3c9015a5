package io.dhuff.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.dhuff.netty.DhuffContext;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MainTest {
    @ParameterizedTest
    @CsvSource({"sned, send", "server, serve", "iperf, perf", "dec, decode", "Train, train", "unpack,"})
    void aMistypedCommandSuggestsTheNearestIfOneIsNear(String typed, String meant) {
        Run run = Run.dhuff(typed, "--loopback", "file");

        assertEquals(2, run.status());
        String hint = meant == null ? "" : "; did you mean '" + meant + "'?";
        assertEquals(
                "dhuff: there is no command '" + typed + "'" + hint + " (see 'dhuff --help')",
                run.err().strip());
    }

    @Test
    void adviceFromTheLibraryIsOneLineInTermsOfOptionsOrElseNothing() {
        LogRecord advice = new LogRecord(Level.WARNING, "Have the peer\nset shareCodebook(true).");
        advice.setLoggerName(DhuffContext.class.getName());
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        new LibraryWarnings(new PrintStream(err, true, UTF_8), false).publish(advice);
        new LibraryWarnings(new PrintStream(err, true, UTF_8), true).publish(advice);

        assertEquals(
                List.of("dhuff: warning: Have the peer drop --no-share-codebook."),
                err.toString(UTF_8).lines().toList());
    }
}
