package io.dhuff.netty;

import io.dhuff.Carrier;
import io.dhuff.SampleFormat;
import io.dhuff.codebook.Codebook;
import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.carrier.BytesWire;
import io.dhuff.internal.carrier.LevelsWire;
import io.dhuff.internal.carrier.Wire;
import io.dhuff.internal.history.HistoryEncoder;
import io.dhuff.internal.protocol.ArityList;
import io.dhuff.internal.protocol.Config;
import io.dhuff.internal.protocol.Limits;
import io.dhuff.internal.protocol.Peer;
import io.dhuff.internal.protocol.ProtobufRuntime;
import io.netty.buffer.ByteBufAllocator;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * The settings and tables that many connections share, as an {@code SslContext} is for TLS. It is immutable and safe
 * for many threads. Build it once, away from any event loop.
 *
 * <pre>{@code
 * DhuffContext context = DhuffContext.forServer().codebook(codebook).arities(3, 4).build();
 * pipeline.addLast(context.newHandler(), new MyHandler());
 * }</pre>
 */
public final class DhuffContext {
    private final Settings settings;
    private final Config config;
    private final Watchers watchers;
    private final OperatorLog log;

    private DhuffContext(Settings settings) {
        ProtobufRuntime.check();
        this.settings = settings;
        config = settings.toConfig();
        watchers = new Watchers(settings.watchers);
        settings.watchers = watchers;
        log = settings.log != null ? settings.log : new OperatorLog();
        settings.log = log;
    }

    /** {@return a builder for the side that speaks first} */
    public static Builder forClient() {
        return new Builder(new Settings(false));
    }

    /** {@return a builder for the side that answers, and decides the terms} */
    public static Builder forServer() {
        return new Builder(new Settings(true));
    }

    /** {@return a handler for one channel} */
    public DhuffHandler newHandler() {
        return new DhuffHandler(this);
    }

    /** {@return whether this is a server's context} */
    public boolean isServer() {
        return settings.server;
    }

    /** {@return how digits travel} */
    public Carrier carrier() {
        return settings.carrier();
    }

    /** {@return how a sample is written, on levels} */
    public SampleFormat sampleFormat() {
        return settings.sampleFormat();
    }

    /** {@return whether frames are passed on as they come, rather than as whole messages} */
    public boolean isStreamMode() {
        return settings.streamMode;
    }

    /** {@return how often the peer must show that it lives; zero if it need not} */
    public Duration heartbeat() {
        return settings.heartbeat;
    }

    /** {@return a builder that starts from these settings. What it builds has a codebook cache and budgets of its own} */
    public Builder toBuilder() {
        return new Builder(settings.copy());
    }

    Watchers watchers() {
        return watchers;
    }

    OperatorLog log() {
        return log;
    }

    Config config() {
        return config;
    }

    @Nullable
    Executor executor() {
        return settings.executor;
    }

    Wire newWire(ByteBufAllocator allocator) {
        return carrier() == Carrier.BYTES
                ? new BytesWire(allocator)
                : new LevelsWire(
                        allocator,
                        sampleFormat(),
                        settings.lineTimeout.toNanos(),
                        settings.softDecisions,
                        settings.modemOptions());
    }

    /** The settings of a context. Every one has a default, and no duration may be over 24 days. */
    public static final class Builder {
        private static final Duration MAX_DURATION = Duration.ofDays(24);

        private final Settings settings;

        private Builder(Settings settings) {
            this.settings = settings;
        }

        /**
         * Sets this side's codebook. With none, it sends with the peer's, or else with the built-in one.
         *
         * @param codebook the codebook
         * @return this builder
         */
        public Builder codebook(Codebook codebook) {
            settings.codebook = Objects.requireNonNull(codebook, "codebook");
            return this;
        }

        /**
         * Sets the arities that this side allows. On bytes, the client's first choice that the server allows wins; on
         * levels, the one with the most goodput. The default is every arity, smallest first.
         *
         * @param arities from 2 to 256, in order of preference
         * @return this builder
         */
        public Builder arities(int... arities) {
            settings.arities = ArityList.of(arities);
            return this;
        }

