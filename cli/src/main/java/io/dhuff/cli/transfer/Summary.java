package io.dhuff.cli.transfer;

import io.dhuff.LineStats;
import io.dhuff.cli.io.Waveforms;
import io.dhuff.messaging.DhuffConnection;
import io.dhuff.netty.Counters;
import io.dhuff.netty.Terms;
import java.io.PrintStream;
import java.util.Locale;

/** What {@code send} says at its end. */
final class Summary {
    private final PrintStream err;

    Summary(PrintStream err) {
        this.err = err;
    }

    void print(DhuffConnection connection, boolean askedForHistory, long messages, long elapsedNanos) {
        Terms.Direction code = connection.terms().sending();
        Counters sent = connection.sent();
        double seconds = Math.max(1, elapsedNanos) / 1e9;
        row("arity", "%d", code.arity());
        row("codebook", "%.12s: %s", code.codebookHash(), code.reason());
        if (code.historyBytes() > 0) {
            row("history", "%d bytes", code.historyBytes());
        } else if (askedForHistory) {
            row("history", "none: the server refused it");
        }
        row("messages", "%d, all confirmed", messages);
        row("bytes before", "%d", sent.messageBytes());
        row(
                "bytes after",
                "%d on the wire%s",
                sent.wireBytes(),
                connection.lineStats().isPresent() ? ", as samples" : share(sent));
        row("digits", "%d, in %d of %d frames", sent.digits(), sent.frames() - sent.plainFrames(), sent.frames());
        String messageRate =
                messages < seconds ? "" : String.format(Locale.ROOT, ", %.0f messages/s", messages / seconds);
        row("rate", "%s%s, over %.2f s", bytesPerSecond(sent.messageBytes() / seconds), messageRate, seconds);
        connection.lineStats().ifPresent(line -> printLine(line, sent));
        Counters received = connection.received();
        if (received.messages() > 0) {
            row("received", "%d messages, %d bytes", received.messages(), received.messageBytes());
        }
    }

    private void printLine(LineStats line, Counters sent) {
        row(
                "samples",
                "%d, carrying %.3f bits of message each",
                line.samplesSent(),
                8.0 * sent.messageBytes() / Math.max(1, line.samplesSent()));
        row(
                "blocks",
                "%d, of which %d resent; %d parity symbols each%s",
                line.blocksSent(),
                line.blocksResent(),
                line.sendParitySymbols(),
                line.sendLdpcShare() == 0
                        ? ""
                        : ", and %d%% LDPC parity".formatted(Math.round(100 * line.sendLdpcShare())));
        row("SNR", "%.1f dB at the server, %.1f dB here", line.peerSnrDb(), line.snrDb());
        line.modem().ifPresent(modem -> {
            row(
                    "modem out",
                    "%s%s",
                    Waveforms.describe(modem.sendSymbolRate(), modem.sendCentreHz()),
                    modem.trainings() > 1 ? "; trained " + modem.trainings() + " times" : "");
            row("modem in", "%s", Waveforms.describe(modem.receiveSymbolRate(), modem.receiveCentreHz()));
        });
    }

    void row(String name, String format, Object... values) {
        err.println(String.format(Locale.ROOT, "%-13s ", name) + String.format(Locale.ROOT, format, values));
    }

    private static String share(Counters sent) {
        return sent.messageBytes() == 0
                ? ""
                : String.format(Locale.ROOT, " (%.1f%%)", 100.0 * sent.wireBytes() / sent.messageBytes());
    }

    private static String bytesPerSecond(double rate) {
        return rate >= 1e6
                ? String.format(Locale.ROOT, "%.1f MB/s", rate / 1e6)
                : String.format(Locale.ROOT, "%.1f kB/s", rate / 1e3);
    }
}
