package io.dhuff.internal.line.block;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.DhuffException;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

final class RadixTest {
    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void numbersAreSpelledAsDivisionSpellsThem() {
        for (int arity = 2; arity <= 256; arity++) {
            Radix radix = Radix.of(arity);
            int count = radix.digitsForBits(56);
            for (long value : new long[] {
                0, (1L << 56) - 1, radix.power(count - 1), radix.power(count - 1) - 1, random.nextLong(1L << 56)
            }) {
                byte[] expected = new byte[count];
                long rest = value;
                for (int i = count - 1; i >= 0; i--, rest /= arity) {
                    expected[i] = (byte) (rest % arity);
                }
                byte[] digits = new byte[count];
                radix.writeNumber(value, digits, 0, count);
                assertArrayEquals(expected, digits);
                assertEquals(value, radix.readField(digits, 0, 56));
            }
        }
    }

    @Test
    void bytesComeBackAndTheirNeighboursAreLeftAlone() {
        for (int arity = 2; arity <= 256; arity++) {
            Radix radix = Radix.of(arity);
            for (int length = 0; length < 40; length++) {
                byte[] bytes = new byte[length];
                random.nextBytes(bytes);
                byte[] digits = new byte[(int) radix.digitsForBytes(length) + 2];
                Arrays.fill(digits, (byte) 77);
                assertEquals(digits.length - 1, radix.writeBytes(bytes, length, digits, 1));
                assertTrue(digits[0] == 77 && digits[digits.length - 1] == 77);
                assertArrayEquals(bytes, radix.readBytes(digits, 1, length));
            }
        }
    }

    @Test
    void bytesWasteUnderTwoPercentAtEveryArity() {
        for (int arity = 2; arity <= 256; arity++) {
            assertTrue(
                    8e4 / (Radix.of(arity).digitsForBytes(10_000) * Math.log(arity) / Math.log(2)) > 0.98,
                    "arity " + arity);
        }
    }

    @Test
    void digitsSaidToFitAnotherArityDoAndComeBack() {
        for (int trial = 0; trial < 3000; trial++) {
            Radix from = Radix.of(trial % 255 + 2);
            Radix to = Radix.of(random.nextInt(2, trial % 2 == 0 ? 257 : 9));
            int room = random.nextInt(200, 600);
            byte[] digits = new byte[from.digitsThatFit(to, room)];
            for (int i = 0; i < digits.length; i++) {
                digits[i] = (byte) random.nextInt(from.arity());
            }
            byte[] packed = from.pack(digits, 0, digits.length);
            assertTrue(to.digitsForBytes(packed.length) <= room && to.digitsForBytes(packed.length) > room * 0.9);
            assertArrayEquals(digits, from.unpack(packed, digits.length));
        }
    }

    @Test
    void valuesThatNothingProducesAreRefused() {
        assertThrows(DhuffException.class, () -> Radix.of(3).readBytes(new byte[] {1, 0, 0, 1, 1, 1}, 0, 1));
        assertThrows(DhuffException.class, () -> Radix.of(3).unpack(new byte[] {(byte) 243}, 5));
    }
}
