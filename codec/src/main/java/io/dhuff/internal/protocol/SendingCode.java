package io.dhuff.internal.protocol;

import com.google.protobuf.ByteString;
import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.coding.Code;
import io.dhuff.internal.proto.Control;
import io.dhuff.internal.proto.Offer;
import io.dhuff.internal.proto.UseCode;
import io.dhuff.internal.training.Learner;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Supplier;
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
 * Messages flow in the old code until UseCode, so neither side ever waits for tables.
 */
final class SendingCode {
    private record Change(LocalCodebook codebook, Code code, ByteString update, boolean learned) {}

    private final Config config;
    private final Outbox outbox;
    private final Tally tally;
    private final RateLimit arityChanges = new RateLimit(8, 1_000_000_000);
    private final Queue<Supplier<LocalCodebook>> requests = new ArrayDeque<>(0);
    private @Nullable Learner learner;

    private volatile CodeInUse inUse;

    /** From the start of a change's first job to its end. */
    private boolean changing;

    private boolean learning;
    private @Nullable Change offered;
    private boolean updateSent;

    SendingCode(Config config, Agreement agreement, Outbox outbox, Tally tally) {
        this.config = config;
        this.outbox = outbox;
        this.tally = tally;
        inUse = agreement.sending();
        Limits ours = config.limits();
        Limits theirs = agreement.peer().limits();
        if (config.learns() && agreement.peer().acceptsCodebooks()) {
            learner = new Learner(
                    Math.min(ours.phrases(), theirs.phrases()), Math.min(ours.phraseBytes(), theirs.phraseBytes()));
        }
    }

    CodeInUse inUse() {
        return inUse;
    }

    /** The code for the next frame. It follows the carrier's arity, as fast as the peer allows. */
    Code forFrame(Wire wire, long nowNanos) {
        Code code = inUse.code();
        int arity = wire.sendArity(code.arity());
        if (arity != code.arity() && arityChanges.tryAcquire(nowNanos)) {
            use(inUse.at(arity), false);
            return inUse.code();
        }
        return code;
    }

    /** Returns whether a round of learning began. */
    boolean learnFrom(byte[] bytes, int length, int wireBytes) {
        if (learner == null) {
            return false;
        }
        learner.observe(bytes, 0, length, wireBytes);
        if (changing || !learner.isDue()) {
            return false;
        }
        Code code = inUse.code();
        Supplier<Optional<Alphabet>> round = learner.beginRound(code.family().alphabet(), code.arity());
        begin(true, () -> round.get().map(LocalCodebook::new));
        return true;
    }

    boolean isLearning() {
        return learning;
    }

    boolean awaitsAnswer() {
        return offered != null;
    }

    /** {@code codebook} is called on another thread. */
    void change(Supplier<LocalCodebook> codebook) {
        requests.add(codebook);
        beginNextRequest();
    }

    private void beginNextRequest() {
        Supplier<LocalCodebook> request = changing ? null : requests.poll();
        if (request != null) {
            begin(false, () -> Optional.of(request.get()));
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
                                codebook.family().code(present.arity()).prepareEncoding(),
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
        switch (control.getOfferAnswer().getVerdict()) {
            case SEND -> {
                if (updateSent || change.update().isEmpty()) {
                    throw Faults.outOfTurn(control);
                }
                updateSent = true;
                outbox.send(Control.newBuilder().setCodebookUpdate(change.update()));
            }
            case READY -> {
                use(
                        CodeInUse.changedTo(change.code(), change.learned())
                                .at(inUse.code().arity()),
                        true);
                end(null);
            }
            case DECLINED, UNRECOGNIZED ->
                end(new DhuffException(
                        ErrorCode.CODEBOOK_DECLINED,
                        "the peer declined the codebook: "
                                + Faults.printable(control.getOfferAnswer().getReason())));
        }
    }

    /** No answer can come any more. The owner fails the changes that it asked for. */
    void stopChanging() {
        learner = null;
        requests.clear();
        changing = false;
        learning = false;
        offered = null;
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
            outbox.tell(new Step.ChangeEnded(refusal));
        }
        changing = false;
        learning = false;
        offered = null;
        updateSent = false;
        beginNextRequest();
    }
}
