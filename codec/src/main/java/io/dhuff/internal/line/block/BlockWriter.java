package io.dhuff.internal.line.block;

/** Turns content into the samples of a block. Its arrays are reused from one block to the next. */
public final class BlockWriter {
    private final Preamble preamble = new Preamble();
    private final BodyCoder body = new BodyCoder();
    private float[] samples = {};

    /** The array in which to put the next block's content, from index 0. */
    public byte[] content(int digits) {
        return body.digits(digits);
    }

    /** Codes the content. The block is the first {@link BlockHeader#blockSamples} of the result. */
    public float[] write(BlockHeader header) {
        int bodySamples = header.bodySamples();
        if (samples.length < BlockHeader.SAMPLES + bodySamples) {
            samples = new float[BlockHeader.SAMPLES + bodySamples + bodySamples / 4];
        }
        preamble.write(header, samples);
        body.encode(header);
        Levels.modulate(header, body.digits(bodySamples), bodySamples, samples, BlockHeader.SAMPLES);
        return samples;
    }
}
