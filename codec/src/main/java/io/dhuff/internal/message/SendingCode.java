package io.dhuff.internal.message;

import com.google.protobuf.ByteString;
import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.carrier.Wire;
import io.dhuff.internal.coding.Code;
import io.dhuff.internal.proto.Control;
import io.dhuff.internal.proto.Offer;
import io.dhuff.internal.proto.UseCode;
import io.dhuff.internal.protocol.Agreement;
import io.dhuff.internal.protocol.CodeInUse;
import io.dhuff.internal.protocol.Config;
import io.dhuff.internal.protocol.Faults;
import io.dhuff.internal.protocol.Limits;
import io.dhuff.internal.protocol.LocalCodebook;
import io.dhuff.internal.protocol.Outbox;
import io.dhuff.internal.protocol.Tables;
import io.dhuff.internal.training.Learner;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The code that this side sends with, and its changes, one at a time.
 *
 * <pre>
 * Offer            -->
 *                  <--  SEND, or straight to READY if the peer holds it, or DECLINED
 * codebook_update  -->
 *                  <--  READY, once its tables are built
 * UseCode          -->
 * </pre>
 *
 * Messages flow in the old code until UseCode. They wait only while the tables for a new arity are built.
 */
final class SendingCode {
    private record Change(LocalCodebook codebook, Code code, ByteString update, boolean learned) {}

    /** A change that the application asked for. {@code codebook} is called on another thread. */
    private record Request(Supplier<LocalCodebook> codebook, Object promise) {}

    private static final RateLimit ARITY_CHANGES = new RateLimit(8, 1_000_000_000);

    private final Config config;
    private final Outbox outbox;
    private final Tally tally;

    /** Null in a direction without history. The JIT would not inline a getter while the class is not loaded. */
    final @Nullable HistoryFrameEncoder history;

    private long arityChangesPaidNanos;

    /** Unless a round of learning is, the first of these is the change under way. Copied at each change. */
    private List<Request> requests = List.of();

    private @Nullable Learner learner;

    private volatile CodeInUse inUse;

    /** From the start of a change's first job to its end. */
    private boolean changing;

    private boolean learning;
    private @Nullable Change offered;
    private boolean updateSent;

    /** The peer is ready for it, and it only awaits its tables at the present arity. */
    private @Nullable Change accepted;

    private boolean building;

    SendingCode(Config config, Agreement agreement, Outbox outbox, Tally tally) {
        this.config = config;
        this.outbox = outbox;
        this.tally = tally;
        inUse = agreement.sending();
        history = inUse.historyBytes() == 0 ? null : new HistoryFrameEncoder(inUse.historyBytes());
        Limits ours = config.limits();
        Limits theirs = agreement.peer().limits();
        if (config.learns() && history == null && agreement.peer().acceptsCodebooks()) {
            learner = new Learner(
                    Math.min(ours.phrases(), theirs.phrases()), Math.min(ours.phraseBytes(), theirs.phraseBytes()));
        }
    }

    CodeInUse inUse() {
        return inUse;
    }

    /** Any thread may ask. */
    private Tables tables() {
        return Tables.toEncode(inUse.historyBytes());
    }

    /** Follows the carrier's arity, as fast as the peer allows. Returns whether a frame may be coded now. */
    boolean prepareFrame(Wire wire, long nowNanos) {
        if (!building) {
            int present = inUse.code().arity();
            int arity = wire.sendArity(present);
            if (arity != present && nowNanos >= ARITY_CHANGES.nextNanos(arityChangesPaidNanos)) {
                arityChangesPaidNanos = ARITY_CHANGES.pay(arityChangesPaidNanos, nowNanos);
                withTables(inUse.code(), arity, code -> use(inUse.with(code), false));
            }
        }
        return !building && !(learning && config.pausesForLearning());
    }

    /** Goes on with a code's codebook at an arity: at once if the tables are at hand, and else after a job. */
    private void withTables(Code other, int arity, Consumer<Code> then) {
        Code kept = tables().kept(other.family(), arity);
        if (kept != null) {
            then.accept(kept);
            return;
        }
        building = true;
        outbox.offload(() -> tables().build(other.family(), arity), code -> {
            building = false;
            then.accept(code);
            useAccepted();
        });
    }

