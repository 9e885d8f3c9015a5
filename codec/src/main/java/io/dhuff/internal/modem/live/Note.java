package io.dhuff.internal.modem.live;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.line.block.BlockHeader;
import io.dhuff.internal.line.block.Radix;
import io.dhuff.internal.modem.Waveform;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What one modem tells the other. It is the whole of its state, so any one note makes up for all that were lost. It
 * travels as a block of the recording type with the poll bit set, which neither a line nor a recording sends.
 *
 * <pre>
 * version 3 | flags 7 | call 8 | answered 8 | symbol rate 16 | centre 16 | level 8 | training 4
 * </pre>
 *
 * @param call counts the times that the sender has begun to call, from 1, modulo {@link #CALLS}
 * @param answered the peer's call that {@code answer} is for
 * @param answer the waveform that the peer should use, or null if it should call anew
 */
record Note(
        Set<Flag> flags, int call, int answered, @Nullable Waveform answer) {
    /** In the wire's order. */
    enum Flag {
        SERVER,
        /** The sender is calling. Otherwise it uses the waveform that it was answered with. */
        CALLING,
        /** The sender hears the peer on a waveform for data. */
        HEARING,
        /** The sender wants a note back. */
        ASKING,
        SENT_BLOCKS,
        HEARD_BLOCKS,
        GOODBYE
    }

    static final int CALLS = 256;

    private static final int VERSION = 1;
    private static final int DIGITS = 70;
    private static final int STRENGTH = 6;

    /** Rates and frequencies are in this part of the sample rate, which makes them hertz at the usual one. */
    private static final double RATE_UNITS = 48_000;

    private static final double LEVEL_STEPS_PER_DB = 4;

    static BlockHeader header(int serial) {
        return new BlockHeader(BlockHeader.Type.RECORDING, true, 2, STRENGTH, serial, DIGITS);
    }

    static boolean isNote(BlockHeader header) {
        return header.type() == BlockHeader.Type.RECORDING && header.poll() && header.arity() == 2;
    }

    boolean has(Flag flag) {
        return flags.contains(flag);
    }

    void write(byte[] digits) {
        Radix bits = Radix.of(2);
        int at = bits.writeNumber(VERSION, digits, 0, 3);
        for (Flag flag : Flag.values()) {
            digits[at++] = (byte) (has(flag) ? 1 : 0);
        }
        at = bits.writeNumber(call, digits, at, 8);
        at = bits.writeNumber(answered, digits, at, 8);
        if (answer == null) {
            bits.writeNumber(0, digits, at, DIGITS - at);
            return;
        }
        double symbolRate = answer.symbolRate() * RATE_UNITS / answer.sampleRate();
        double centre = answer.centreHz() * RATE_UNITS / answer.sampleRate();
        // A band that touches a limit must not be rounded across it, so one that has to be rounded is also narrowed.
        boolean whole = symbolRate % 1 == 0 && centre % 1 == 0;
        at = bits.writeNumber((long) symbolRate - (whole ? 0 : 1), digits, at, 16);
        at = bits.writeNumber(Math.round(centre), digits, at, 16);
        at = bits.writeNumber(Math.round(-answer.levelDb() * LEVEL_STEPS_PER_DB), digits, at, 8);
        bits.writeNumber(Integer.numberOfTrailingZeros(answer.trainingDigits()), digits, at, 4);
    }

    /** Digits after the last field are ignored. */
    static Note read(byte[] digits, int count, double sampleRate) {
        Radix bits = Radix.of(2);
        long version = count < 3 ? VERSION : bits.readNumber(digits, 0, 3);
        if (version != VERSION) {
            throw new DhuffException(
                    ErrorCode.UNSUPPORTED_VERSION,
                    "the peer's modem speaks version %d; this is version %d".formatted(version, VERSION));
        }
        if (count < DIGITS) {
            throw new DhuffException(
                    ErrorCode.PROTOCOL_VIOLATION, "a modem's note has %d digits, not %d".formatted(count, DIGITS));
        }
        Set<Flag> flags = EnumSet.noneOf(Flag.class);
        int at = 3;
        for (Flag flag : Flag.values()) {
            if (digits[at++] == 1) {
                flags.add(flag);
            }
        }
        return new Note(
                flags,
                (int) bits.readNumber(digits, at, 8),
                (int) bits.readNumber(digits, at + 8, 8),
                readWaveform(digits, at + 16, sampleRate));
    }

    private static @Nullable Waveform readWaveform(byte[] digits, int at, double sampleRate) {
        Radix bits = Radix.of(2);
        long symbolRate = bits.readNumber(digits, at, 16);
        try {
            return symbolRate == 0
                    ? null
                    : new Waveform(
                            sampleRate,
                            symbolRate * sampleRate / RATE_UNITS,
                            bits.readNumber(digits, at + 16, 16) * sampleRate / RATE_UNITS,
                            -bits.readNumber(digits, at + 32, 8) / LEVEL_STEPS_PER_DB,
                            1 << bits.readNumber(digits, at + 40, 4));
        } catch (IllegalArgumentException e) {
            throw new DhuffException(
                    ErrorCode.PROTOCOL_VIOLATION, "the peer asks for a waveform that cannot be: " + e.getMessage(), e);
        }
    }
}
