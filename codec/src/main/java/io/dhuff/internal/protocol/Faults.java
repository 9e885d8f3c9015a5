package io.dhuff.internal.protocol;

import com.google.protobuf.ByteString;
import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.coding.Code;
import io.dhuff.internal.proto.Close;
import io.dhuff.internal.proto.Control;
import java.util.Locale;

/** The errors that several parts of the protocol raise, and their form on the wire. */
public final class Faults {
    private static final int MAX_REASON_CHARS = 1000;

    private Faults() {}

    public static DhuffException violation(String message) {
        return new DhuffException(ErrorCode.PROTOCOL_VIOLATION, message);
    }

    public static DhuffException outOfTurn(Control control) {
        return violation("the peer sent %s out of turn"
                .formatted(control.getKindCase().name().toLowerCase(Locale.ROOT)));
    }

    public static void checkDigest(Code code, ByteString digest) {
        if (!ByteString.copyFrom(code.digest()).equals(digest)) {
            throw new DhuffException(
                    ErrorCode.INVALID_CODE,
                    "the peers derived different codes from codebook %.12s at arity %d"
                            .formatted(code.family().alphabet().hashHex(), code.arity()));
        }
    }

    public static Control.Builder toClose(DhuffException fault) {
        return Control.newBuilder()
                .setClose(Close.newBuilder()
                        .setCode(fault.code().number())
                        .setReason(printable(String.valueOf(fault.getMessage()))));
    }

    public static DhuffException fromClose(Close close) {
        return DhuffException.fromPeer(
                ErrorCode.forNumber(close.getCode()),
                "the peer closed the connection: " + printable(close.getReason()));
    }

    /** A peer's words end up in logs and terminals, so they are kept to one short line of plain text. */
    public static String printable(String text) {
        return text.substring(0, Math.min(text.length(), MAX_REASON_CHARS)).replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", "?");
    }
}
