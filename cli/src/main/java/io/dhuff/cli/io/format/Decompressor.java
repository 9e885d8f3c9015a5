package io.dhuff.cli.io.format;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;

/**
 * Reads gzip or zstd, of any number of members or frames, and names the format in its errors.
 *
 * <p>The JDK's gzip reader will not do: it ends in silence at a later member whose header is cut or damaged, and, on a
 * pipe, at one that has not arrived yet.
 */
public final class Decompressor extends InputStream {
    /** The most that {@code zstd --long} writes. The window lies outside the heap, and is touched only as it fills. */
    private static final int MAX_WINDOW_BITS = 31;

    private final Container format;
    private final InputStream content;

    /** Closing this closes {@code in}. */
    public Decompressor(Container format, InputStream in) throws IOException {
        this.format = format;
        try {
            content = format == Container.GZIP
                    ? GzipCompressorInputStream.builder()
                            .setInputStream(in)
                            .setDecompressConcatenated(true)
                            .get()
                    : new ZstdInputStreamNoFinalizer(in).setLongMax(MAX_WINDOW_BITS);
        } catch (IOException e) {
            throw fault(format, e);
        } catch (LinkageError e) {
            throw new IOException(
                    "is zstd, whose native library does not load here; pipe it through 'zstd -dc': " + e, e);
        }
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        try {
            return content.read(bytes, offset, length);
        } catch (IOException e) {
            throw fault(format, e);
        }
    }

    @Override
    public void close() throws IOException {
        content.close();
    }

    private static IOException fault(Container format, IOException cause) {
        String reason = String.valueOf(cause.getMessage());
        String what;
        if (cause instanceof EOFException || reason.contains("Truncated")) {
            what = "is cut short";
        } else if (reason.contains("Dictionary mismatch")) {
            what = "needs a dictionary; pipe it through 'zstd -dc -D DICTIONARY'";
        } else {
            what = "is damaged (" + reason + ")";
        }
        return new IOException("the " + format.label() + " data " + what, cause);
    }
}
