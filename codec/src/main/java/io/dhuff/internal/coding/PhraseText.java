package io.dhuff.internal.coding;

import io.dhuff.internal.alphabet.Alphabet;
import java.util.Arrays;

/** All phrases in one array, each after its length byte. The heaviest come first, so that they share cache lines. */
public final class PhraseText {
    public final byte[] text;

    /** For each symbol, where its length byte is. */
    public final int[] indexes;

    PhraseText(Alphabet alphabet) {
        int[] order = new int[alphabet.size()];
        Arrays.setAll(order, symbol -> (Alphabet.MAX_WEIGHT_CLASS - alphabet.weightClass(symbol)) << 16 | symbol);
        Arrays.sort(order);
        text = new byte[alphabet.size() + Alphabet.BYTE_SYMBOLS + alphabet.phraseBytes() + Workspace.SLACK_BYTES];
        indexes = new int[alphabet.size()];
        int index = 0;
        for (int key : order) {
            byte[] phrase = alphabet.phrase(key & 0xFFFF);
            indexes[key & 0xFFFF] = index;
            text[index] = (byte) phrase.length;
            System.arraycopy(phrase, 0, text, index + 1, phrase.length);
            index += 1 + phrase.length;
        }
    }
}
