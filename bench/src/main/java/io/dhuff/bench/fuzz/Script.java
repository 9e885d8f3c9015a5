package io.dhuff.bench.fuzz;

import com.google.protobuf.ByteString;
import com.google.protobuf.BytesValue;
import io.dhuff.netty.DhuffContext;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;

/** Plays a connection's life to one endpoint: what its peer sends, what its application does, and time passing. */
final class Script {
    /** The first byte of a part. The rest is its argument. */
    enum Action {
        FEED,
        FEED_CONTROL,
        FEED_BLOCK,
        WAIT,
        SEND,
        CONFIRM,
        CHANGE_CODEBOOK,
        RUN_JOBS,
        TOGGLE_AUTO_READ,
        READ,
        CLOSE;

        byte[] with(byte[] rest, int... first) {
            return FuzzInput.of(FuzzInput.of(rest, first), ACTIONS.indexOf(this));
        }

        byte[] with(int... first) {
            return with(new byte[0], first);
        }
    }

    static final int CONTROL_FRAME = 0xE6;

    private static final List<Action> ACTIONS = List.of(Action.values());
    private static final int MAX_PARTS = 200;

    final Endpoint endpoint;

    private final Blocks blocks;

    /** Jobs wait for their action, so that input can overtake them as it does with real threads. */
    private final Queue<Runnable> jobs = new ArrayDeque<>();

    Script(DhuffContext.Builder settings) {
        DhuffContext context = settings.executor(jobs::add).build();
        endpoint = new Endpoint(context);
        blocks = new Blocks(context.sampleFormat());
    }

    /** Returns the endpoint, finished. */
    Endpoint playAll(FuzzInput input) {
        input.parts().stream()
                .limit(MAX_PARTS)
                .takeWhile(part -> endpoint.channel.isOpen())
                .forEach(this::play);
        endpoint.finish();
        runJobs();
        return endpoint;
    }

    void play(FuzzInput part) {
        switch (part.pick(ACTIONS)) {
            case FEED -> endpoint.feed(part.rest());
            case FEED_CONTROL -> endpoint.feed(controlFrame(part.rest()));
            case FEED_BLOCK -> endpoint.feed(blocks.toSamples(part));
            case WAIT -> endpoint.advance(1L << (part.nextByte() % 16));
            case SEND -> endpoint.send(part.nextByte(), Books.repeat(Books.MESSAGE, part.nextByte()));
            case CONFIRM -> endpoint.watch(endpoint.handler.confirm());
            case CHANGE_CODEBOOK -> endpoint.watch(endpoint.handler.changeCodebook(part.pick(Books.ALL)));
            case RUN_JOBS -> runJobs();
            case TOGGLE_AUTO_READ ->
                endpoint.channel.config().setAutoRead(!endpoint.channel.config().isAutoRead());
            case READ -> endpoint.channel.read();
            case CLOSE -> endpoint.watch(endpoint.channel.pipeline().close());
        }
    }

    boolean hasJobs() {
        return !jobs.isEmpty();
    }

    private void runJobs() {
        while (hasJobs()) {
            jobs.remove().run();
            endpoint.channel.runPendingTasks();
        }
    }

    /** Like a protobuf field of bytes, the frame is one byte, a varint and the body. */
    private static byte[] controlFrame(byte[] body) {
        byte[] frame = body.length == 0
                ? new byte[2]
                : BytesValue.of(ByteString.copyFrom(body)).toByteArray();
        frame[0] = (byte) CONTROL_FRAME;
        return frame;
    }
}
