package io.dhuff.internal.handshake;

import com.google.protobuf.ByteString;
import io.dhuff.internal.coding.Code;
import io.dhuff.internal.coding.CodeFamily;
import io.dhuff.internal.proto.Digests;
import io.dhuff.internal.protocol.Faults;
import io.dhuff.internal.protocol.Outbox;
import java.util.function.Consumer;

/** The two codes of a connection, with their tables built. */
record CodePair(Code sending, Code receiving) {
    static CodePair build(CodeFamily sending, CodeFamily receiving, int arity) {
        return new CodePair(
                sending.code(arity).prepareEncoding(), receiving.code(arity).prepareDecoding());
    }

    /** Goes on at once if the tables are at hand, as they are for all but the first connection to need them. */
    static void prepare(CodeFamily sending, CodeFamily receiving, int arity, Outbox outbox, Consumer<CodePair> next) {
        Code sendCode = sending.keptCode(arity);
        Code receiveCode = receiving.keptCode(arity);
        if (sendCode != null && sendCode.canEncodeAtOnce() && receiveCode != null && receiveCode.canDecodeAtOnce()) {
            next.accept(new CodePair(sendCode, receiveCode));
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
