package io.dhuff.bench.simulation;

import io.dhuff.ErrorCode;
import io.dhuff.bench.simulation.Move.Cue;
import io.dhuff.bench.simulation.Move.Verb;
import io.dhuff.netty.DhuffHandler;
import io.dhuff.netty.DhuffHandshakeEvent;
import io.dhuff.netty.PrivateMessage;
import io.dhuff.netty.TaggedMessage;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.DefaultByteBufHolder;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.channel.DefaultChannelPromise;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.ChannelOutputShutdownEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** The handler above a {@link DhuffHandler}. It makes one side's moves, and tells the {@link Judge} all that it sees. */
final class Application extends ChannelInboundHandlerAdapter {
    static final ErrorCode ABORT_CODE = ErrorCode.SERVER_BUSY;

    final Party party;

    private final World world;
    private final Scenario scenario;
    private final Judge judge;
    private final Mailbox mailbox;
    private final DhuffHandler handler;
    private final ModelSocket socket;
    private final List<Move> waitingForCue = new ArrayList<>();
    private boolean removed;
    private boolean moving;
    private boolean insideException;
    private boolean wroteEmpty;

    Application(World world, Scenario scenario, Judge judge, Party party, DhuffHandler handler) {
        this.world = world;
        this.scenario = scenario;
        this.judge = judge;
        this.party = party;
        this.handler = handler;
        socket = party.socket;
        mailbox = new Mailbox(world, party, judge.peerOf(party), scenario.has(Knob.STREAM_MODE));
    }

    VirtualLoop loop() {
        return (VirtualLoop) socket.eventLoop();
    }

    void submit(Move move) {
        loop().execute(() -> {
            if (move.cue() == Cue.NOW) {
                make(move);
            } else {
                waitingForCue.add(move);
            }
        });
    }

    void submit(Verb verb) {
        submit(new Move(party.server, Cue.NOW, verb, 0));
    }

    void forgetCues() {
        loop().execute(waitingForCue::clear);
    }

    private void cue(Cue cue) {
        if (!waitingForCue.isEmpty()) {
            List<Move> due =
                    waitingForCue.stream().filter(move -> move.cue() == cue).toList();
            waitingForCue.removeIf(move -> move.cue() == cue);
            due.forEach(this::make);
        }
    }

    private void make(Move move) {
        if (!loop().inEventLoop()) {
            loop().execute(() -> make(move));
            return;
        }
        if (removed) {
            return;
        }
        world.note(party, "does", move);
        judge.beforeMove(party, move);
        switch (move.verb()) {
            case FLOOD -> {
                for (int i = 0; i < move.amount(); i++) {
                    write(Verb.WRITE_VOID, Letter.FLOOD_BYTES);
                }
            }
            case FLUSH -> {
                markFlushed();
                socket.flush();
            }
            case CONFIRM -> confirm();
            case HOLD_CONFIRMATIONS -> {
                party.heldFrom = Math.min(party.heldFrom, judge.peerOf(party).completed);
                handler.holdConfirmations(true);
            }
            case RELEASE_CONFIRMATIONS -> {
                party.heldFrom = Integer.MAX_VALUE;
                handler.holdConfirmations(false);
            }
            case PAUSE, RESUME -> socket.config().setAutoRead(move.verb() == Verb.RESUME);
            case READ -> {
                party.readsAsked += socket.config().isAutoRead() ? 0 : 1;
                socket.read();
            }
            case CHANGE_CODEBOOK -> {
                ChannelFuture changed = handler.changeCodebook(Contexts.CODEBOOKS.get(move.amount()));
                party.changes.add(changed);
                changed.addListener(done -> answered("change", changed));
            }
            case SHUTDOWN_OUTPUT -> {
                party.outputShutdown |= socket.isActive();
                if (socket.isActive()) {
                    socket.shutdownOutput();
                }
            }
            case CLOSE -> close(move.amount() % 2 == 1);
            case ABORT -> {
                breakOff();
                party.closes.add(handler.abort(ABORT_CODE, "the scenario says so"));
            }
            case REMOVE_HANDLER -> {
                breakOff();
                removed = socket.pipeline().context(handler) != null;
                if (removed) {
                    socket.pipeline().remove(handler);
                }
            }
            case MOVE_TO_NEW_LOOP -> moveToNewLoop();
            case STALL -> {
                party.stalledMillis += move.amount();
                if (move.cue() == Cue.NOW) {
                    loop().stall(move.amount());
                } else {
                    world.runFor(move.amount());
                }
            }
            default -> write(move.verb(), move.amount());
        }
    }

