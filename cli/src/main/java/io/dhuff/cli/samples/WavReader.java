package io.dhuff.cli.samples;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.regex.Pattern;

/**
 * The samples of a WAV file, as a stream of their bytes. It never seeks, so it reads a pipe too.
 *
 * <pre>
 * file:  "RIFF" | length 4 | "WAVE" | chunks         RIFX is big-endian; RF64 and BW64 pass 4 GB
 * chunk: name 4 | length 4 | content | a byte of padding if the length is odd
 * fmt:   codec 2 | channels 2 | rate 4 | bytes a second 4 | bytes a frame 2 | bits 2
 *        and if extensible: 2 | valid bits 2 | speakers 4 | a GUID of 16 that starts with the codec
 * </pre>
 *
 * A recorder that is killed, or that writes to a pipe, leaves a wrong length in the data chunk. So the samples end
 * there only if another chunk does follow.
 */
final class WavReader extends InputStream {
    static final int INTEGERS = 1;
    static final int FLOATS = 3;
    static final int MAX_SAMPLE_RATE = 1_000_000_000;

    private static final int A_LAW = 6;
    private static final int MU_LAW = 7;
    private static final int EXTENSIBLE = 0xFFFE;
    private static final Pattern FILE_START = Pattern.compile("(RIFF|RIFX|RF64|BW64)....WAVE", Pattern.DOTALL);
    private static final Pattern CHUNK_NAME = Pattern.compile("[ -~]{4}");
    private static final int FILE_HEADER_BYTES = 12;
    private static final int CHUNK_HEADER_BYTES = 8;
    private static final int MIN_FORMAT_BYTES = 16;
    private static final int EXTENSIBLE_FORMAT_BYTES = 40;
    private static final int MAX_FORMAT_BYTES = 4096;

    /** Room for a cover picture. */
    private static final int MAX_OTHER_CHUNK_BYTES = 16 << 20;

    private final BufferedInputStream in;
    private final String name;
    private final Pcm pcm;
    private ByteOrder order = ByteOrder.LITTLE_ENDIAN;
    private long longDataBytes;
    private long remainingBytes;
    private boolean padded;

    /** Reads up to the first sample. */
    WavReader(BufferedInputStream in, String name) throws IOException {
        this.in = in;
        this.name = name;
        pcm = readHeader();
    }

    static boolean startsFile(byte[] head) {
        return FILE_START.matcher(text(head, 0, FILE_HEADER_BYTES)).matches();
    }

    Pcm pcm() {
        return pcm;
    }

    private Pcm readHeader() throws IOException {
        order = text(take(FILE_HEADER_BYTES), 0, 4).equals("RIFX") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        longDataBytes = 0;
        Pcm format = null;
        while (true) {
            byte[] header = take(CHUNK_HEADER_BYTES);
            String chunk = text(header, 0, 4);
            long bytes = chunkBytes(header, 0);
            require(CHUNK_NAME.matcher(chunk).matches(), "there is no data chunk where one should be");
            if (chunk.equals("data")) {
                if (format == null) {
                    throw damaged("no fmt chunk comes before the data");
                }
                remainingBytes = longDataBytes > 0 ? longDataBytes : bytes;
                padded = remainingBytes % 2 == 1;
                return format;
            }
            boolean isRead = chunk.equals("fmt ") || chunk.equals("ds64");
            require(
                    isRead ? bytes >= MIN_FORMAT_BYTES && bytes <= MAX_FORMAT_BYTES : bytes <= MAX_OTHER_CHUNK_BYTES,
                    "its '%s' chunk declares %d bytes".formatted(chunk.trim(), bytes));
            switch (chunk) {
                case "fmt " -> format = parseFormat(numbers(take((int) bytes)));
                case "ds64" -> longDataBytes = numbers(take((int) bytes)).getLong(8);
                default -> discard(bytes);
            }
            // Some writers leave the padding out.
            if (bytes % 2 == 1 && !isChunk(peek(), 0, Long.MAX_VALUE)) {
                discard(1);
            }
        }
    }

