package io.dhuff.internal.coding;

/** Turns bytes into codewords, as fields. Both arrays need {@link Workspace#SLACK_BYTES} past what is used. */
interface FieldEncoder {
    /** Codes {@code input[from..to)} into {@code fields} from the byte {@code fieldIndex}. Returns the ending bit. */
    int encode(byte[] input, int from, int to, byte[] fields, int fieldIndex);
}
