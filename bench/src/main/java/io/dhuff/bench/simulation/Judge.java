package io.dhuff.bench.simulation;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The model: what the two applications are owed, given what they and the network have done. */
final class Judge {
    /** Half of the shortest timeout. A side that has stalled for this long in all may be taken for dead. */
    private static final int LONG_STALL_MILLIS = 3 * Contexts.HEARTBEAT_MILLIS / 2;

    /** A close need not wait for a reader that stays paused for longer. */
    private static final int LONG_PAUSE_MILLIS = Contexts.CLOSE_TIMEOUT_MILLIS - 2 * LONG_STALL_MILLIS;

    private static final Set<ErrorCode> TIMEOUTS =
            EnumSet.of(ErrorCode.PEER_TIMEOUT, ErrorCode.LINE_DEAD, ErrorCode.HANDSHAKE_TIMEOUT);

    /** The side that closed first, and the letters that its close must deliver. */
    private record Parting(Party closer, List<Letter> owed, long sinceMillis) {}

    private final World world;
    private final Scenario scenario;
    private final Party client;
    private final Party server;

    /** Nothing has happened yet that may end the connection. */
    private boolean healthy = true;

    private boolean cut;
    private @Nullable Parting parting;

    Judge(World world, Scenario scenario, Party client, Party server) {
        this.world = world;
        this.scenario = scenario;
        this.client = client;
        this.server = server;
    }

    Party peerOf(Party party) {
        return party.server ? client : server;
    }

    /** Whether it tells of one write or change that was turned down, on a connection that goes on. */
    static boolean isRefusal(@Nullable Throwable cause) {
        return cause instanceof IllegalArgumentException
                || (cause instanceof DhuffException fault
                        && !fault.reportedByPeer()
                        && fault.code() == ErrorCode.MESSAGE_TOO_LARGE);
    }

    void beforeMove(Party party, Move move) {
        if (parting != null && upsets(parting, party, move)) {
            parting = null;
        }
        switch (move.verb()) {
            case CLOSE -> {
                if (healthy && closeMustDeliver(party)) {
                    List<Letter> owed = party.letters.stream()
                            .filter(letter -> party.agreed || letter.flushed)
                            .toList();
                    parting = new Parting(party, owed, world.nowMillis());
                }
                healthy = false;
            }
            case SHUTDOWN_OUTPUT -> healthy &= party.outputShutdown || mayHalfClose(party);
            case ABORT, REMOVE_HANDLER, RESET -> healthy = false;
            case CUT -> {
                healthy = false;
                cut = true;
            }
            case DROPOUT -> {
                // An idle line sends little, so a dropout of so many bytes can take a poll or several.
                int millis = move.amount() > 400 ? LONG_STALL_MILLIS : LONG_STALL_MILLIS / 2;
                client.stalledMillis += millis;
                server.stalledMillis += millis;
            }
            default -> {}
        }
    }

    /** In TCP, whatever the peer sends to a closed socket costs it what it has not read. So it must be quiet. */
    private boolean closeMustDeliver(Party closer) {
        Party peer = peerOf(closer);
        return closer.socket.isActive()
                && !closer.outputShutdown
                && peer.heldFrom == Integer.MAX_VALUE
                && peer.changes.isEmpty()
                && peer.confirmations.stream().allMatch(Future::isDone)
                && peer.letters.stream().noneMatch(Letter::isMissing)
                && (peer.letters.isEmpty() || !scenario.has(Knob.LEARN));
    }

    private boolean upsets(Parting parting, Party party, Move move) {
        boolean byCloser = party.equals(parting.closer());
        return switch (move.verb()) {
            case PAUSE, READ, FLUSH, RELEASE_CONFIRMATIONS, MOVE_TO_NEW_LOOP, STALL, DROPOUT -> false;
            case RESUME ->
                !byCloser
                        && !party.socket.config().isAutoRead()
                        && world.nowMillis() - parting.sinceMillis() > LONG_PAUSE_MILLIS;
            case CUT, RESET -> true;
            case ABORT, REMOVE_HANDLER, SHUTDOWN_OUTPUT -> !party.inputEnded || byCloser;
            default -> !byCloser && !party.inputEnded && !party.inactive;
        };
    }

    /** As in plain Netty, it must wait for its writes first. The line cannot work in one direction alone. */
    private boolean mayHalfClose(Party party) {
        return scenario.has(Knob.HALF_CLOSURE)
                && !scenario.has(Knob.LEVELS)
                && client.agreed
                && server.agreed
                && party.socket.hasNothingToWrite()
                && party.letters.stream().noneMatch(letter -> letter.isMissing() && !letter.promise.isSuccess());
    }

    void confirmed(Party party, int covered) {
        for (Letter letter : party.letters.subList(0, covered)) {
            if (letter.refused) {
                checkRefusalWasReported(party, letter);
            } else if (!letter.hasFailed()) {
                check(letter.arrived, Rule.CONFIRMATION_IS_TRUE, party, "was confirmed a message that has not arrived");
                check(letter.number < party.completed, Rule.CONFIRMATION_IS_TRUE, party, "was confirmed too early");
                check(
                        letter.number < peerOf(party).heldFrom,
                        Rule.CONFIRMATION_IS_TRUE,
                        party,
                        "was confirmed a message that is held");
            }
        }
    }

