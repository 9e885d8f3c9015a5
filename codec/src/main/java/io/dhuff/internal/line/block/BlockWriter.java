package io.dhuff.internal.line.block;

/** Turns content into the samples of a block. Its arrays are reused from one block to the next. */
public final class BlockWriter {
    private final HeaderCoder headers = new HeaderCoder();
    private final BlockCodes codes = new BlockCodes();
    private float[] samples = {};

    /** The array in which to put the next block's content, from index 0. */
    public byte[] content(int digits) {
        return codes.digits(digits);
    }

    /** Codes the content. The block is the first {@link BlockHeader#blockSamples} of the result. */
    public float[] write(BlockHeader header) {
        int count = header.blockSamples();
        if (samples.length < count) {
            samples = new float[count + count / 4];
        }
        headers.write(header, samples);
        codes.of(header)
                .write(
                        header,
                        codes.digits(header.digits()),
                        samples,
                        header.preamble().samples());
        return samples;
    }
}
