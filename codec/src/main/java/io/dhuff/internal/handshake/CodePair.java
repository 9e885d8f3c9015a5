package io.dhuff.internal.handshake;

import com.google.protobuf.ByteString;
import io.dhuff.internal.coding.Code;
import io.dhuff.internal.coding.CodeFamily;
import io.dhuff.internal.proto.Digests;
import io.dhuff.internal.proto.Welcome;
import io.dhuff.internal.protocol.Faults;
import io.dhuff.internal.protocol.Outbox;
import io.dhuff.internal.protocol.Tables;
import java.util.function.Consumer;

/** The two codes of a connection, with their tables built. */
record CodePair(Code sending, Code receiving) {
    /** Goes on at once if the tables are at hand, as they are for all but the first connection to need them. */
    static void prepare(
            CodeFamily sending,
            CodeFamily receiving,
            Welcome welcome,
            boolean server,
            Outbox outbox,
            Consumer<CodePair> next) {
        int arity = welcome.getArity();
        Tables toSend = Tables.toEncode(server ? welcome.getServerHistoryBytes() : welcome.getClientHistoryBytes());
        Tables toReceive = Tables.toDecode(server ? welcome.getClientHistoryBytes() : welcome.getServerHistoryBytes());
        Code sendCode = toSend.kept(sending, arity);
        Code receiveCode = toReceive.kept(receiving, arity);
        if (sendCode != null && receiveCode != null) {
            next.accept(new CodePair(sendCode, receiveCode));
        } else {
            outbox.offload(() -> new CodePair(toSend.build(sending, arity), toReceive.build(receiving, arity)), next);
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
