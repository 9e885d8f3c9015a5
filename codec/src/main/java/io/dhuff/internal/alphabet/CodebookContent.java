package io.dhuff.internal.alphabet;

import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Lets the codec's other packages go between a {@code Codebook} and its alphabet, without making that part of its API. */
public final class CodebookContent {
    private static volatile @Nullable Function<Object, Alphabet> reader;
    private static volatile @Nullable Function<Alphabet, Object> maker;

    private CodebookContent() {}

    /** {@code Codebook} calls this when its class is initialised, and so before there is one to read. */
    public static void convertWith(Function<Object, Alphabet> reader, Function<Alphabet, Object> maker) {
        CodebookContent.reader = reader;
        CodebookContent.maker = maker;
    }

    public static Alphabet of(Object codebook) {
        return Objects.requireNonNull(reader).apply(codebook);
    }

    /** The class {@code Codebook} must have been initialised. */
    public static Object codebookOf(Alphabet alphabet) {
        return Objects.requireNonNull(maker).apply(alphabet);
    }
}
