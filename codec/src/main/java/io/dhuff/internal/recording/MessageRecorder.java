package io.dhuff.internal.recording;

/** Writes messages as a recording, with or without the modem. */
public interface MessageRecorder {
    void write(byte[] message);

    /** Writes all that is still held, and the recording's end. */
    void finish();

    long messages();

    /** How many samples have been written. */
    long samples();
}
