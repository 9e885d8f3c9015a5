package io.dhuff.internal.session;

import io.dhuff.internal.proto.Control;
import io.dhuff.internal.protocol.Faults;
import io.dhuff.internal.protocol.Outbox;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Requests for confirmation, in both directions. Each side numbers its own from 1. */
final class Confirmations {
    private final Outbox outbox;

    /**
     * Of the oldest unanswered requests; null if there are none. Only the one that a close makes has no promise, and it is
     * the last.
     */
    private @Nullable Queue<Object> promises;

    private long requested;
    private long confirmed;

    private boolean wroteSinceRequest;

    private @Nullable Throwable whyNoAnswerCanCome;

    // The peer's latest request that has been read, whose messages are delivered, that may be answered, and that was.
    private long peersRead;
    private long peersDelivered;
    private long peersDue;
    private long peersAnswered;
    private boolean held;

    Confirmations(Outbox outbox) {
        this.outbox = outbox;
    }

    void wroteMessage() {
        wroteSinceRequest = true;
    }

    void request(Object promise) {
        if (whyNoAnswerCanCome != null) {
            outbox.settle(promise, whyNoAnswerCanCome);
        } else {
            promises = promises != null ? promises : new ArrayDeque<>(1);
            promises.add(promise);
            sendRequest();
        }
    }

    /** Asks on behalf of a close, unless the last request covers every message. */
    void requestLast() {
        if (wroteSinceRequest) {
            sendRequest();
        }
    }

    private void sendRequest() {
        wroteSinceRequest = false;
        outbox.send(Control.newBuilder().setConfirmRequest(++requested));
    }

    boolean awaitsAnswer() {
        return confirmed < requested;
    }

    void receiveAnswer(Control control) {
        if (control.getConfirmation() <= confirmed || control.getConfirmation() > requested) {
            throw Faults.outOfTurn(control);
        }
        for (; confirmed < control.getConfirmation(); confirmed++) {
            settleOldest(null);
        }
    }

    private void settleOldest(@Nullable Throwable cause) {
        if (promises != null) {
            outbox.settle(promises.remove(), cause);
            promises = promises.isEmpty() ? null : promises;
        }
    }

    /** Fails this side's requests, and all later ones. */
    void giveUp(Throwable cause) {
        whyNoAnswerCanCome = cause;
        while (promises != null) {
            settleOldest(cause);
        }
    }

    void receiveRequest(long number) {
        peersRead = number;
    }

    /** Whether the peer has made a request that {@link #delivered} has not yet covered. */
    boolean awaitsDelivery() {
        return peersDelivered != peersRead;
    }

    /** The application has had all the messages that were read before the peer's requests, and the end of their round. */
    void delivered() {
        peersDelivered = peersRead;
        hold(held);
    }

    /** While answers are held, delivery alone does not make one due. */
    void hold(boolean hold) {
        held = hold;
        if (!hold) {
            peersDue = peersDelivered;
        }
    }

    boolean owesAnswer() {
        return peersAnswered != peersDue;
    }

    void answerIfDue() {
        if (owesAnswer()) {
            peersAnswered = peersDue;
            outbox.send(Control.newBuilder().setConfirmation(peersDue));
        }
    }
}
