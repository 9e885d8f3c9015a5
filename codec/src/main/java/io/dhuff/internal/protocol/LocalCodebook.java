package io.dhuff.internal.protocol;

import com.google.protobuf.ByteString;
import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.alphabet.AlphabetPacker;
import io.dhuff.internal.alphabet.BuiltInAlphabet;
import io.dhuff.internal.coding.CodeFamily;
import io.dhuff.internal.proto.CodebookSummary;
import org.jspecify.annotations.Nullable;

/** A codebook that this side chose or learned, with the forms in which it is announced and sent. If it has weights for history, it has two variants, each with its own hash. */
public final class LocalCodebook {
    private final CodeFamily family;
    private final ByteString hash;
    private final LocalCodebook withoutHistory;
    private @Nullable ByteString packedWhole;

    // Connections that move to this codebook mostly come from the same one, so the last update is worth keeping.
    private String lastBaseHash = "";
    private ByteString lastUpdate = ByteString.EMPTY;

    public LocalCodebook(Alphabet alphabet) {
        family = new CodeFamily(alphabet);
        hash = ByteString.copyFrom(alphabet.hash());
        withoutHistory = alphabet.hasHistoryWeights() ? new LocalCodebook(alphabet.withoutHistoryWeights()) : this;
    }

    public boolean hasHistoryWeights() {
        return family.alphabet().hasHistoryWeights();
    }

    /** The variant that suits a connection with or without history. */
    public LocalCodebook variant(boolean history) {
        return history ? this : withoutHistory;
    }

    /** The variant with this hash, if there is one. */
    public @Nullable LocalCodebook withHash(ByteString wanted) {
        return hash.equals(wanted) ? this : withoutHistory.hash.equals(wanted) ? withoutHistory : null;
    }

    public static CodeFamily builtIn() {
        return BuiltIn.FAMILY;
    }

    public static boolean isBuiltIn(ByteString hash) {
        return hash.equals(ByteString.copyFrom(BuiltInAlphabet.get().hash()));
    }

    public CodeFamily family() {
        return family;
    }

    public ByteString hash() {
        return hash;
    }

    /** As it travels in a handshake. The first call is slow, so a context makes it when it is built. */
    public ByteString packed() {
        ByteString packed = packedWhole;
        if (packed == null) {
            packed = ByteString.copyFrom(AlphabetPacker.pack(family.alphabet(), null));
            packedWhole = packed;
        }
        return packed;
    }

    public synchronized ByteString packedAgainst(Alphabet base) {
        if (!base.hashHex().equals(lastBaseHash)) {
            lastUpdate = ByteString.copyFrom(AlphabetPacker.pack(family.alphabet(), base));
            lastBaseHash = base.hashHex();
        }
        return lastUpdate;
    }

    /** How a handshake announces it. */
    public CodebookSummary announcement(boolean shared) {
        return summary(shared ? packed() : ByteString.EMPTY);
    }

    /** {@code packed} is empty if the peer may not be given the codebook. */
    public CodebookSummary summary(ByteString packed) {
        return CodebookSummary.newBuilder()
                .setHash(hash)
                .setPhrases(family.alphabet().phraseCount())
                .setPhraseBytes(family.alphabet().phraseBytes())
                .setPackedBytes(packed.size())
                .build();
    }

    private static final class BuiltIn {
        static final CodeFamily FAMILY = new CodeFamily(BuiltInAlphabet.get());
    }
}
