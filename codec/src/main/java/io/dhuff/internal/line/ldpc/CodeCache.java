package io.dhuff.internal.line.ldpc;

import java.util.LinkedHashMap;
import java.util.Map;

/** The codes that were used last. A peer names the shapes, so their number is bounded. Any thread may use it. */
final class CodeCache {
    /** The largest code takes under 5 KiB. */
    static final CodeCache SHARED = new CodeCache(256);

    private final int capacity;

    /** In order of use, the stalest first. */
    private final Map<CodeShape, LdpcCode> codes = new LinkedHashMap<>(16, 0.75f, true);

    CodeCache(int capacity) {
        this.capacity = capacity;
    }

    LdpcCode get(CodeShape shape) {
        LdpcCode code;
        synchronized (codes) {
            code = codes.get(shape);
        }
        if (code == null) {
            // Built outside the lock, so that one connection's new codes never hold up another event loop.
            code = Construction.build(shape);
            synchronized (codes) {
                codes.put(shape, code);
                if (codes.size() > capacity) {
                    codes.remove(codes.keySet().iterator().next());
                }
            }
        }
        return code;
    }
}
