package io.dhuff.internal.coding;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.alphabet.Alphabet;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The oracle: a digit-at-a-time tree walk, written from docs/protocol.md and sharing nothing with the fast coder. */
public final class PlainCoder {
    private final Alphabet alphabet;
    private final int arity;
    private final int[][] codewords;
    private final Node root = new Node();
    private int groupDigits = 1;

    private static final class Node {
        final Map<Integer, Node> children = new HashMap<>();
        int symbol = -1;
    }

    public PlainCoder(Code code) {
        alphabet = code.family().alphabet();
        arity = code.arity();
        codewords = new int[alphabet.size()][];
        long next = 0;
        for (int length = 1; length <= 24 / bitsFor(1); length++) {
            next *= arity;
            for (int symbol = 0; symbol < alphabet.size(); symbol++) {
                if (code.codewordDigits(symbol) == length) {
                    codewords[symbol] = digitsOf(BigInteger.valueOf(next++), length);
                    Node node = root;
                    for (int digit : codewords[symbol]) {
                        node = node.children.computeIfAbsent(digit, key -> new Node());
                    }
                    node.symbol = symbol;
                }
            }
        }
        int width = bitsFor(1);
        for (int count = 2; count <= Math.min(58 / width, 4 * (16 / width)); count++) {
            if (bitsFor(count) < count * width && bitsFor(count) * groupDigits <= bitsFor(groupDigits) * count) {
                groupDigits = count;
            }
        }
    }

    List<Integer> digits(byte[] message) {
        List<Integer> digits = new ArrayList<>();
        for (int position = 0; position < message.length; ) {
            int best = message[position] & 0xFF;
            for (int symbol = 256; symbol < alphabet.size(); symbol++) {
                byte[] phrase = alphabet.phrase(symbol);
                int end = Math.min(message.length, position + phrase.length);
                if (phrase.length > alphabet.phrase(best).length
                        && Arrays.equals(phrase, 0, phrase.length, message, position, end)) {
                    best = symbol;
                }
            }
            Arrays.stream(codewords[best]).forEach(digits::add);
            position += alphabet.phrase(best).length;
        }
        return digits;
    }

    public byte[] pack(List<Integer> digits) {
        int byteCount = Math.max(0, (int) (digits.size() * Math.log(arity) / Math.log(256)) - 1);
        while (capacity(byteCount) < digits.size()) {
            byteCount++;
        }
        BigInteger all = BigInteger.ZERO;
        int next = 0;
        for (int bits : groupBits(byteCount)) {
            long value = 0;
            for (int end = next + digitsIn(bits); next < end; next++) {
                value = value * arity + (next < digits.size() ? digits.get(next) : arity - 1);
            }
            all = all.shiftLeft(bits).or(BigInteger.valueOf(value));
        }
        byte[] marked = all.setBit(8 * byteCount).toByteArray();
        return Arrays.copyOfRange(marked, 1, marked.length);
    }

    byte[] decode(byte[] packed, int maxBytes) {
        List<Integer> digits = unpack(packed);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        int used = 0;
        Node node = root;
        ErrorCode stop = ErrorCode.BAD_PADDING;
        for (int i = 0; i < digits.size() && stop == ErrorCode.BAD_PADDING; i++) {
            node = node.children.get(digits.get(i));
            if (node == null) {
                stop = ErrorCode.UNUSED_CODEWORD;
            } else if (node.symbol >= 0 && out.size() + alphabet.phrase(node.symbol).length > maxBytes) {
                stop = ErrorCode.FRAME_TOO_LARGE;
            } else if (node.symbol >= 0) {
                out.writeBytes(alphabet.phrase(node.symbol));
                node = root;
                used = i + 1;
            }
        }
        boolean least = packed.length == 0 || capacity(packed.length - 1) < used;
        if (least && digits.stream().skip(used).allMatch(digit -> digit == arity - 1)) {
            return out.toByteArray();
        }
        throw new DhuffException(stop, "");
    }

    public List<Integer> unpack(byte[] packed) {
        List<Integer> digits = new ArrayList<>();
        BigInteger all = new BigInteger(1, packed);
        int left = 8 * packed.length;
        for (int bits : groupBits(packed.length)) {
            left -= bits;
            BigInteger value = all.shiftRight(left).mod(BigInteger.ONE.shiftLeft(bits));
            int count = digitsIn(bits);
            if (groupDigits == 1 && count == 1) {
                digits.add(value.intValue()); // A value of D or more is in no codeword.
            } else if (value.compareTo(BigInteger.valueOf(arity).pow(count)) >= 0) {
                throw new DhuffException(ErrorCode.INVALID_DIGITS, "");
            } else {
                Arrays.stream(digitsOf(value, count)).forEach(digits::add);
            }
        }
        return digits;
    }

    private List<Integer> groupBits(int byteCount) {
        List<Integer> groups = new ArrayList<>();
        int bits = bitsFor(groupDigits);
        for (int left = 8 * byteCount; left > 0; left -= bits) {
            groups.add(Math.min(left, bits));
        }
        return groups;
    }

    public int capacity(int byteCount) {
        int bits = bitsFor(groupDigits);
        return 8 * byteCount / bits * groupDigits + digitsIn(8 * byteCount % bits);
    }

    private int digitsIn(int bits) {
        int count = 0;
        while (count < groupDigits && bitsFor(count + 1) <= bits) {
            count++;
        }
        return count;
    }

    private int bitsFor(int digitCount) {
        return BigInteger.valueOf(arity)
                .pow(digitCount)
                .subtract(BigInteger.ONE)
                .bitLength();
    }

    private int[] digitsOf(BigInteger value, int count) {
        int[] digits = new int[count];
        long rest = value.longValueExact();
        for (int i = count - 1; i >= 0; i--, rest /= arity) {
            digits[i] = (int) (rest % arity);
        }
        return digits;
    }
}
