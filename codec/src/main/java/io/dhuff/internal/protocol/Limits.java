package io.dhuff.internal.protocol;

import io.dhuff.internal.proto.CodebookSummary;

/** The most that one side takes from the other. A message limit of {@link Integer#MAX_VALUE} is no limit. */
public record Limits(int messageBytes, int frameBytes, int controlBytes, int phrases, int phraseBytes) {
    public static final int MIN_FRAME_BYTES = 64;
    public static final int MAX_FRAME_BYTES = 1 << 20;

    /** The most that a control frame takes, apart from a codebook in it. */
    public static final int SMALL_CONTROL_BYTES = 8 << 10;

    public static final Limits DEFAULTS = new Limits(16 << 20, 64 << 10, 1 << 20, 16 << 10, 512 << 10);

    public boolean admit(CodebookSummary codebook) {
        return Integer.toUnsignedLong(codebook.getPhrases()) <= phrases
                && Integer.toUnsignedLong(codebook.getPhraseBytes()) <= phraseBytes
                && Integer.toUnsignedLong(codebook.getPackedBytes()) + SMALL_CONTROL_BYTES <= controlBytes;
    }

    public String describeExcess(CodebookSummary codebook) {
        return "it has %d phrases of %d bytes, %d when packed; the limits are %d, %d and %d"
                .formatted(
                        Integer.toUnsignedLong(codebook.getPhrases()),
                        Integer.toUnsignedLong(codebook.getPhraseBytes()),
                        Integer.toUnsignedLong(codebook.getPackedBytes()),
                        phrases,
                        phraseBytes,
                        controlBytes - SMALL_CONTROL_BYTES);
    }
}
