package io.dhuff.bench.simulation;

import java.util.Locale;

/** One line of a scenario: what an application does and when, or what happens to the network or the clock. */
record Move(boolean server, Cue cue, Verb verb, int amount) {
    enum Verb {
        /** Writes so many bytes. Past {@link Contexts#MAX_MESSAGE_BYTES} the write must be refused. */
        WRITE,
        WRITE_VOID,
        WRITE_TAGGED,
        WRITE_PRIVATE,
        /** With a promise that was cancelled before. */
        WRITE_CANCELLED,
        WRITE_AND_CANCEL,
        /** Writes what is no buffer; with a void promise if the amount is odd. */
        WRITE_WRONG_TYPE,
        /** Writes so many messages that expand the most. */
        FLOOD,
        FLUSH,
        CONFIRM,
        HOLD_CONFIRMATIONS,
        RELEASE_CONFIRMATIONS,
        PAUSE,
        RESUME,
        READ,
        CHANGE_CODEBOOK,
        SHUTDOWN_OUTPUT,
        /** If the amount is odd, it then tries to cancel the promise. */
        CLOSE,
        ABORT,
        REMOVE_HANDLER,
        MOVE_TO_NEW_LOOP,
        /** Blocks this side's loop for so many milliseconds. */
        STALL,
        /** On levels, silences so many of the next bytes that this side sends. */
        DROPOUT,
        CUT,
        RESET,
        /** Lets so many milliseconds pass. Moves with no wait between them run in one turn of their loop. */
        WAIT,
        /** Lets each loop take so many turns. */
        TURNS
    }

    /** A move with a cue is made from inside the next such callback. */
    enum Cue {
        NOW,
        ON_HANDSHAKE,
        ON_READ,
        ON_READ_COMPLETE,
        ON_WRITE_DONE,
        ON_ANSWER,
        ON_WRITABILITY,
        ON_EXCEPTION,
        ON_END_OF_INPUT,
        ON_INACTIVE
    }

    @Override
    public String toString() {
        boolean ofTheWorld = verb.compareTo(Verb.CUT) >= 0;
        String text = (ofTheWorld ? "" : server ? "server" : "client")
                + (cue == Cue.NOW ? "" : " " + cue)
                + (ofTheWorld ? "" : ": ")
                + verb
                + (amount == 0 ? "" : " " + amount);
        return text.toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
