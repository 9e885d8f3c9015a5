package io.dhuff.bench.simulation;

import io.dhuff.bench.simulation.Move.Verb;
import io.dhuff.netty.DhuffHandler;
import io.netty.channel.ChannelPipeline;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Plays one scenario. Then both sides read until all has settled, and close, one after the other. */
final class Trial {
    private static final int SETTLE_MILLIS = Contexts.LINE_TIMEOUT_MILLIS + 3 * Contexts.HEARTBEAT_MILLIS / 2;
    private static final int STEP_MILLIS = 500;

    /** Netty swallows what a listener or a task throws, and a promise that is completed twice, with a warning. */
    private static final Logger NETTY_LOG = Logger.getLogger("io.netty");

    private final Scenario scenario;
    private final World world;
    private final CountingAllocator allocator = new CountingAllocator();
    private final Jobs jobs;
    private final Pipe toServer;
    private final Pipe toClient;
    private final Judge judge;
    private final Application client;
    private final Application server;
    private final List<Application> both;
    private boolean connected;

    /** {@code tamper} may change each pipeline, to show that a fault is noticed. */
    Trial(Scenario scenario, @Nullable List<String> trace, Consumer<ChannelPipeline> tamper) {
        this.scenario = scenario;
        world = new World(trace);
        jobs = world.add(new Jobs());
        toServer = world.add(new Pipe(world, scenario));
        toClient = world.add(new Pipe(world, scenario));
        toServer.pairWith(toClient);
        Party clientParty = new Party(false, new ModelSocket(toClient, toServer, scenario));
        Party serverParty = new Party(true, new ModelSocket(toServer, toClient, scenario));
        judge = new Judge(world, scenario, clientParty, serverParty);
        client = open(clientParty, tamper);
        server = open(serverParty, tamper);
        both = List.of(client, server);
    }

    private Application open(Party party, Consumer<ChannelPipeline> tamper) {
        DhuffHandler handler = Contexts.of(scenario, party.server, jobs).newHandler();
        Application application = new Application(world, scenario, judge, party, handler);
        party.socket.config().setAllocator(allocator);
        tamper.accept(party.socket.pipeline().addLast(handler));
        party.socket.pipeline().addLast(application);
        world.add(new VirtualLoop(world)).register(party.socket);
        return application;
    }

    /** Returns the first violation, if there was one. */
    @Nullable
    Violation play() {
        Handler warnings = new Warnings();
        NETTY_LOG.addHandler(warnings);
        NETTY_LOG.setUseParentHandlers(false);
        try {
            if (!scenario.has(Knob.LATE_CONNECT)) {
                connect();
            }
            scenario.moves().forEach(this::play);
            settle();
            finish();
        } finally {
            NETTY_LOG.removeHandler(warnings);
            NETTY_LOG.setUseParentHandlers(true);
        }
        return world.violation();
    }

    private void play(Move move) {
        Application mover = move.server() ? server : client;
        switch (move.verb()) {
            case WAIT -> {
                connect();
                world.runFor(move.amount());
            }
            case TURNS -> {
                connect();
                for (int i = 0; i < move.amount(); i++) {
                    world.runRound();
                }
            }
            case CUT, RESET, DROPOUT -> {
                world.note("network", "does", move);
                judge.beforeMove(mover.party, move);
                if (move.verb() == Verb.DROPOUT) {
                    (move.server() ? toClient : toServer).spoil(scenario.has(Knob.LEVELS) ? move.amount() : 0);
                } else {
                    List.of(toServer, toClient).forEach(move.verb() == Verb.CUT ? Pipe::cut : Pipe::reset);
                }
            }
            default -> mover.submit(move);
        }
    }

    private void connect() {
        if (!connected) {
            connected = true;
            both.forEach(application -> application.loop().execute(application.party.socket::becomeConnected));
        }
    }

    private void settle() {
        connect();
        both.forEach(Application::forgetCues);
        awaitWaking();
        for (Application application : both) {
            if (judge.isStuckOnDeadPeer(application.party)) {
                world.runFor(SETTLE_MILLIS);
                judge.checkDeadPeerWasDropped(application.party);
            }
        }
        for (Application application : both) {
            application.submit(Verb.RESUME);
            application.submit(Verb.RELEASE_CONFIRMATIONS);
        }
        world.runFor(SETTLE_MILLIS);
        both.forEach(application -> judge.settled(application.party));
    }

    private void awaitWaking() {
        do {
            world.runFor(STEP_MILLIS / 5);
        } while ((client.loop().isStalled() || server.loop().isStalled()) && world.violation() == null);
    }

    private void finish() {
        for (Application application : scenario.has(Knob.SERVER_CLOSES_FIRST) ? List.of(server, client) : both) {
            if (application.party.socket.isOpen()) {
                application.submit(Verb.CLOSE);
            }
            long limitMillis = world.nowMillis() + 4 * Contexts.CLOSE_TIMEOUT_MILLIS;
            do {
                world.runFor(STEP_MILLIS);
            } while (application.party.socket.isOpen() && world.nowMillis() < limitMillis && world.violation() == null);
        }
        for (Application application : both) {
            judge.finished(application.party);
            world.check(!application.loop().hasTimers(), Rule.NOTHING_LEAKS, application.party, "left a timer");
        }
        world.check(allocator.liveBuffers() == 0, Rule.NOTHING_LEAKS, "a buffer", "was not released");
    }

    /** The contexts' executor. */
    private final class Jobs implements Executor, World.Part {
        private record Waiting(Runnable job, long dueNanos) {}

        private final Queue<Waiting> waiting = new ArrayDeque<>();

        @Override
        public void execute(Runnable job) {
            waiting.add(new Waiting(job, world.nanosAfter(scenario.get(Knob.JOB_MS))));
        }

        @Override
        public long dueNanos() {
            return waiting.isEmpty() ? World.NEVER : waiting.element().dueNanos();
        }

        @Override
        public void takeTurn() {
            waiting.remove().job().run();
        }
    }

    private final class Warnings extends Handler {
        @Override
        public void publish(LogRecord record) {
            if (record.getLevel().intValue() >= Level.WARNING.intValue()) {
                world.note("Netty", "warns", record.getMessage());
                Throwable thrown = record.getThrown();
                if (thrown != null) {
                    world.note("Netty", "was thrown", thrown + " at " + List.of(thrown.getStackTrace()));
                }
                // Netty takes apart a pipeline that closes in mid-move with no warning, so only its log can tell of a
                // loss.
                boolean lastResort =
                        thrown instanceof IOException && both.stream().anyMatch(Application::closedInMidMove);
                world.check(lastResort, Rule.NO_STRANGE_ERROR, "Netty", "logged a warning");
            }
        }

        @Override
        public void flush() {}

        @Override
        public void close() {}
    }
}
