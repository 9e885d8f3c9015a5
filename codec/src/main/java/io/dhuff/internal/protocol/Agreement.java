package io.dhuff.internal.protocol;

import com.google.protobuf.ByteString;
import io.dhuff.internal.coding.Code;
import io.dhuff.internal.coding.CodeFamily;
import io.dhuff.internal.proto.Digests;
import java.util.function.Consumer;

/** The outcome of a handshake. */
record Agreement(Peer peer, boolean checksums, CodeInUse sending, CodeInUse receiving) {

    /** The two codes of a connection, with their tables built. */
    record Codes(Code sending, Code receiving) {
        static Codes build(CodeFamily sending, CodeFamily receiving, int arity) {
            return new Codes(
                    sending.code(arity).prepareEncoding(), receiving.code(arity).prepareDecoding());
        }

        /** Goes on at once if the tables are at hand, as they are for all but the first connection to need them. */
        static void prepare(CodeFamily sending, CodeFamily receiving, int arity, Outbox outbox, Consumer<Codes> next) {
            Code sendCode = sending.keptCode(arity);
            Code receiveCode = receiving.keptCode(arity);
            if (sendCode != null
                    && sendCode.canEncodeAtOnce()
                    && receiveCode != null
                    && receiveCode.canDecodeAtOnce()) {
                next.accept(new Codes(sendCode, receiveCode));
            } else {
                outbox.offload(() -> build(sending, receiving, arity), next);
            }
        }

        Digests digests(boolean server) {
            return Digests.newBuilder()
                    .setServerSends(ByteString.copyFrom((server ? sending : receiving).digest()))
                    .setClientSends(ByteString.copyFrom((server ? receiving : sending).digest()))
                    .build();
        }

        void check(Digests digests, boolean server) {
            Faults.checkDigest(server ? sending : receiving, digests.getServerSends());
            Faults.checkDigest(server ? receiving : sending, digests.getClientSends());
        }
    }
}
