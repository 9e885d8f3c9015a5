package io.dhuff.internal.history;

/** One end's tables for several codes at one arity. Each code can be derived again in place. */
interface CodeTables {
    /** Replaces a code by the one for the weight classes that start at {@code classes[from]}. */
    void derive(int code, byte[] classes, int from);
}
