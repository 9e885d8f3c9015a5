package io.dhuff.internal.alphabet;

import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Lets the codec's other packages read a {@code Codebook}'s alphabet, without making that part of its API. */
public final class CodebookContent {
    private static volatile @Nullable Function<Object, Alphabet> reader;

    private CodebookContent() {}

    /** {@code Codebook} calls this when its class is initialised, and so before there is one to read. */
    public static void readWith(Function<Object, Alphabet> reader) {
        CodebookContent.reader = reader;
    }

    public static Alphabet of(Object codebook) {
        return Objects.requireNonNull(reader).apply(codebook);
    }
}
