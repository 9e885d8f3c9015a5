package io.dhuff.netty;

import io.dhuff.internal.message.Tally;
import io.dhuff.internal.proto.Choice.Obstacle;
import io.dhuff.internal.protocol.Agreement;
import io.dhuff.internal.protocol.CodeInUse;
import io.dhuff.internal.protocol.HistoryPolicy;
import io.netty.channel.Channel;
import io.netty.util.internal.logging.InternalLoggerFactory;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Warns of what costs a context its savings although every connection works. Each warning is given once. */
final class OperatorLog {
    /** How much a connection sends before its codebook is judged. */
    static final long JUDGED_BYTES = 1 << 20;

    private static final long POOR_PERCENT = 90;

    /** A logger of its own, for an application that expects some peers to refuse history. */
    private static final String REFUSALS = DhuffContext.class.getName() + ".historyRefused";

    private final Set<String> given = ConcurrentHashMap.newKeySet();

    void agreed(Agreement terms, HistoryPolicy history, Channel channel) {
        String own = ownCodebookUnused(terms.sending().obstacle());
        if (own != null) {
            warnOnce(own, channel, "It sends with " + terms.sending().reason());
        }
        String peers = peersCodebookUnused(terms.receiving().obstacle());
        if (peers != null) {
            warnOnce(peers, channel, "The peer sends with " + terms.receiving().reason());
        }
        if (history.sendBytes() > 0 && terms.sending().historyBytes() == 0) {
            warnOnce(
                    REFUSALS,
                    "A peer refused history, so this side's messages are larger: upgrade the peer, or have it raise"
                            + " acceptHistory or peerHistoryMemory",
                    channel,
                    "This side asked for %d bytes".formatted(history.sendBytes()));
        }
        if (history.budget().ranOut() && terms.receiving().historyBytes() == 0) {
            warnOnce(
                    "There is no room for more peers' histories, so their messages are larger: raise peerHistoryMemory",
                    channel,
                    "The peer sends without history");
        }
    }

    private static @Nullable String ownCodebookUnused(Obstacle obstacle) {
        String remedy = switch (obstacle) {
            case NOT_SHARED -> "give the peer the same file, or set shareCodebook(true)";
            case NOT_ACCEPTED -> "give the peer the same file, or have it set acceptCodebooks(true)";
            case TOO_LARGE -> "give the peer the same file, or have it raise maxCodebookSize or maxHandshakeBytes";
            case NO_ROOM -> "give the peer the same file, or have it raise peerCodebookMemory";
            case NO_OBSTACLE, HAS_NONE, UNRECOGNIZED -> null;
        };
        return remedy == null ? null : "This side's codebook is not in use, so its messages are larger: " + remedy;
    }

    /** A side that accepts no codebooks has chosen that, and is not told. */
    private static @Nullable String peersCodebookUnused(Obstacle obstacle) {
        String remedy = switch (obstacle) {
            case NOT_SHARED -> "give this side the same file, or have the peer set shareCodebook(true)";
            case TOO_LARGE -> "give this side the same file, or raise maxCodebookSize or maxHandshakeBytes";
            case NO_ROOM -> "raise peerCodebookMemory";
            case NO_OBSTACLE, HAS_NONE, NOT_ACCEPTED, UNRECOGNIZED -> null;
        };
        return remedy == null ? null : "A peer's codebook is not in use, so its messages are larger: " + remedy;
    }

    /** For the bytes carrier, after {@link #JUDGED_BYTES}. */
    void judge(CodeInUse sending, Tally sent, Channel channel) {
        long percent = 100 * sent.wireBytes / sent.messageBytes;
        boolean trained = sending.origin() == CodeInUse.Origin.SENDER || sending.origin() == CodeInUse.Origin.RECEIVER;
        if (trained && percent >= POOR_PERCENT) {
            warnOnce(
                    "The codebook does not fit the messages: train it again, unless they are compressed or encrypted",
                    channel,
                    "It has sent %d%% of their size with %s".formatted(percent, sending.reason()));
        }
    }

    private void warnOnce(String warning, Channel channel, String detail) {
        warnOnce(DhuffContext.class.getName(), warning, channel, detail);
    }

    private void warnOnce(String logger, String warning, Channel channel, String detail) {
        if (given.add(warning)) {
            InternalLoggerFactory.getInstance(logger)
                    .warn("{}. First seen with {}. {}.", warning, channel.remoteAddress(), detail);
        }
    }
}
