package io.dhuff.bench.fuzz;

import com.google.protobuf.CodedInputStream;
import io.dhuff.bench.fuzz.Script.Action;
import io.dhuff.netty.DhuffContext;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The handshake in both roles, and the control frames after it. The input is a byte of options and a script. */
public final class HandshakeTarget {
    private static final int SERVER = 1;
    private static final int OWN_CODEBOOK = 2;
    private static final int SHARES = 4;
    private static final int REFUSES = 8;
    private static final int HEARTBEATS = 16;
    private static final int NO_ROOM = 32;
    private static final int CHECKSUMS = 64;

    private static final int PREFACE_START = 0x89;
    private static final int PREFACE_BYTES = 4;

    private HandshakeTarget() {}

    public static void fuzzerTestOneInput(byte[] data) {
        run(data);
    }

    static Endpoint run(byte[] data) {
        FuzzInput input = new FuzzInput(data);
        return new Script(settings(input.nextByte())).playAll(input);
    }

    private static DhuffContext.Builder settings(int options) {
        boolean server = (options & SERVER) != 0;
        DhuffContext.Builder settings = (server ? DhuffContext.forServer() : DhuffContext.forClient())
                .acceptTags(true)
                .shareCodebook((options & SHARES) != 0)
                .acceptCodebooks((options & REFUSES) == 0)
                .heartbeat(Duration.ofMillis((options & HEARTBEATS) != 0 ? 200 : 0))
                .peerCodebookMemory((options & NO_ROOM) != 0 ? 100_000 : 8 << 20)
                .checksums((options & CHECKSUMS) != 0);
        return (options & OWN_CODEBOOK) != 0 ? settings.codebook(server ? Books.TRADES : Books.ORDERS) : settings;
    }

    static List<byte[]> seeds() {
        List<byte[]> seeds = new ArrayList<>();
        int sharing = OWN_CODEBOOK | SHARES;
        int[] choices = {0, OWN_CODEBOOK, sharing, sharing | REFUSES, NO_ROOM | HEARTBEATS, SHARES | CHECKSUMS};
        for (int role = 0; role <= SERVER; role++) {
            for (int own : choices) {
                for (int peers : choices) {
                    boolean checksums = ((own | peers) & CHECKSUMS) != 0;
                    byte[] script = Recorder.record(
                            settings(own | role),
                            settings(peers | (role ^ SERVER)).arities(2 + seeds.size() % 7),
                            true,
                            bytes -> checksums ? List.of(Action.FEED.with(bytes)) : toParts(bytes));
                    seeds.add(FuzzInput.of(script, own | role));
                }
            }
        }
        return seeds;
    }

    /** Gives each control frame at the front a part of its own, which can grow or shrink and still be a frame. */
    private static List<byte[]> toParts(byte[] bytes) {
        List<byte[]> parts = new ArrayList<>();
        int at = 0;
        if ((bytes[0] & 0xFF) == PREFACE_START) {
            at = PREFACE_BYTES;
            parts.add(Action.FEED.with(Arrays.copyOf(bytes, at)));
        }
        while (at < bytes.length && (bytes[at] & 0xFF) == Script.CONTROL_FRAME) {
            CodedInputStream frame = CodedInputStream.newInstance(bytes, at + 1, bytes.length - at - 1);
            try {
                parts.add(Action.FEED_CONTROL.with(frame.readByteArray()));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            at += 1 + frame.getTotalBytesRead();
        }
        if (at < bytes.length) {
            parts.add(Action.FEED.with(Arrays.copyOfRange(bytes, at, bytes.length)));
        }
        return parts;
    }
}
