package io.dhuff.internal.message;

import com.google.protobuf.ByteString;
import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.carrier.Wire;
import io.dhuff.internal.coding.Code;
import io.dhuff.internal.coding.CodeFamily;
import io.dhuff.internal.proto.CodebookSummary;
import io.dhuff.internal.proto.Control;
import io.dhuff.internal.proto.Offer;
import io.dhuff.internal.proto.OfferAnswer;
import io.dhuff.internal.proto.OfferAnswer.Verdict;
import io.dhuff.internal.proto.UseCode;
import io.dhuff.internal.protocol.Agreement;
import io.dhuff.internal.protocol.CodeInUse;
import io.dhuff.internal.protocol.Config;
import io.dhuff.internal.protocol.Faults;
import io.dhuff.internal.protocol.HistoryBudget;
import io.dhuff.internal.protocol.Limits;
import io.dhuff.internal.protocol.LocalCodebook;
import io.dhuff.internal.protocol.Outbox;
import io.dhuff.internal.protocol.PeerCodebooks;
import io.dhuff.internal.protocol.Tables;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The code that the peer sends with: the other end of {@link SendingCode}. It bounds the work that a peer can cause. */
final class ReceivingCode {
    private enum State {
        IDLE,
        OFFERED,
        AWAITING_UPDATE,
        BUILDING,
        READY
    }

    /** From now on the peer sends with this codebook, at this arity. */
    private record Move(CodeInUse codebook, int arity, ByteString digest) {
        Code build() {
            return Tables.toDecode(codebook.historyBytes())
                    .build(codebook.code().family(), arity);
        }
    }

    /** An offer over the rate is not refused: its answer is late. */
    private static final RateLimit OFFERS = new RateLimit(16, 1_000_000_000);

    /** Wider than the sender's own limit, since a line can hold changes back and then deliver them together. */
    private static final RateLimit ARITY_CHANGES = new RateLimit(64, 500_000_000);

    private final Config config;
    private final Outbox outbox;
    private final Tally tally;

    /** Null in a direction without history. The JIT would not inline a getter while the class is not loaded. */
    final @Nullable HistoryFrameDecoder history;

    private long offersPaidNanos;
    private long arityChangesPaidNanos;
    private volatile CodeInUse inUse;

    /** The peer has moved to an arity whose tables are still being built. */
    private @Nullable Move move;

    private PeerCodebooks.@Nullable Lease inUseLease;

    private State state = State.IDLE;
    private Offer offer = Offer.getDefaultInstance();
    private PeerCodebooks.@Nullable Lease offerLease;
    private @Nullable Code ready;

    ReceivingCode(Config config, Agreement agreement, HistoryBudget.Share historyShare, Outbox outbox, Tally tally) {
        this.config = config;
        this.outbox = outbox;
        this.tally = tally;
        inUse = agreement.receiving();
        history = inUse.historyBytes() == 0 ? null : new HistoryFrameDecoder(inUse.historyBytes(), historyShare);
    }

    CodeInUse inUse() {
        return inUse;
    }

    private Tables tables() {
        return Tables.toDecode(inUse.historyBytes());
    }

    int maxControlBytes() {
        return Limits.SMALL_CONTROL_BYTES
                + (state == State.AWAITING_UPDATE ? offer.getCodebook().getPackedBytes() : 0);
    }

    void offered(Control control) {
        expect(State.IDLE, control);
        offer = control.getOffer();
        state = State.OFFERED;
    }

    long deadlineNanos() {
        return state == State.OFFERED ? OFFERS.nextNanos(offersPaidNanos) : Wire.NEVER;
    }

    void answerIfDue(long nowNanos) {
        if (state != State.OFFERED || nowNanos < deadlineNanos()) {
            return;
        }
        offersPaidNanos = OFFERS.pay(offersPaidNanos, nowNanos);
        CodebookSummary summary = offer.getCodebook();
        CodeFamily held = held(summary);
        if (held != null && history != null && !history.makeRoomFor(held.alphabet())) {
            decline("it has no room");
        } else if (held != null) {
            build(held);
        } else if (summary.getPackedBytes() == 0) {
            decline("it does not hold it, and it is not shared");
        } else if (!config.acceptsCodebooks()) {
            decline("it accepts none");
        } else if (!config.limits().admit(summary)) {
            decline(config.limits().describeExcess(summary));
        } else {
            offerLease = forHistory(config.peerCodebooks().reserve(summary), summary);
            if (offerLease == null) {
                decline("it has no room");
            } else {
                answer(State.AWAITING_UPDATE, Verdict.SEND, "");
            }
        }
    }

