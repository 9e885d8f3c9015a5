package io.dhuff.netty;

import io.dhuff.Carrier;
import io.dhuff.SampleFormat;
import io.dhuff.codebook.Codebook;
import io.dhuff.internal.carrier.ModemOptions;
import io.dhuff.internal.coding.CodeFamily;
import io.dhuff.internal.history.HistoryEncoder;
import io.dhuff.internal.protocol.ArityList;
import io.dhuff.internal.protocol.Config;
import io.dhuff.internal.protocol.HistoryBudget;
import io.dhuff.internal.protocol.HistoryPolicy;
import io.dhuff.internal.protocol.Limits;
import io.dhuff.internal.protocol.LocalCodebook;
import io.dhuff.internal.protocol.PeerCodebooks;
import io.dhuff.internal.protocol.Tables;
import java.time.Duration;
import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** The values and defaults behind {@link DhuffContext.Builder}. A context keeps a copy, which nothing changes. */
final class Settings implements Cloneable {
    final boolean server;

    /** Of the context that these settings came from, if any: a server or client runs on a copy of its context. */
    @Nullable
    Watchers watchers;

    /** Shared with that context, so that each warning is given once. */
    @Nullable
    OperatorLog log;

    @Nullable
    Codebook codebook;

    ArityList arities = ArityList.ALL;
    Carrier carrier = Carrier.BYTES;
    SampleFormat sampleFormat = SampleFormat.F32;
    boolean modem;
    int modemSampleRate = 48_000;
    boolean modemPacedByChannel;
    boolean softDecisions = true;
    Duration lineTimeout = Duration.ofSeconds(25);
    boolean shareCodebook;
    boolean acceptCodebooks = true;
    long peerCodebookMemory = Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 4);
    int historyBytes;
    int acceptHistoryBytes = HistoryEncoder.MAX_WINDOW_BYTES;
    long peerHistoryMemory = Runtime.getRuntime().maxMemory() / 3;
    boolean learn;
    boolean pauseWhileLearning;
    boolean streamMode;
    boolean acceptTags;
    boolean checksums;
    int maxMessageBytes = Limits.DEFAULTS.messageBytes();
    int maxFrameBytes = Limits.DEFAULTS.frameBytes();
    int maxHandshakeBytes = Limits.DEFAULTS.controlBytes();
    int maxPhrases = Limits.DEFAULTS.phrases();
    int maxPhraseBytes = Limits.DEFAULTS.phraseBytes();
    Duration handshakeTimeout = Duration.ofSeconds(10);
    Duration closeTimeout = Duration.ofSeconds(10);
    Duration heartbeat = Duration.ZERO;

    @Nullable
    Executor executor;

    Settings(boolean server) {
        this.server = server;
    }

    Carrier carrier() {
        return modem ? Carrier.LEVELS : carrier;
    }

    SampleFormat sampleFormat() {
        return modem ? SampleFormat.I16 : sampleFormat;
    }

    @Nullable
    ModemOptions modemOptions() {
        return modem ? new ModemOptions(server, modemSampleRate, modemPacedByChannel) : null;
    }

    /** The protocol's view of these settings. It builds the tables that the first connection is likely to need. */
    Config toConfig() {
        LocalCodebook own = codebook == null ? null : LocalCodebooks.of(codebook);
        if (own != null && shareCodebook) {
            own.packed();
            own.variant(false).packed();
        }
        CodeFamily likely = own == null
                ? LocalCodebook.builtIn()
                : own.variant(historyBytes > 0).family();
        ArityList usable = usableArities();
        Tables.toEncode(historyBytes).build(likely, usable.first());
        Tables.toDecode(historyBytes).build(likely, usable.first());
        return new Config(
                server,
                usable,
                own,
                shareCodebook,
                acceptCodebooks,
                new PeerCodebooks(peerCodebookMemory),
                new HistoryPolicy(historyBytes, acceptHistoryBytes, new HistoryBudget(peerHistoryMemory)),
                learn,
                pauseWhileLearning,
                streamMode,
                acceptTags,
                checksums,
                new Limits(maxMessageBytes, maxFrameBytes, maxHandshakeBytes, maxPhrases, maxPhraseBytes),
                handshakeTimeout.toNanos(),
                closeTimeout.toNanos(),
                heartbeat.toNanos());
    }

    private ArityList usableArities() {
        int most = carrier() == Carrier.LEVELS ? sampleFormat().maxArity() : ArityList.MAX;
        int[] usable =
                Arrays.stream(arities.toArray()).filter(arity -> arity <= most).toArray();
        if (usable.length == 0) {
            throw new IllegalArgumentException("%s samples carry at most %d levels; the arities given are %s"
                    .formatted(sampleFormat().name().toLowerCase(Locale.ROOT), most, arities));
        }
        return ArityList.of(usable);
    }

    Settings copy() {
        try {
            return (Settings) clone();
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }
}
