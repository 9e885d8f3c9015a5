package io.dhuff.bench.simulation;

import io.netty.util.concurrent.Future;
import java.util.ArrayList;
import java.util.List;

/** What one application has done and seen. */
final class Party {
    final boolean server;
    final ModelSocket socket;
    final List<Letter> letters = new ArrayList<>();
    final List<Future<?>> confirmations = new ArrayList<>();
    final List<Future<?>> changes = new ArrayList<>();
    final List<Future<?>> closes = new ArrayList<>();

    boolean handshakeEnded;
    boolean agreed;
    boolean inputEnded;
    boolean inactive;
    boolean outputShutdown;
    boolean closing;

    /** It aborted, or removed the handler, and so gave up its own writes. */
    boolean brokeOff;

    /** It closed before the peer's stream had ended, and so gave up the peer's writes. */
    boolean stoppedListening;

    /** An exception or a failed future has shown it that the connection is in trouble. */
    boolean warned;

    int exceptions;
    int readsAsked;
    long stalledMillis;

    /** How many of its letters the peer has passed; how many it had at its last channelReadComplete. */
    int passed;

    int completed;

    /** While it holds confirmations, the first of the peer's letters that this concerns. */
    int heldFrom = Integer.MAX_VALUE;

    Party(boolean server, ModelSocket socket) {
        this.server = server;
        this.socket = socket;
    }

    @Override
    public String toString() {
        return server ? "server" : "client";
    }
}