    private @Nullable CodeFamily held(CodebookSummary summary) {
        LocalCodebook own = config.codebook();
        LocalCodebook same = own == null ? null : own.withHash(summary.getHash());
        if (same != null) {
            return same.family();
        }
        if (LocalCodebook.isBuiltIn(summary.getHash())) {
            return LocalCodebook.builtIn();
        }
        offerLease = forHistory(
                config.peerCodebooks().find(summary.getHash(), inUse.code().arity()), summary);
        return offerLease == null ? null : offerLease.family();
    }

    private PeerCodebooks.@Nullable Lease forHistory(PeerCodebooks.@Nullable Lease lease, CodebookSummary summary) {
        return lease == null || inUse.historyBytes() == 0 ? lease : lease.withHistoryTables(summary.getPhrases());
    }

    void updated(Control control) {
        expect(State.AWAITING_UPDATE, control);
        state = State.BUILDING;
        CodebookSummary summary = offer.getCodebook();
        Alphabet base = inUse.code().family().alphabet();
        outbox.offload(
                () -> PeerCodebooks.unpack(control.getCodebookUpdate(), base, summary),
                family -> build(Objects.requireNonNull(offerLease)
                        .fill(family, inUse.code().arity(), offer.getCacheable())));
    }

    private void build(CodeFamily family) {
        state = State.BUILDING;
        int arity = inUse.code().arity();
        Tables tables = tables();
        outbox.offload(() -> tables.build(family, arity), code -> {
            ready = code;
            answer(State.READY, Verdict.READY, "");
        });
    }

    void use(Control control, Wire wire, long nowNanos) {
        UseCode use = control.getUseCode();
        if (use.getArity() != inUse.code().arity()) {
            if (!wire.mayChangeArityTo(use.getArity())) {
                throw Faults.violation("the peer moved to arity %d, which was not agreed"
                        .formatted(Integer.toUnsignedLong(use.getArity())));
            }
            if (nowNanos < ARITY_CHANGES.nextNanos(arityChangesPaidNanos)) {
                throw new DhuffException(ErrorCode.RATE_EXCEEDED, "the peer changes its arity over twice a second");
            }
            arityChangesPaidNanos = ARITY_CHANGES.pay(arityChangesPaidNanos, nowNanos);
        }
        CodeInUse next = inUse;
        if (use.getOffered()) {
            expect(State.READY, control);
            next = inUse.changedTo(Objects.requireNonNull(ready), !offer.getCacheable());
            release(inUseLease);
            inUseLease = offerLease;
            offerLease = null;
            ready = null;
            state = State.IDLE;
        }
        Move asked = new Move(next, use.getArity(), use.getDigest());
        Code kept = tables().kept(next.code().family(), use.getArity());
        move = asked;
        if (kept != null) {
            finish(asked, kept);
        } else {
            outbox.offload(asked::build, code -> finish(asked, code));
        }
    }

    /** Whether the next frame must wait for its tables. */
    boolean isBuilding() {
        return move != null;
    }

    /** Builds the awaited tables on this thread. */
    void buildNow() {
        if (move != null) {
            finish(move, move.build());
        }
    }

    @SuppressWarnings("ReferenceEquality") // A job is late if its own move is over, even if an equal one is open.
    private void finish(Move asked, Code code) {
        if (move == asked) {
            move = null;
            Faults.checkDigest(code, asked.digest());
            inUse = asked.codebook().with(code);
            tally.codeChanges++;
        }
    }

    void close() {
        release(inUseLease);
        release(offerLease);
        inUseLease = null;
        offerLease = null;
        move = null;
        if (history != null) {
            history.close();
        }
    }

    private static void release(PeerCodebooks.@Nullable Lease lease) {
        if (lease != null) {
            lease.release();
        }
    }

    private void expect(State expected, Control control) {
        if (state != expected) {
            throw Faults.outOfTurn(control);
        }
    }

    private void decline(String reason) {
        answer(State.IDLE, Verdict.DECLINED, reason);
    }

    private void answer(State next, Verdict verdict, String reason) {
        state = next;
        outbox.send(Control.newBuilder()
                .setOfferAnswer(OfferAnswer.newBuilder().setVerdict(verdict).setReason(reason)));
    }
}
