package io.dhuff.internal.history;

/** Is told each symbol of a coded frame, and which of the eleven codes it is in. */
interface SymbolCounter {
    void count(int code, int symbol);
}
