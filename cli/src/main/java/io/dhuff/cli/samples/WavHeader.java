package io.dhuff.cli.samples;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Writes the start of a mono WAV file, in the layout that {@link WavReader} describes. */
final class WavHeader {
    /** A length that is not known, or that 32 bits cannot hold. Readers then go on to the end of the file. */
    static final long UNKNOWN = 0xFFFF_FFFFL;

    private WavHeader() {}

    static byte[] of(Encoding encoding, int sampleRate, long samples) {
        boolean floats = encoding == Encoding.F32;
        long dataBytes = samples * encoding.bytes;
        ByteBuffer header = ByteBuffer.allocate(64).order(ByteOrder.LITTLE_ENDIAN);
        header.put("RIFF....WAVEfmt ".getBytes(US_ASCII))
                .putInt(floats ? 18 : 16)
                .putShort((short) (floats ? WavReader.FLOATS : WavReader.INTEGERS))
                .putShort((short) 1)
                .putInt(sampleRate)
                .putInt(length((long) sampleRate * encoding.bytes))
                .putShort((short) encoding.bytes)
                .putShort((short) (Byte.SIZE * encoding.bytes));
        if (floats) {
            // Any codec but integers must give the size of its extension, and the count of samples.
            header.putShort((short) 0).put("fact".getBytes(US_ASCII)).putInt(4).putInt(length(samples));
        }
        header.put("data".getBytes(US_ASCII)).putInt(length(dataBytes));
        header.putInt(4, length(header.position() - 8 + dataBytes + dataBytes % 2));
        return Arrays.copyOf(header.array(), header.position());
    }

    private static int length(long value) {
        return (int) Math.min(value, UNKNOWN);
    }
}
