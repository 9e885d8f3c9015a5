package io.dhuff.internal.modem.plan;

import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.Grouping;
import io.dhuff.internal.line.block.Preamble;
import io.dhuff.internal.line.block.Radix;
import io.dhuff.internal.line.ldpc.CodeShape;
import io.dhuff.internal.line.ldpc.LevelLayout;
import io.dhuff.internal.line.rs.ReedSolomon;
import io.dhuff.internal.modem.Modulator;
import io.dhuff.internal.modem.Waveform;
import java.util.ArrayList;
import java.util.List;

/**
 * All that is chosen for a recording: its waveform, and the blocks that it carries.
 *
 * @param parity how many wrong symbols each Reed-Solomon codeword corrects; raised to the next that a header can state
 * @param ldpcPercent how many digits of LDPC parity a full block has for each hundred others; with 0 it has none
 */
public record ModemSetting(Waveform waveform, int arity, int parity, int ldpcPercent) {
    public static final int MAX_LDPC_PERCENT = 100;

    public static final int MAX_PARITY = BlockHeader.strengthOf(BlockHeader.STRENGTH_CODES - 1);

    private static final double DEFAULT_SAMPLE_RATE = 48_000;

    /** A dropout costs the block at each of its ends, so a block is kept short. */
    private static final double MAX_BLOCK_SECONDS = 1;

    /** Below this, headers and labels would take more than the messages. */
    private static final int MIN_CONTENT_DIGITS = 1023;

    /** A preamble is repeated after this many times its length, which costs 1.5%. */
    private static final int PREAMBLE_SPACING = 64;

    /** Or after this many samples, if that is sooner: a reader holds the samples until it finds a preamble. */
    private static final int PREAMBLE_SPACING_SAMPLES = 1 << 19;

    private static final int MIN_PREAMBLE_SPACING = 24;

    /** What a block of a recording spends on its label and on its packets' headers. */
    private static final int BOOKKEEPING_BITS = 200;

    /** Refuses a setting that cannot be made, with a message for the user. */
    public ModemSetting {
        if (arity < 2 || arity > Radix.MAX_ARITY) {
            throw new IllegalArgumentException(
                    "the arity is %d; it must be from 2 to %d".formatted(arity, Radix.MAX_ARITY));
        }
        if (parity < 0 || parity > MAX_PARITY) {
            throw new IllegalArgumentException(
                    "the parity is %d; it must be from 0 to %d".formatted(parity, MAX_PARITY));
        }
        if (ldpcPercent < 0 || ldpcPercent > MAX_LDPC_PERCENT) {
            throw new IllegalArgumentException(
                    "the LDPC parity is %d%%; it must be from 0 to %d".formatted(ldpcPercent, MAX_LDPC_PERCENT));
        }
        parity = BlockHeader.strengthOf(BlockHeader.codeOf(parity));
    }

    /** For a channel that nobody has measured. It needs a telephone's band, at an SNR of 24 dB. */
    public static ModemSetting robust(double sampleRate) {
        return new ModemSetting(Waveform.robust(sampleRate), 8, 20, 0);
    }

    /** Of a full block: as many whole codewords as fit, since a short one needs as much parity as a long one. */
    public int contentDigits() {
        int crcDigits = Radix.of(arity).digitsForBits(BlockHeader.CRC_BITS);
        Grouping grouping = Grouping.of(arity);
        int codewordDigits = (ReedSolomon.MAX_SYMBOLS - 2 * parity) * grouping.dataDigits();
        double contentShare = codewordDigits / (codewordDigits + 2.0 * parity * grouping.parityDigits());
        double blockDigits = MAX_BLOCK_SECONDS * waveform.digitsPerSecond() / (1 + ldpcPercent / 100.0);
        int most = (int)
                Math.max(MIN_CONTENT_DIGITS, Math.min(BlockHeader.MAX_CONTENT_DIGITS, blockDigits * contentShare));
        while (ldpcPercent > 0 && !block(most, most).isValid()) {
            most -= most / 64;
        }
        int whole = (most + crcDigits) / codewordDigits * codewordDigits - crcDigits;
        return whole > 0 && efficiency(whole) > efficiency(most) ? whole : most;
    }

    /** The header of a full block. */
    BlockHeader fullBlock() {
        int full = contentDigits();
        return block(full, full);
    }

    /** How many digits of frames lie between one preamble and the next. */
    public long preambleSpacingDigits() {
        long preamble = Modulator.preambleDigits(waveform);
        long inMemory = (long) (PREAMBLE_SPACING_SAMPLES * waveform.digitsPerSecond() / waveform.sampleRate());
        return Math.max(MIN_PREAMBLE_SPACING * preamble, Math.min(PREAMBLE_SPACING * preamble, inMemory));
    }

    /** Of bytes that do not compress, in a long recording. */
    public double payloadBitsPerSecond() {
        double framesShare = 1 / (1 + (double) Modulator.preambleDigits(waveform) / preambleSpacingDigits());
        return efficiency(contentDigits()) * framesShare * waveform.digitsPerSecond();
    }

    /** The arguments of {@code dhuff encode} that give this setting. */
    public List<String> options() {
        List<String> options = new ArrayList<>(List.of("--modem"));
        if (waveform.sampleRate() != DEFAULT_SAMPLE_RATE) {
            options.addAll(List.of("--sample-rate", Waveform.plain(waveform.sampleRate())));
        }
        options.addAll(List.of("--symbol-rate", Waveform.plain(waveform.symbolRate())));
        options.addAll(List.of("--centre", Waveform.plain(waveform.centreHz())));
        options.add("--level=" + Waveform.plain(waveform.levelDb()));
        options.addAll(List.of("--training", Integer.toString(waveform.trainingDigits())));
        options.addAll(List.of("--arity", Integer.toString(arity), "--parity", Integer.toString(parity)));
        options.addAll(List.of("--ldpc", Integer.toString(ldpcPercent)));
        return List.copyOf(options);
    }

    /** Bits of payload for each digit of a frame. */
    private double efficiency(int contentDigits) {
        return (contentDigits * Radix.of(arity).bitsPerDigit() - BOOKKEEPING_BITS)
                / (block(contentDigits, contentDigits).blockSamples() + Modulator.FRAME_OVERHEAD_DIGITS);
    }

    /** The shape of a block with any count of content digits. */
    public BlockHeader block(int contentDigits) {
        return block(contentDigits, contentDigits());
    }

    /** The errors of a short block stray further from their mean, so its parity shrinks only with its length's root. */
    private BlockHeader block(int content, int fullContent) {
        BlockHeader plain = new BlockHeader(BlockHeader.Type.RECORDING, false, arity, parity, 0, content);
        if (ldpcPercent == 0) {
            return plain;
        }
        LevelLayout levels = plain.levels();
        double samples = ldpcPercent / 100.0 * plain.digits() * Math.sqrt((double) fullContent / Math.max(1, content));
        int fewest = (CodeShape.MIN_ROWS + levels.parityBits() - 1) / levels.parityBits();
        int most = CodeShape.MAX_ROWS / levels.parityBits();
        int groups = (int) Math.max(fewest, Math.min(most, Math.ceil(samples / levels.lanes())));
        // Two levels are for the noisiest channels, where one copy of the header would fail before the body.
        Preamble preamble = arity == 2 ? Preamble.DOUBLE : Preamble.SINGLE;
        return new BlockHeader(plain.type(), false, arity, parity, 0, content, groups, preamble);
    }
}