    private void checkRefusalWasReported(Party party, Letter letter) {
        boolean reported =
                letter.promise.isVoid() ? party.exceptions > letter.exceptionsBefore : !letter.promise.isSuccess();
        check(reported || letter.late, Rule.REFUSAL_IS_REPORTED, party, "never heard that a write was refused");
    }

    void caught(Party party, Throwable cause) {
        boolean wroteTooLate = cause instanceof IOException && party.outputShutdown && healthy;
        if (isRefusal(cause) || wroteTooLate) {
            return;
        }
        party.warned = true;
        boolean explained = cause instanceof DhuffException fault
                ? isTimeout(party, cause)
                        || fault.code() == ErrorCode.TRUNCATED
                        || fault.code() == Application.ABORT_CODE
                : cause instanceof IOException;
        world.check(explained, Rule.NO_STRANGE_ERROR, party, "caught " + name(cause));
        ended(party, cause);
    }

    void becameInactive(Party party, @Nullable Throwable handshakeFailure) {
        if (!client.outputShutdown || !server.outputShutdown) {
            ended(party, handshakeFailure);
        }
    }

    private void ended(Party party, @Nullable Throwable cause) {
        if (healthy) {
            boolean timedOut = isTimeout(party, cause);
            boolean fair = timedOut && peerOf(party).stalledMillis >= LONG_STALL_MILLIS;
            String how = (cause == null ? "was closed" : "failed with " + name(cause))
                    + (party.stalledMillis >= LONG_STALL_MILLIS ? " after its own stall" : "");
            check(fair, isHalfClosed() ? Rule.HALF_CLOSE_KEEPS_THE_REPLY : Rule.HEALTHY_PEER_IS_KEPT, party, how);
            healthy = false;
        }
    }

    /** A line that gives up before it has found one block suspects another carrier. */
    private static boolean isTimeout(Party party, @Nullable Throwable cause) {
        return cause instanceof DhuffException fault
                && (TIMEOUTS.contains(fault.code()) || (fault.code() == ErrorCode.CARRIER_MISMATCH && !party.agreed));
    }

    /** Whether it must notice a dead peer even if it stays paused: a pause that waits for its backlog would never end. */
    boolean isStuckOnDeadPeer(Party party) {
        return cut && party.socket.awaitsRoom() && !party.socket.isInputShutdown();
    }

    void checkDeadPeerWasDropped(Party party) {
        boolean listens = Contexts.listens(scenario, party.server) || scenario.has(Knob.LEVELS);
        if (cut && listens && party.agreed && !party.closing && !party.inputEnded) {
            check(party.warned || party.inactive, Rule.DEAD_PEER_IS_DROPPED, party, "still waits for a dead peer");
        }
    }

    /** Both sides have been reading, with nothing held back, for longer than it takes to miss a peer. */
    void settled(Party party) {
        checkDeadPeerWasDropped(party);
        if (!healthy) {
            return;
        }
        Rule rule = isHalfClosed() ? Rule.HALF_CLOSE_KEEPS_THE_REPLY : Rule.HEALTHY_CONNECTION_DELIVERS;
        check(party.agreed, rule, party, "has not ended its handshake");
        for (Letter letter : party.letters) {
            if (letter.flushed && !letter.refused) {
                check(letter.arrived, rule, party, "flushed a message that has not arrived");
                check(letter.promise.isVoid() || letter.promise.isSuccess(), rule, party, "has a write that hangs");
            }
        }
        if (!isHalfClosed()) {
            Stream.concat(party.confirmations.stream(), party.changes.stream())
                    .forEach(answer -> check(answer.isSuccess(), rule, party, "has had no answer to a question"));
            boolean allFlushed = party.letters.stream().allMatch(letter -> letter.flushed);
            check(party.socket.isWritable() || !allFlushed, rule, party, "is not writable again");
        }
    }

    /** Both sides have closed, and every timeout has had its time. */
    void finished(Party party) {
        Party peer = peerOf(party);
        Stream.of(party.closes, party.confirmations, party.changes)
                .flatMap(List::stream)
                .forEach(future -> check(future.isDone(), Rule.PROMISES_COMPLETE, party, "has a future that hangs"));
        check(!party.socket.isOpen(), Rule.PROMISES_COMPLETE, party, "never closed");
        boolean known = party.warned || peer.warned || party.brokeOff || peer.stoppedListening;
        for (Letter letter : party.letters) {
            boolean done = letter.promise.isVoid() || letter.promise.isDone();
            check(done, Rule.PROMISES_COMPLETE, party, "has a write that hangs");
            if (letter.refused && !party.warned && !party.brokeOff) {
                checkRefusalWasReported(party, letter);
            } else if (letter.isMissing()) {
                check(known || letter.late, Rule.LOSS_IS_REPORTED, party, "lost a message, and nobody knows");
            }
        }
        if (parting != null
                && party.equals(parting.closer())
                && client.stalledMillis + server.stalledMillis < LONG_STALL_MILLIS) {
            boolean delivered = parting.owed().stream().noneMatch(Letter::isMissing);
            check(delivered, Rule.CLOSE_DELIVERS, party, "closed, and a quiet peer did not get its messages");
        }
    }

    private boolean isHalfClosed() {
        return client.outputShutdown || server.outputShutdown;
    }

    private void check(boolean holds, Rule rule, Party party, String what) {
        world.check(holds, rule, party, what);
    }

    private static String name(Throwable cause) {
        return cause instanceof DhuffException fault
                ? fault.code().name()
                : cause.getClass().getSimpleName();
    }
}