        /**
         * Sets how digits travel. The default is {@link Carrier#BYTES}.
         *
         * @param carrier the same as the peer's
         * @return this builder
         */
        public Builder carrier(Carrier carrier) {
            settings.carrier = Objects.requireNonNull(carrier, "carrier");
            return this;
        }

        /**
         * Sets how a sample is written, on levels. Both peers must use the same. Arities beyond the format's most are
         * left out of those offered. The default is {@link SampleFormat#F32}.
         *
         * @param format the format
         * @return this builder
         */
        public Builder sampleFormat(SampleFormat format) {
            settings.sampleFormat = Objects.requireNonNull(format, "format");
            return this;
        }

        /**
         * Puts a modem under the line, for an analogue channel with a limited band and a clock at each end. It measures
         * each direction and needs no setting, but both ends must have it. The channel then carries mono 16-bit
         * little-endian samples without a pause, whatever the carrier and the sample format are set to. It is off by
         * default.
         *
         * @param modem whether to use it
         * @return this builder
         */
        public Builder modem(boolean modem) {
            settings.modem = modem;
            return this;
        }

        /**
         * Sets how many samples a second the modem plays and expects. The default is 48,000.
         *
         * @param samplesPerSecond from 1,000 to 10,000,000, and the same at both ends
         * @return this builder
         */
        public Builder modemSampleRate(int samplesPerSecond) {
            settings.modemSampleRate = (int) within(samplesPerSecond, 1000, 10_000_000, "modemSampleRate");
            return this;
        }

        /**
         * Has the modem follow the clock of a device such as a sound card, which may be up to 1% fast. By default it
         * follows the event loop's.
         *
         * @param paced whether the channel completes each write only when the device has room for it
         * @return this builder
         */
        public Builder modemPacedByChannel(boolean paced) {
            settings.modemPacedByChannel = paced;
            return this;
        }

        /**
         * Says whether levels may use soft decisions: an LDPC code, and the headers and acknowledgements that came with
         * it. They are on by default, and are used if the peer has them too. They carry 10% to 45% more on a noisy line
         * and work down to 3 dB, but take about three times the CPU for each sample. Off at either end, both directions
         * use Reed-Solomon alone.
         *
         * @param on false for a fast line that is short of CPU
         * @return this builder
         */
        public Builder softDecisions(boolean on) {
            settings.softDecisions = on;
            return this;
        }

        /**
         * Sets how long nothing may get through, on levels, before the connection fails with {@link
         * io.dhuff.ErrorCode#LINE_DEAD}. An idle line is polled eight times in this time, and a peer that merely does not
         * read is not dead. The default is 25 s, which suits lines of 300 samples a second and up.
         *
         * @param timeout 100 ms or more
         * @return this builder
         */
        public Builder lineTimeout(Duration timeout) {
            within(within(timeout, "lineTimeout").toMillis(), 100, MAX_DURATION.toMillis(), "lineTimeout in ms");
            settings.lineTimeout = timeout;
            return this;
        }

        /**
         * Lets this side give its codebooks to a peer that lacks them. It is off by default, because a codebook holds
         * pieces of the messages that it was trained on.
         *
         * @param share whether to give them
         * @return this builder
         */
        public Builder shareCodebook(boolean share) {
            settings.shareCodebook = share;
            return this;
        }

        /**
         * Lets peers give this side codebooks, learned ones too. It is on by default. With it off, a peer sends with a
         * codebook that this side already holds.
         *
         * @param accept whether to take them
         * @return this builder
         */
        public Builder acceptCodebooks(boolean accept) {
            settings.acceptCodebooks = accept;
            return this;
        }

