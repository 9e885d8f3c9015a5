package io.dhuff.netty;

import io.dhuff.codebook.Codebook;
import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.alphabet.CodebookContent;
import io.dhuff.internal.protocol.LocalCodebook;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;

/** Gives all users of one {@link Codebook} the same tables, for as long as the application holds it. */
final class LocalCodebooks {
    private static final Map<Alphabet, LocalCodebook> TABLES = Collections.synchronizedMap(new WeakHashMap<>());

    private LocalCodebooks() {}

    static LocalCodebook of(Codebook codebook) {
        return TABLES.computeIfAbsent(CodebookContent.of(codebook), key -> new LocalCodebook(key.twin()));
    }
}
