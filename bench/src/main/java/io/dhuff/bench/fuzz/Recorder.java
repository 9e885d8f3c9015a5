package io.dhuff.bench.fuzz;

import io.dhuff.bench.fuzz.Script.Action;
import io.dhuff.netty.DhuffContext;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Writes a seed for a {@link Script} by playing it against a real peer. */
final class Recorder {
    private final Script script;
    private final Endpoint peer;
    private final Function<byte[], List<byte[]>> toParts;
    private final List<byte[]> parts = new ArrayList<>();

    private Recorder(DhuffContext.Builder own, DhuffContext.Builder peers, Function<byte[], List<byte[]>> toParts) {
        script = new Script(own);
        peer = new Endpoint(peers.build());
        this.toParts = toParts;
    }

    /** A handshake and messages both ways; if {@code changes}, also confirmations and changes of codebook. */
    static byte[] record(
            DhuffContext.Builder own,
            DhuffContext.Builder peers,
            boolean changes,
            Function<byte[], List<byte[]>> toParts) {
        Recorder recorder = new Recorder(own, peers, toParts);
        recorder.converse(changes);
        return FuzzInput.join(recorder.parts);
    }

    private void converse(boolean changes) {
        exchange();
        peer.send(0, Books.MESSAGE);
        peer.send(7, Books.repeat(Books.MESSAGE, 3));
        peer.send(0, new byte[] {-1, -2, -3});
        play(Action.SEND.with(0, 2));
        exchange();
        if (changes) {
            peer.watch(peer.handler.changeCodebook(Books.BYTES_ONLY));
            peer.watch(peer.handler.confirm());
            play(Action.CHANGE_CODEBOOK.with(1));
            play(Action.CONFIRM.with());
            exchange();
            peer.send(0, Books.MESSAGE);
            play(Action.WAIT.with(8));
            peer.advance(1 << 8);
            exchange();
            play(Action.CLOSE.with());
        }
        peer.finish();
    }

    private void exchange() {
        for (boolean busy = true; busy; ) {
            if (script.hasJobs()) {
                play(Action.RUN_JOBS.with());
            }
            peer.feed(script.endpoint.takeOutput());
            byte[] answer = peer.takeOutput();
            busy = answer.length > 0;
            if (busy) {
                toParts.apply(answer).forEach(this::play);
            }
        }
    }

    private void play(byte[] part) {
        parts.add(part);
        script.play(new FuzzInput(part));
    }
}
