package io.dhuff.cli.transfer;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** SHA-256 of a run of messages, so that two runs of any length can be compared in constant memory. */
final class Fingerprint {
    private final MessageDigest digest;
    private final boolean withBoundaries;
    private final ByteBuffer length = ByteBuffer.allocate(Integer.BYTES);
    private long bytes;

    Fingerprint(boolean withBoundaries) {
        this.withBoundaries = withBoundaries;
        try {
            digest = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError("every JDK has SHA-256", e);
        }
    }

    synchronized void add(byte[] message) {
        if (withBoundaries) {
            digest.update(length.putInt(0, message.length).array());
        }
        digest.update(message);
        bytes += message.length;
    }

    synchronized long bytes() {
        return bytes;
    }

    /** It can be taken once. */
    synchronized byte[] finish() {
        return digest.digest();
    }
}
