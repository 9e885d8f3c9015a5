package io.dhuff.internal.modem.live;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.modem.Waveform;
import io.dhuff.internal.modem.live.Note.Flag;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What two modems have agreed, as one of them knows it. It deals in {@link Note}s, and knows nothing of samples or time.
 * Each direction goes its own way through these steps:
 *
 * <pre>
 * sender                                  receiver
 * calls, with a new number        ->      measures, and answers that call with a waveform
 * trains on the waveform          ->      says that it hears
 * carries blocks                  ->      withdraws its answer if the waveform stops suiting; the sender calls again
 * </pre>
 */
final class Negotiation {
    private final boolean server;

    // The direction from here.
    private int call = 1;
    private @Nullable Waveform sending;
    private boolean peerHears;

    // The direction to here.
    private int answered;
    private @Nullable Waveform answer;
    private boolean hearing;
    private boolean callRepeats;

    private boolean met;
    private boolean understood;
    private boolean asked;
    private boolean sentBlocks;
    private boolean heardBlocks;
    private boolean peerLeft;
    private @Nullable String stranger;

    Negotiation(boolean server) {
        this.server = server;
    }

    int call() {
        return call;
    }

    /** The waveform to send on; null while this end should call. */
    @Nullable
    Waveform sending() {
        return sending;
    }

    /** The waveform that the peer has been told to use, if any. */
    @Nullable
    Waveform answer() {
        return answer;
    }

    /** Whether what is being received is the peer's waveform for data. */
    boolean isHearing() {
        return hearing;
    }

    /** Whether the peer's latest call has an answer that the peer has yet to hear. */
    boolean isAnswerOnItsWay() {
        return callRepeats && answer != null;
    }

    /** Whether both directions work, so that the line may send. */
    boolean isConnected() {
        return hearing && peerHears;
    }

    boolean hasMet() {
        return met;
    }

    /** Whether the peer's latest note showed that it has understood this end's present call, or the one before. */
    boolean isUnderstood() {
        return understood;
    }

    boolean hasPeerLeft() {
        return peerLeft;
    }

    /** Describes a modem that was heard, but is not the peer. */
    @Nullable
    String stranger() {
        return stranger;
    }

    /** Whether a note is worth a place between the line's blocks. */
    boolean hasNews() {
        return asked || isAsking();
    }

    private boolean isAsking() {
        return !isConnected() || answer == null;
    }

    Note nextNote(boolean goodbye) {
        asked = false;
        Set<Flag> flags = EnumSet.noneOf(Flag.class);
        for (Flag flag : Flag.values()) {
            boolean set = switch (flag) {
                case SERVER -> server;
                case CALLING -> sending == null;
                case HEARING -> hearing;
                case ASKING -> isAsking();
                case SENT_BLOCKS -> sentBlocks;
                case HEARD_BLOCKS -> heardBlocks;
                case GOODBYE -> goodbye;
            };
            if (set) {
                flags.add(flag);
            }
        }
        return new Note(flags, call, answered, answer);
    }

    /**
     * Takes in a note, and returns whether it is the peer's.
     *
     * @param choice gives the waveform for a call that needs an answer, or null if the call has not been measured
     */
    boolean onNote(Note note, Supplier<@Nullable Waveform> choice) {
        hearing = false;
        if (isFromStranger(note)) {
            return false;
        }
        if (heardBlocks && !note.has(Flag.SENT_BLOCKS)) {
            throw new DhuffException(
                    ErrorCode.TRUNCATED, "the peer has gone without a goodbye, and another modem calls in its place");
        }
        met = true;
        understood = note.answered() != 0 && Math.floorMod(call - note.answered(), Note.CALLS - 1) <= 1;
        asked |= note.has(Flag.ASKING);
        peerLeft |= note.has(Flag.GOODBYE);
        hearing = !note.has(Flag.CALLING);
        if (note.call() != answered) {
            // A peer that is past calling has taken an answer that this end never gave, and must call again.
            Waveform chosen = hearing ? null : choice.get();
            if (hearing || chosen != null) {
                answered = note.call();
                answer = chosen;
            }
        }
        callRepeats = !hearing && note.call() == answered;
        if (note.answered() == call && note.answer() == null) {
            callAgain();
        } else if (note.answered() == call) {
            peerHears = sending != null && note.has(Flag.HEARING);
            sending = sending == null ? note.answer() : sending;
        }
        return true;
    }

    /** The blocks of an echo, or of an earlier connection, would pass every check of the line. */
    private boolean isFromStranger(Note note) {
        if (note.has(Flag.SERVER) == server) {
            stranger = "another %s, or this end's own sound".formatted(server ? "server" : "client");
            return true;
        }
        if (note.has(Flag.HEARD_BLOCKS) && !sentBlocks) {
            stranger = "one that is still in an earlier connection";
            return true;
        }
        return false;
    }

    /** The receiver has trained on something new, which only a note can show to be the peer. */
    void onTraining() {
        hearing = false;
    }

    void onBlockSent() {
        sentBlocks = true;
    }

    void onBlockHeard() {
        heardBlocks = true;
    }

    /** Has the peer measured afresh. */
    void withdrawAnswer() {
        answer = null;
    }

    /** The peer cannot be heard, and so perhaps cannot hear either. */
    void onDeafness() {
        hearing = false;
        withdrawAnswer();
        if (sending != null) {
            callAgain();
        }
    }

    private void callAgain() {
        // Zero is what a peer has answered before it has answered anything.
        call = call % (Note.CALLS - 1) + 1;
        sending = null;
        peerHears = false;
    }
}
