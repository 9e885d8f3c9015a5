package io.dhuff.bench.simulation;

import java.util.SplittableRandom;

/** A setting of the two contexts or of the network between them. A switch is 0 or 1. */
enum Knob {
    LEVELS(8, 0, 1),
    ARITY(30, 2, 3, 16, 255),
    CLIENT_HEARTBEAT(50, 0, 1),
    SERVER_HEARTBEAT(50, 0, 1),
    FRAME_BYTES(30, 65_536, 64, 1000),
    CHECKSUMS(15, 0, 1),
    STREAM_MODE(10, 0, 1),
    TAGS(50, 0, 1),
    /** The client has a codebook and gives it, so that the handshake is longer. */
    CLIENT_CODEBOOK(3, 0, 1),
    SERVER_CODEBOOK(3, 0, 1),
    LEARN(1, 0, 1),
    HISTORY_BYTES(30, 0, 50, 1024, 32_768),
    /** How long a job takes on the context's executor. */
    JOB_MS(50, 0, 20),
    /** The first moves come before the channels are active. */
    LATE_CONNECT(10, 0, 1),
    SOCKET_BYTES(50, 65_536, 2048, 1 << 20),
    READ_BYTES(40, 65_536, 512, 512, 7),
    DELAY_MS(50, 0, 1, 5),
    EPOLL(50, 0, 1),
    HALF_CLOSURE(40, 0, 1),
    /** A reset also drops what has arrived and was not read, as on BSD and Windows. */
    RESET_DROPS_UNREAD(50, 0, 1),
    /** At the end, of those that are still open. */
    SERVER_CLOSES_FIRST(50, 0, 1);

    final int usual;

    private final int percentUnusual;

    @SuppressWarnings("ImmutableEnumChecker") // never written
    private final int[] others;

    Knob(int percentUnusual, int usual, int... others) {
        this.percentUnusual = percentUnusual;
        this.usual = usual;
        this.others = others;
    }

    int draw(SplittableRandom random) {
        return random.nextInt(100) < percentUnusual ? others[random.nextInt(others.length)] : usual;
    }
}