        /**
         * Bounds the heap that peers' codebooks and their tables take, over all connections. Past it, peers are told to
         * keep their codebooks, and their connections go on. The default is a quarter of the heap, up to 256 MiB.
         *
         * @param bytes the budget
         * @return this builder
         */
        public Builder peerCodebookMemory(long bytes) {
            settings.peerCodebookMemory = within(bytes, 0, Long.MAX_VALUE / 2, "peerCodebookMemory");
            return this;
        }

        /**
         * Lets each message copy from those that this side sent just before it, which often halves their size. With no
         * codebook, the codes also adapt to the messages. A peer may take less history, or none: see {@link
         * Terms.Direction#historyBytes}.
         *
         * <p>It is off by default, because a message's size then tells how much it shares with earlier ones. Where one
         * connection carries both secrets and data that others choose, write the secrets as {@link PrivateMessage}s.
         *
         * @param bytes how far back to copy from, up to 1 MiB; 32 KiB suits most traffic, and 0 is off
         * @return this builder
         */
        public Builder history(int bytes) {
            settings.historyBytes = (int) within(bytes, 0, HistoryEncoder.MAX_WINDOW_BYTES, "history");
            return this;
        }

        /**
         * Limits the history that a peer may send with. The default is 1 MiB, which is the most.
         *
         * @param bytes 0 to refuse history
         * @return this builder
         */
        public Builder acceptHistory(int bytes) {
            settings.acceptHistoryBytes = (int) within(bytes, 0, HistoryEncoder.MAX_WINDOW_BYTES, "acceptHistory");
            return this;
        }

        /**
         * Bounds the heap that peers' histories take, over all connections. Each is counted from its handshake to its
         * close, as 1.5 times its size, and 80 KiB more if it has no codebook. Past the budget, new peers are told to
         * send without history, and their connections go on. The default is a third of the heap.
         *
         * @param bytes the budget
         * @return this builder
         */
        public Builder peerHistoryMemory(long bytes) {
            settings.peerHistoryMemory = within(bytes, 0, Long.MAX_VALUE, "peerHistoryMemory");
            return this;
        }

        /**
         * Has each connection train on what it sends, and update its code when that pays. It is off by default. It
         * costs memory for each connection, and lets message sizes leak what earlier messages held. A connection that
         * sends with {@link #history} does not learn, so with both set, learning serves the peers that refuse history.
         *
         * @param learn whether to learn
         * @return this builder
         */
        public Builder learn(boolean learn) {
            settings.learn = learn;
            return this;
        }

        /**
         * Holds writes back during each round of learning, so that a bulk sender does not outrun it. It is off by
         * default, since it delays messages.
         *
         * @param pause whether to hold them
         * @return this builder
         */
        public Builder pauseWhileLearning(boolean pause) {
            settings.pauseWhileLearning = pause;
            return this;
        }

        /**
         * Passes each frame on as it is decoded, so that a write of any size needs bounded memory and another
         * protocol's decoder can sit above. By default each write arrives as one buffer. The peer need not do the same.
         *
         * @param stream whether to pass frames on
         * @return this builder
         */
        public Builder streamMode(boolean stream) {
            settings.streamMode = stream;
            return this;
        }

        /**
         * Lets the peer send {@link TaggedMessage}s, which then arrive as such. It is off by default, and cannot be
         * combined with stream mode.
         *
         * @param accept whether to take them
         * @return this builder
         */
        public Builder acceptTags(boolean accept) {
            settings.acceptTags = accept;
            return this;
        }

        /**
         * Adds a 4-byte CRC-32C to each frame on bytes, in both directions, if either side asks. It is off by default.
         * The levels carrier always has a CRC.
         *
         * @param checksums whether to ask
         * @return this builder
         */
        public Builder checksums(boolean checksums) {
            settings.checksums = checksums;
            return this;
        }

        /**
         * Limits a message from the peer, in message mode. The default is 16 MiB.
         *
         * @param bytes 1 or more
         * @return this builder
         */
        public Builder maxMessageBytes(int bytes) {
            settings.maxMessageBytes = (int) within(bytes, 1, Integer.MAX_VALUE, "maxMessageBytes");
            return this;
        }