    private Pcm parseFormat(ByteBuffer format) throws IOException {
        int codec = format.getChar(0);
        int channels = format.getChar(2);
        long rate = Integer.toUnsignedLong(format.getInt(4));
        int frameBytes = format.getChar(12);
        int bits = format.getChar(14);
        if (codec == EXTENSIBLE) {
            require(format.limit() >= EXTENSIBLE_FORMAT_BYTES, "its extensible fmt chunk names no codec");
            // Big-endian writers differ on whether the codec has two bytes or four.
            codec = format.getChar(24) != 0 ? format.getChar(24) : format.getChar(26);
        }
        if (codec != INTEGERS && codec != FLOATS && codec != A_LAW && codec != MU_LAW) {
            throw new BadSamplesException(name, ForeignFormats.ofWavCodec(codec));
        }
        require(
                channels >= 1 && channels <= Track.MAX_CHANNELS,
                "it declares %d channels; 1 to %d can be read".formatted(channels, Track.MAX_CHANNELS));
        require(rate >= 1 && rate <= MAX_SAMPLE_RATE, "it declares a sample rate of %d Hz".formatted(rate));
        require(bits >= 1 && bits <= Long.SIZE, "it declares %d bits a sample".formatted(bits));
        require(
                frameBytes % channels == 0 && frameBytes / channels * Byte.SIZE >= bits,
                "frames of %d bytes do not fit %d channels of %d bits".formatted(frameBytes, channels, bits));
        return new Pcm(encoding(codec, frameBytes / channels), order, channels, (double) rate);
    }

    /** A sample of 12 or 20 bits fills its bytes from the top, so only their number matters. */
    private Encoding encoding(int codec, int sampleBytes) throws IOException {
        Encoding[] choices = switch (codec) {
            case INTEGERS -> new Encoding[] {Encoding.U8, Encoding.I16, Encoding.I24, Encoding.I32};
            case FLOATS -> new Encoding[] {Encoding.F32, Encoding.F64};
            default -> new Encoding[] {codec == A_LAW ? Encoding.A_LAW : Encoding.MU_LAW};
        };
        for (Encoding choice : choices) {
            if (choice.bytes == sampleBytes) {
                return choice;
            }
        }
        throw new BadSamplesException(
                name, "unsupported WAV encoding: %d bytes a sample, with codec %d".formatted(sampleBytes, codec));
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        while (remainingBytes == 0) {
            passEndOfData();
        }
        int count = in.read(bytes, offset, (int) Math.min(length, remainingBytes));
        remainingBytes -= Math.max(0, count);
        return count;
    }

    /** What follows the declared samples is a chunk, another WAV file, the end, or more samples. */
    private void passEndOfData() throws IOException {
        byte[] next = peek();
        if (padded && (next.length == 1 || isChunk(next, 1, MAX_OTHER_CHUNK_BYTES) || isFile(next, 1))) {
            discard(1);
            padded = false;
        } else if (isFile(next, 0)) {
            if (!readHeader().equals(pcm)) {
                throw new BadSamplesException(name, "a second WAV file in another format follows the first");
            }
        } else if (isChunk(next, 0, MAX_OTHER_CHUNK_BYTES)) {
            long bytes = chunkBytes(next, 0);
            discard(CHUNK_HEADER_BYTES + bytes);
            padded = bytes % 2 == 1;
        } else {
            remainingBytes = Long.MAX_VALUE;
        }
    }

    private static boolean isFile(byte[] bytes, int at) {
        return FILE_START.matcher(text(bytes, at, FILE_HEADER_BYTES)).matches();
    }

    private boolean isChunk(byte[] bytes, int at, long maxBytes) {
        return bytes.length >= at + CHUNK_HEADER_BYTES
                && CHUNK_NAME.matcher(text(bytes, at, 4)).matches()
                && chunkBytes(bytes, at) <= maxBytes;
    }

    private long chunkBytes(byte[] bytes, int at) {
        return Integer.toUnsignedLong(numbers(bytes).getInt(at + 4));
    }

    private byte[] peek() throws IOException {
        in.mark(1 + FILE_HEADER_BYTES);
        byte[] next = in.readNBytes(1 + FILE_HEADER_BYTES);
        in.reset();
        return next;
    }

    private byte[] take(int count) throws IOException {
        byte[] bytes = in.readNBytes(count);
        require(bytes.length == count, "the file ends before its samples begin");
        return bytes;
    }

    private ByteBuffer numbers(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(order);
    }

    /** Reads, since a pipe cannot skip. */
    private void discard(long count) throws IOException {
        for (long rest = count; rest > 0 && in.read() >= 0; ) {
            rest--;
        }
    }

    private void require(boolean holds, String otherwise) throws BadSamplesException {
        if (!holds) {
            throw damaged(otherwise);
        }
    }

    private BadSamplesException damaged(String how) {
        return new BadSamplesException(name, "the WAV header is damaged: " + how);
    }

    private static String text(byte[] bytes, int at, int count) {
        return bytes.length < at + count ? "" : new String(bytes, at, count, ISO_8859_1);
    }
}
