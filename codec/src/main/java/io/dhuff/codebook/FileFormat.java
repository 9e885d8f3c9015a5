package io.dhuff.codebook;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.proto.CodebookFile;
import java.io.IOException;
import java.util.Arrays;

/** The codebook file: one {@link CodebookFile} message, whose first three fields serve as a header. */
final class FileFormat {
    /** The largest codebook takes under 18 MB. The rest is room for fields to come. */
    static final int MAX_BYTES = 24 << 20;

    private static final String FORMAT = "dhuff codebook";
    private static final int VERSION = 1;
    private static final byte[] MAGIC =
            CodebookFile.newBuilder().setFormat(FORMAT).build().toByteArray();

    // A protobuf tag is the field's number, then three bits of wire type.
    private static final int VERSION_TAG = CodebookFile.VERSION_FIELD_NUMBER << 3;
    private static final int FILE_BYTES_TAG = CodebookFile.FILE_BYTES_FIELD_NUMBER << 3 | 5;
    private static final int PHRASE_TAG = CodebookFile.PHRASES_FIELD_NUMBER << 3 | 2;
    private static final int HEADER_BYTES = MAGIC.length + 2 + 5;

    private FileFormat() {}

    static byte[] serialize(Alphabet alphabet) {
        CodebookFile.Builder file = CodebookFile.newBuilder()
                .setFormat(FORMAT)
                .setVersion(VERSION)
                .setFileBytes(1) // Any value but 0 takes the same room.
                .setHash(ByteString.copyFrom(alphabet.withoutHistoryWeights().hash()));
        if (alphabet.hasHistoryWeights()) {
            file.setHistoryWeightClasses(ByteString.copyFrom(alphabet.historyWeights()))
                    .setHashWithHistory(ByteString.copyFrom(alphabet.hash()));
        }
        byte[] weightClasses = new byte[alphabet.size()];
        for (int symbol = 0; symbol < alphabet.size(); symbol++) {
            weightClasses[symbol] = (byte) alphabet.weightClass(symbol);
            if (symbol >= Alphabet.BYTE_SYMBOLS) {
                file.addPhrases(ByteString.copyFrom(alphabet.phrase(symbol)));
            }
        }
        file.setWeightClasses(ByteString.copyFrom(weightClasses));
        return file.setFileBytes(file.build().getSerializedSize()).build().toByteArray();
    }

    /** {@code name} is the subject of an error's sentence. */
    static Alphabet parse(byte[] bytes, String name) {
        int compared = Math.min(bytes.length, MAGIC.length);
        if (bytes.length == 0) {
            throw invalid(name + " is empty, not a dhuff codebook");
        }
        if (!Arrays.equals(bytes, 0, compared, MAGIC, 0, compared)) {
            throw invalid(name + " is not a dhuff codebook; 'dhuff train' makes one");
        }
        if (bytes.length < HEADER_BYTES) {
            throw invalid(name + " is cut short: it ends inside its header, after " + bytes.length + " bytes");
        }
        try {
            CodedInputStream in = CodedInputStream.newInstance(bytes, MAGIC.length, bytes.length - MAGIC.length);
            checkHeader(in, bytes.length, name);
            checkPhraseCount(in, name);
            return content(CodebookFile.parseFrom(bytes), name);
        } catch (IOException e) {
            throw altered(name, "it is not valid protobuf");
        }
    }

    private static void checkHeader(CodedInputStream in, int actualBytes, String name) throws IOException {
        long version = in.readTag() == VERSION_TAG ? Integer.toUnsignedLong(in.readUInt32()) : 0;
        if (version > VERSION) {
            throw invalid(name + " has the newer format version " + version + "; this dhuff reads version " + VERSION);
        }
        if (version == 0 || in.readTag() != FILE_BYTES_TAG) {
            throw altered(name, "its header is malformed");
        }
        long declaredBytes = Integer.toUnsignedLong(in.readFixed32());
        if (declaredBytes > MAX_BYTES) {
            throw altered(name, "it declares " + declaredBytes + " bytes; the limit is " + MAX_BYTES);
        }
        if (actualBytes < declaredBytes) {
            throw invalid(name + " is cut short: it has " + actualBytes + " of its " + declaredBytes + " bytes");
        }
        if (actualBytes > declaredBytes) {
            throw altered(name, "it is longer than the " + declaredBytes + " bytes that it declares");
        }
    }

    /** Counts before parsing, since millions of tiny phrases would take many times the file's size in memory. */
    private static void checkPhraseCount(CodedInputStream in, String name) throws IOException {
        int count = 0;
        for (int tag = in.readTag(); tag != 0 && in.skipField(tag); tag = in.readTag()) {
            if (tag == PHRASE_TAG && ++count > Alphabet.MAX_PHRASES) {
                throw altered(name, "it holds more phrases than the limit of " + Alphabet.MAX_PHRASES);
            }
        }
    }

    private static Alphabet content(CodebookFile file, String name) {
        byte[][] phrases = new byte[Alphabet.BYTE_SYMBOLS + file.getPhrasesCount()][];
        for (int symbol = 0; symbol < phrases.length; symbol++) {
            phrases[symbol] = symbol < Alphabet.BYTE_SYMBOLS
                    ? new byte[] {(byte) symbol}
                    : file.getPhrases(symbol - Alphabet.BYTE_SYMBOLS).toByteArray();
        }
        Alphabet alphabet;
        try {
            alphabet = new Alphabet(phrases, file.getWeightClasses().toByteArray());
            if (!file.getHistoryWeightClasses().isEmpty()
                    || !file.getHashWithHistory().isEmpty()) {
                alphabet = alphabet.withHistoryWeights(
                        file.getHistoryWeightClasses().toByteArray());
            }
        } catch (IllegalArgumentException e) {
            throw altered(name, String.valueOf(e.getMessage()));
        }
        if (!Arrays.equals(
                        alphabet.withoutHistoryWeights().hash(), file.getHash().toByteArray())
                || (alphabet.hasHistoryWeights()
                        && !Arrays.equals(
                                alphabet.hash(), file.getHashWithHistory().toByteArray()))) {
            throw altered(name, "its content does not match its hash");
        }
        return alphabet;
    }

    private static DhuffException altered(String name, String evidence) {
        return invalid(name + " was altered or damaged: " + evidence);
    }

    private static DhuffException invalid(String message) {
        return new DhuffException(ErrorCode.INVALID_CODEBOOK, message);
    }
}