        /**
         * Limits a frame's decoded size, in both directions. Longer messages are cut into frames. The default is 64 KiB.
         *
         * @param bytes from 64 to 1 MiB
         * @return this builder
         */
        public Builder maxFrameBytes(int bytes) {
            settings.maxFrameBytes =
                    (int) within(bytes, Limits.MIN_FRAME_BYTES, Limits.MAX_FRAME_BYTES, "maxFrameBytes");
            return this;
        }

        /**
         * Limits a handshake message or update that carries a codebook. The default is 1 MiB.
         *
         * @param bytes from 8 KiB to 32 MiB
         * @return this builder
         */
        public Builder maxHandshakeBytes(int bytes) {
            settings.maxHandshakeBytes = (int) within(bytes, Limits.SMALL_CONTROL_BYTES, 32 << 20, "maxHandshakeBytes");
            return this;
        }

        /**
         * Limits a codebook that the peer gives, or that this side learns. The defaults are 16,384 and 512 KiB.
         *
         * @param phrases how many phrases it may have beyond the single bytes, up to 65,279
         * @param phraseBytes their total length, up to 16 MiB
         * @return this builder
         */
        public Builder maxCodebookSize(int phrases, int phraseBytes) {
            settings.maxPhrases = (int) within(phrases, 0, Alphabet.MAX_PHRASES, "phrases");
            settings.maxPhraseBytes = (int) within(phraseBytes, 0, 16 << 20, "phraseBytes");
            return this;
        }

        /**
         * Limits the handshake. On levels it limits the time without progress, and the whole may take 60 times as
         * long. The default is 10 s.
         *
         * @param timeout zero for no limit
         * @return this builder
         */
        public Builder handshakeTimeout(Duration timeout) {
            settings.handshakeTimeout = within(timeout, "handshakeTimeout");
            return this;
        }

        /**
         * Limits how long a close waits for earlier writes while they make no progress, and then how long it may wait
         * for the peer to confirm them. The default is 10 s.
         *
         * @param timeout zero to close at once
         * @return this builder
         */
        public Builder closeTimeout(Duration timeout) {
            settings.closeTimeout = within(timeout, "closeTimeout");
            return this;
        }

        /**
         * Asks the peer to show this often that it lives, and fails the connection after three intervals of silence.
         * Time in which this side does not read is not counted. It is off by default.
         *
         * @param interval 100 ms or more; zero for no heartbeats
         * @return this builder
         */
        public Builder heartbeat(Duration interval) {
            if (!within(interval, "heartbeat").isZero()) {
                within(interval.toMillis(), Peer.MIN_HEARTBEAT_MILLIS, MAX_DURATION.toMillis(), "heartbeat in ms");
            }
            settings.heartbeat = interval;
            return this;
        }

        /**
         * Sets where tables are built, codebooks learned and a modem trained. The default is a few shared daemon threads; on an {@code
         * EmbeddedChannel}, which has no thread to come back to, the work is done in place.
         *
         * @param executor the executor
         * @return this builder
         */
        public Builder executor(Executor executor) {
            settings.executor = Objects.requireNonNull(executor, "executor");
            return this;
        }

        /**
         * {@return the context, with the tables for its first arity built}
         *
         * @throws IllegalArgumentException if the settings conflict
         */
        public DhuffContext build() {
            if (settings.streamMode && settings.acceptTags) {
                throw new IllegalArgumentException("tags belong to whole messages, so stream mode cannot accept them");
            }
            return new DhuffContext(settings.copy());
        }

        private static long within(long value, long least, long most, String name) {
            if (value < least || value > most) {
                throw new IllegalArgumentException(
                        "%s is %d; it must be from %d to %d".formatted(name, value, least, most));
            }
            return value;
        }

        private static Duration within(Duration value, String name) {
            if (value.isNegative() || value.compareTo(MAX_DURATION) > 0) {
                throw new IllegalArgumentException("%s is %s; it must be from zero to 24 days".formatted(name, value));
            }
            return value;
        }
    }
}
