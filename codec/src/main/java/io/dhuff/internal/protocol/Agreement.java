package io.dhuff.internal.protocol;

/** The terms of a connection: the outcome of its handshake, with the code of each direction. */
public record Agreement(Peer peer, boolean checksums, CodeInUse sending, CodeInUse receiving) {}
