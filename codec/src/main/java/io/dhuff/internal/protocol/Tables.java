package io.dhuff.internal.protocol;

import io.dhuff.internal.coding.Code;
import io.dhuff.internal.coding.CodeFamily;
import io.dhuff.internal.history.HistoryCode;
import org.jspecify.annotations.Nullable;

/**
 * The tables that one end of a direction needs. With history it needs those without it too, for private messages.
 * Building them takes milliseconds, which is too long for an event loop.
 */
public enum Tables {
    ENCODING(true, false),
    DECODING(false, false),
    ENCODING_WITH_HISTORY(true, true),
    DECODING_WITH_HISTORY(false, true);

    private final boolean encodes;
    private final boolean history;

    Tables(boolean encodes, boolean history) {
        this.encodes = encodes;
        this.history = history;
    }

    public static Tables toEncode(int historyBytes) {
        return historyBytes > 0 ? ENCODING_WITH_HISTORY : ENCODING;
    }

    public static Tables toDecode(int historyBytes) {
        return historyBytes > 0 ? DECODING_WITH_HISTORY : DECODING;
    }

    /** The code at an arity, if these tables of it are at hand. */
    public @Nullable Code kept(CodeFamily family, int arity) {
        Code code = family.keptCode(arity);
        boolean ready = code != null
                && (encodes
                        ? code.canEncodeAtOnce() && (!history || HistoryCode.canEncodeAtOnce(code))
                        : code.canDecodeAtOnce() && (!history || HistoryCode.canDecodeAtOnce(code)));
        return ready ? code : null;
    }

    public Code build(CodeFamily family, int arity) {
        Code code = family.code(arity);
        if (history && encodes) {
            HistoryCode.of(code).prepareEncoding();
        } else if (history) {
            HistoryCode.of(code).prepareDecoding();
        }
        return encodes ? code.prepareEncoding() : code.prepareDecoding();
    }
}
