package io.airlift.compress.zstd;

import org.jspecify.annotations.NullMarked;

/** Reaches aircompressor's Huffman coder, which is package-private. The tables are built once, from a sample. */
@NullMarked
public final class FourStreamHuffman {
    /** Its methods take raw offsets. This is where a byte array's data starts on a 64-bit HotSpot. */
    private static final long ARRAY_BASE = 16;

    private final HuffmanCompressionTable table = new HuffmanCompressionTable(Huffman.MAX_SYMBOL_COUNT);
    private final Huffman decoder = new Huffman();

    public FourStreamHuffman(byte[] sample) {
        int[] counts = new int[Huffman.MAX_SYMBOL_COUNT];
        Histogram.count(sample, sample.length, counts);
        int maxSymbol = Histogram.findMaxSymbol(counts, Huffman.MAX_SYMBOL);
        int bits = HuffmanCompressionTable.optimalNumberOfBits(11, sample.length, maxSymbol);
        table.initialize(counts, maxSymbol, bits, new HuffmanCompressionTableWorkspace());
        byte[] header = new byte[1024];
        int size = table.write(header, ARRAY_BASE, header.length, new HuffmanTableWriterWorkspace());
        decoder.readTable(header, ARRAY_BASE, size);
    }

    public int encode(byte[] in, byte[] out) {
        return HuffmanCompressor.compress4streams(out, ARRAY_BASE, out.length, in, ARRAY_BASE, in.length, table);
    }

    public void decode(byte[] in, byte[] out, int length) {
        decoder.decode4Streams(in, ARRAY_BASE, ARRAY_BASE + in.length, out, ARRAY_BASE, ARRAY_BASE + length);
    }
}