    private void write(Verb verb, int amount) {
        // An empty message has no number, so there can be only one.
        boolean empty = amount == 0 && !wroteEmpty && !scenario.has(Knob.STREAM_MODE);
        wroteEmpty |= empty;
        boolean isVoid = verb == Verb.WRITE_VOID || (verb == Verb.WRITE_WRONG_TYPE && amount == 1);
        ChannelPromise promise = isVoid ? socket.voidPromise() : new DefaultChannelPromise(socket);
        int size = empty ? 0 : Math.max(amount, Letter.NUMBER_BYTES);
        Letter letter = new Letter(party.letters.size(), size, verb == Verb.WRITE_TAGGED, promise);
        letter.refused = size > Contexts.MAX_MESSAGE_BYTES
                || (letter.tagged && !Contexts.acceptsTags(scenario))
                || verb == Verb.WRITE_WRONG_TYPE
                || party.closing
                || party.outputShutdown
                || (verb == Verb.WRITE_CANCELLED && promise.cancel(false));
        letter.late = !socket.isOpen();
        // An application that answers each exception with a write would loop for ever, if that failure were a new one.
        boolean sameFailure = insideException && (party.closing || party.outputShutdown);
        letter.exceptionsBefore = party.exceptions - (sameFailure ? 1 : 0);
        party.letters.add(letter);
        if (!isVoid) {
            promise.addListener(done -> {
                world.note(party, done.isSuccess() ? "has written" : "failed to write", letter);
                party.warned |= !done.isSuccess() && !done.isCancelled() && !letter.refused;
                cue(Cue.ON_WRITE_DONE);
            });
        }
        ByteBuf content = letter.content(socket.alloc());
        socket.write(
                switch (verb) {
                    case WRITE_TAGGED -> new TaggedMessage(letter.number, content);
                    case WRITE_PRIVATE -> Contexts.HAS_HISTORY ? new PrivateMessage(content) : content;
                    case WRITE_WRONG_TYPE -> new DefaultByteBufHolder(content);
                    default -> content;
                },
                promise);
        if (verb == Verb.WRITE_AND_CANCEL && promise.cancel(false)) {
            letter.refused = true;
        }
    }

    private void markFlushed() {
        party.letters.forEach(letter -> letter.flushed = true);
    }

    private void confirm() {
        markFlushed();
        int covered = party.letters.size();
        ChannelFuture confirmed = handler.confirm();
        party.confirmations.add(confirmed);
        confirmed.addListener(done -> {
            if (done.isSuccess()) {
                judge.confirmed(party, covered);
            }
            answered("confirmation", confirmed);
        });
    }

    private void answered(String question, ChannelFuture answer) {
        world.note(party, question, answer.isSuccess() ? "succeeds" : answer.cause());
        party.warned |= !answer.isSuccess() && !Judge.isRefusal(answer.cause());
        cue(Cue.ON_ANSWER);
    }

    private void close(boolean cancel) {
        noteClosing();
        ChannelFuture closed = socket.close(new DefaultChannelPromise(socket));
        closed.addListener(done -> party.warned |= !done.isSuccess() && !done.isCancelled());
        party.closes.add(closed);
        if (cancel) {
            closed.cancel(false);
        }
    }

    private void breakOff() {
        party.brokeOff |= socket.isOpen();
        noteClosing();
    }

    private void noteClosing() {
        party.closing = true;
        party.stoppedListening |= !party.inputEnded && !party.inactive;
    }

    /** Netty's own promises stay with the old loop, so a channel can move only when it has no write under way. */
    boolean closedInMidMove() {
        return moving && !socket.isOpen();
    }

    private void moveToNewLoop() {
        if (moving || !socket.isActive() || !socket.hasNothingToWrite() || loop().isStalled()) {
            return;
        }
        moving = true;
        VirtualLoop old = loop();
        Runnable check = () -> {
            moving = false;
            world.check(!old.hasTimers(), Rule.TIMERS_MOVE, party, "left a timer on its old loop");
        };
        socket.deregister().addListener(left -> {
            if (socket.isOpen()) {
                VirtualLoop next = world.add(new VirtualLoop(world));
                next.register(socket).addListener(arrived -> next.schedule(check, 1, TimeUnit.MILLISECONDS));
            }
        });
    }

    @Override
    public void channelRead(ChannelHandlerContext ctx, Object message) {
        mailbox.take(message, loop().turns());
        cue(Cue.ON_READ);
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext ctx) {
        Party peer = judge.peerOf(party);
        int passed = peer.passed;
        cue(Cue.ON_READ_COMPLETE);
        peer.completed = Math.max(peer.completed, passed);
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
        if (event instanceof DhuffHandshakeEvent handshake) {
            world.note(party, "handshake", handshake.isSuccess() ? "succeeds" : "fails");
            world.check(!party.handshakeEnded, Rule.EVENTS_ARE_IN_ORDER, party, "had two handshake events");
            party.handshakeEnded = true;
            party.agreed = handshake.isSuccess();
            party.warned |= !party.agreed;
            cue(Cue.ON_HANDSHAKE);
        } else if (event instanceof ChannelInputShutdownEvent) {
            world.note(party, "sees", "the end of input");
            party.inputEnded = true;
            cue(Cue.ON_END_OF_INPUT);
        } else if (event instanceof ChannelOutputShutdownEvent) {
            world.check(
                    party.outputShutdown,
                    Rule.EVENTS_ARE_IN_ORDER,
                    party,
                    "was told of a shutdown that it did not make");
        }
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext ctx) {
        cue(Cue.ON_WRITABILITY);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
        world.note(party, "catches", cause);
        party.exceptions++;
        judge.caught(party, cause);
        insideException = true;
        cue(Cue.ON_EXCEPTION);
        insideException = false;
    }

    @Override
    public void channelInactive(ChannelHandlerContext ctx) {
        world.note(party, "is", "inactive");
        world.check(!party.inactive, Rule.EVENTS_ARE_IN_ORDER, party, "had channelInactive twice");
        party.inactive = true;
        judge.becameInactive(party, handler.handshakeFuture().cause());
        cue(Cue.ON_INACTIVE);
    }
}