    void learnFrom(byte[] bytes, int length, int wireBytes) {
        if (learner == null) {
            return;
        }
        learner.observe(bytes, 0, length, wireBytes);
        if (changing || !learner.isDue()) {
            return;
        }
        Code code = inUse.code();
        Supplier<Optional<Alphabet>> round = learner.beginRound(code.family().alphabet(), code.arity());
        begin(true, () -> round.get().map(LocalCodebook::new));
    }

    boolean awaitsAnswer() {
        return changing && offered != null;
    }

    void change(Supplier<LocalCodebook> codebook, Object promise) {
        requests = Stream.concat(requests.stream(), Stream.of(new Request(codebook, promise)))
                .toList();
        beginNextRequest();
    }

    private void beginNextRequest() {
        if (!changing && !requests.isEmpty()) {
            Request request = requests.get(0);
            begin(false, () -> Optional.of(request.codebook().get().variant(history != null)));
        }
    }

    private void begin(boolean learned, Supplier<Optional<LocalCodebook>> source) {
        changing = true;
        learning = learned;
        Code present = inUse.code();
        // What was learned comes only from messages that this peer has had, and from the codebook that it holds.
        boolean shared = learned || config.sharesCodebooks();
        outbox.offload(
                learned,
                () -> source.get()
                        .map(codebook -> new Change(
                                codebook,
                                tables().build(codebook.family(), present.arity()),
                                shared ? codebook.packedAgainst(present.family().alphabet()) : ByteString.EMPTY,
                                learned)),
                change -> change.ifPresentOrElse(this::offer, () -> end(null)));
    }

    private void offer(Change change) {
        if (!changing) {
            return;
        }
        offered = change;
        outbox.send(Control.newBuilder()
                .setOffer(Offer.newBuilder()
                        .setCodebook(change.codebook().summary(change.update()))
                        .setCacheable(!change.learned())));
    }

    void answered(Control control) {
        Change change = offered;
        if (change == null) {
            throw Faults.outOfTurn(control);
        }
        if (!changing) {
            // The change was given up while this answer was on its way.
            return;
        }
        switch (control.getOfferAnswer().getVerdict()) {
            case SEND -> {
                if (updateSent || change.update().isEmpty()) {
                    throw Faults.outOfTurn(control);
                }
                updateSent = true;
                outbox.send(Control.newBuilder().setCodebookUpdate(change.update()));
            }
            case READY -> {
                offered = null;
                accepted = change;
                useAccepted();
            }
            case DECLINED, UNRECOGNIZED ->
                declined(change, control.getOfferAnswer().getReason());
        }
    }

    private void declined(Change change, String reason) {
        if (change.codebook().hasHistoryWeights()) {
            // The peer may hold the same codebook without them.
            offered = null;
            updateSent = false;
            begin(false, () -> Optional.of(change.codebook().variant(false)));
        } else {
            end(new DhuffException(
                    ErrorCode.CODEBOOK_DECLINED, "the peer declined the codebook: " + Faults.printable(reason)));
        }
    }

    private void useAccepted() {
        Change change = accepted;
        if (change != null && !building) {
            accepted = null;
            withTables(change.code(), inUse.code().arity(), code -> {
                use(inUse.changedTo(code, change.learned()), true);
                end(null);
            });
        }
    }

    /** No change can be agreed any more. Those that were asked for fail. */
    void stopChanging(Throwable cause) {
        learner = null;
        accepted = null;
        requests.forEach(request -> outbox.settle(request.promise(), cause));
        requests = List.of();
        changing = false;
        learning = false;
    }

    private void use(CodeInUse next, boolean newCodebook) {
        inUse = next;
        tally.codeChanges++;
        outbox.send(Control.newBuilder()
                .setUseCode(UseCode.newBuilder()
                        .setOffered(newCodebook)
                        .setArity(next.code().arity())
                        .setDigest(ByteString.copyFrom(next.code().digest()))));
    }

    private void end(@Nullable DhuffException refusal) {
        if (changing && !learning) {
            outbox.settle(requests.get(0).promise(), refusal);
            requests = requests.subList(1, requests.size());
        }
        changing = false;
        learning = false;
        offered = null;
        updateSent = false;
        beginNextRequest();
    }
}
