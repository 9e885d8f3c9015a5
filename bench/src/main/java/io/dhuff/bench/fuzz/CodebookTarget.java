package io.dhuff.bench.fuzz;

import io.dhuff.DhuffException;
import io.dhuff.codebook.Codebook;
import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.alphabet.AlphabetPacker;
import io.dhuff.internal.coding.Code;
import io.dhuff.internal.coding.CodeFamily;
import io.dhuff.internal.coding.Workspace;
import io.dhuff.internal.protocol.Limits;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

/** The codebook file and the packed form. The input is a form, a base, an arity to code at, and the bytes. */
public final class CodebookTarget {
    private enum Form {
        FILE,
        /** A file whose declared length is put right, so that it may grow and shrink. */
        SIZED_FILE,
        PACKED,
        /** A count of phrases and the packed form's columns, which are deflated for it. */
        COLUMNS
    }

    private static final List<Form> FORMS = List.of(Form.values());
    private static final List<Alphabet> BASES =
            List.of(Alphabet.FLAT, alphabet(Books.TRADES), alphabet(Books.ORDERS), alphabet(Books.BYTES_ONLY));
    private static final int FILE_LENGTH_OFFSET = 19;
    private static final int MAX_CODED_BYTES = 4096;

    private CodebookTarget() {}

    public static void fuzzerTestOneInput(byte[] data) {
        run(data);
    }

    /** Returns whether the codebook was accepted. */
    static boolean run(byte[] data) {
        FuzzInput input = new FuzzInput(data);
        Form form = input.pick(FORMS);
        Alphabet picked = input.pick(BASES);
        Alphabet base = picked.equals(Alphabet.FLAT) ? null : picked;
        int arity = 2 + input.nextByte() % 255;
        Alphabet alphabet;
        try {
            alphabet = switch (form) {
                case FILE -> parse(input.rest());
                case SIZED_FILE -> parse(withLength(input.rest()));
                case PACKED -> unpack(input.rest(), base);
                case COLUMNS -> unpack(deflate(input.nextByte() % 128, input.rest()), base);
            };
        } catch (DhuffException refusal) {
            Findings.requireRefusal(refusal);
            return false;
        }
        Findings.require(alphabet.equals(unpack(AlphabetPacker.pack(alphabet, base), base)), "packing changed it");
        codeOwnPhrases(alphabet, arity);
        return true;
    }

    private static Alphabet parse(byte[] file) {
        Codebook codebook = Codebook.parse(file);
        Findings.require(codebook.equals(Codebook.parse(codebook.toByteArray())), "saving changed it");
        return alphabet(codebook);
    }

    private static Alphabet unpack(byte[] packed, @Nullable Alphabet base) {
        return AlphabetPacker.unpack(packed, base, Limits.DEFAULTS.phrases(), Limits.DEFAULTS.phraseBytes());
    }

    /** Whatever is accepted must give a code that works. */
    private static void codeOwnPhrases(Alphabet alphabet, int arity) {
        ByteArrayOutputStream phrases = new ByteArrayOutputStream();
        for (int symbol = alphabet.size() - 1; symbol >= 0 && phrases.size() < MAX_CODED_BYTES; symbol--) {
            phrases.writeBytes(alphabet.phrase(symbol));
        }
        int length = phrases.size();
        byte[] message = Arrays.copyOf(phrases.toByteArray(), length + Workspace.SLACK_BYTES);
        Workspace workspace = Workspace.get();
        Code code = new CodeFamily(alphabet).code(arity);
        byte[] coded = workspace.coded(Code.MAX_EXPANSION * length);
        int size = code.packedBytes(code.encode(workspace, message, 0, length, coded, 0));
        byte[] plain = workspace.plain(length);
        int decoded = code.decode(workspace, coded, 0, size, plain, length);
        Findings.require(Arrays.equals(message, 0, length, plain, 0, decoded), "its code changed a message");
    }

    private static byte[] withLength(byte[] file) {
        if (file.length >= FILE_LENGTH_OFFSET + Integer.BYTES) {
            ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).putInt(FILE_LENGTH_OFFSET, file.length);
        }
        return file;
    }

    private static byte[] deflate(int addedPhrases, byte[] columns) {
        Deflater deflater = new Deflater(Deflater.BEST_SPEED, true);
        deflater.setInput(columns);
        deflater.finish();
        byte[] stream = new byte[2 * columns.length + 64];
        int length = deflater.deflate(stream);
        deflater.end();
        return FuzzInput.of(Arrays.copyOf(stream, length), addedPhrases);
    }

    private static Alphabet alphabet(Codebook codebook) {
        return Alphabet.of(codebook.phrases(), codebook.weights());
    }

    static List<byte[]> seeds() {
        List<byte[]> seeds = new ArrayList<>();
        for (Codebook codebook : List.of(Books.TRADES, Books.ORDERS, Books.BYTES_ONLY)) {
            seeds.add(FuzzInput.of(codebook.toByteArray(), FORMS.indexOf(Form.FILE), 0, 0));
            seeds.add(FuzzInput.of(codebook.toByteArray(), FORMS.indexOf(Form.SIZED_FILE), 0, 1));
            for (int base = 0; base < BASES.size(); base++) {
                byte[] packed = AlphabetPacker.pack(alphabet(codebook), BASES.get(base));
                seeds.add(FuzzInput.of(packed, FORMS.indexOf(Form.PACKED), base, seeds.size()));
                seeds.add(FuzzInput.of(
                        columns(packed, base), FORMS.indexOf(Form.COLUMNS), base, seeds.size(), packed[0]));
            }
        }
        return seeds;
    }

    private static byte[] columns(byte[] packed, int base) {
        ByteArrayOutputStream dictionary = new ByteArrayOutputStream();
        byte[] previous = {};
        for (int symbol = Alphabet.BYTE_SYMBOLS; symbol < BASES.get(base).size(); symbol++) {
            byte[] phrase = BASES.get(base).phrase(symbol);
            int shared = Arrays.mismatch(previous, phrase);
            dictionary.write(phrase, shared, phrase.length - shared);
            previous = phrase;
        }
        Inflater inflater = new Inflater(true);
        try {
            inflater.setDictionary(dictionary.toByteArray());
            inflater.setInput(packed, 1, packed.length - 1);
            byte[] columns = new byte[4096];
            return Arrays.copyOf(columns, inflater.inflate(columns));
        } catch (DataFormatException e) {
            throw new IllegalStateException(e);
        } finally {
            inflater.end();
        }
    }
}
