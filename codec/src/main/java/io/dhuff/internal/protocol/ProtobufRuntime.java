package io.dhuff.internal.protocol;

import com.google.protobuf.ByteString;
import io.dhuff.internal.proto.Control;
import io.dhuff.internal.proto.Hello;

/**
 * Tells an application at its start that its protobuf-java lacks what our generated classes call. It would otherwise
 * learn that from a {@code NoSuchMethodError} in its first handshake.
 */
public final class ProtobufRuntime {
    private ProtobufRuntime() {}

    public static void check() {
        try {
            exercise();
        } catch (LinkageError e) {
            throw new IllegalStateException(
                    "dhuff needs protobuf-java 3.24.4 or a later 3.x, or else 4.27.4 or later", e);
        }
    }

    /** Releases before 3.24 cannot copy a list in this way, and 4.26.0 to 4.27.3 have no such nested builders. */
    private static Control exercise() {
        Hello hello = Hello.newBuilder().addCachedHashes(ByteString.EMPTY).build();
        Control.Builder control = Control.newBuilder();
        control.getHelloBuilder().mergeFrom(hello);
        return control.build();
    }
}
