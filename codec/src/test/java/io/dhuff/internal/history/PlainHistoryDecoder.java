package io.dhuff.internal.history;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.alphabet.BuiltInAlphabet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The oracle: a decoder that reads one digit at a time and forgets nothing. It is written from docs/protocol/history.md,
 * and shares nothing with the fast one.
 */
public final class PlainHistoryDecoder {
    private final int window;
    private final List<Byte> all = new ArrayList<>();
    private final List<Integer> frameStarts = new ArrayList<>();
    private int last = 1;
    private int beforeLast = 1;

    private Alphabet alphabet = Alphabet.FLAT;
    private int arity;
    private boolean adapts;
    private int[][] classes = {};
    private final PlainCodes[] codes = new PlainCodes[11];
    private final PlainCodes[] restCodes = new PlainCodes[9];

    private int[][] priors = {};
    private long[][] counts = {};
    private final long[] untilDue = new long[11];
    private int plainInARow;

    private List<Integer> digits = List.of();
    private int next;

    public PlainHistoryDecoder(int window, Alphabet alphabet, int arity) {
        this.window = window;
        use(alphabet, arity);
    }

    public void use(Alphabet alphabet, int arity) {
        boolean builtIn = alphabet.equals(BuiltInAlphabet.get());
        if (!builtIn || !adapts) {
            classes = PlainCodes.classesFor(alphabet);
            priors = Arrays.stream(classes).map(int[]::clone).toArray(int[][]::new);
            counts = Arrays.stream(classes).map(code -> new long[code.length]).toArray(long[][]::new);
            Arrays.fill(untilDue, 32);
            plainInARow = 0;
        }
        this.alphabet = alphabet;
        this.arity = arity;
        adapts = builtIn;
        Arrays.setAll(codes, this::derive);
        Arrays.setAll(restCodes, bits -> PlainCodes.of(new int[Math.max(2, 1 << bits)], new int[256], arity));
    }

    private PlainCodes derive(int code) {
        int[] groups = new int[classes[code].length];
        for (int symbol = 0; code < 9 && symbol < groups.length; symbol++) {
            if (symbol < 416) {
                groups[symbol] = symbol % 4 < 2 && symbol / 4 < 64 ? 4 : 5;
            } else {
                byte[] phrase = alphabet.phrase(symbol - 416);
                groups[symbol] = byteClass(phrase[phrase.length - 1]);
            }
        }
        return PlainCodes.of(classes[code], groups, arity);
    }

    public void plain(byte[] frame) {
        if (frame.length == 0) {
            return;
        }
        int start = all.size();
        for (byte value : frame) {
            all.add(value);
        }
        if (++plainInARow > 3) {
            int counted = Math.min(64, frame.length);
            for (long i = 0; i < counted; i++) {
                int at = (int) (i * frame.length / counted);
                count(i == 0 ? 8 : byteClass(frame[at - 1]), 416 + (frame[at] & 0xFF));
            }
        }
        end(start);
    }

    /** Padding may start once {@code leastDigits} are read. */
    public byte[] coded(List<Integer> digits, int leastDigits, int maxBytes) {
        this.digits = digits;
        next = 0;
        int start = all.size();
        int code = 8;
        while (next < leastDigits || !digits.stream().skip(next).allMatch(digit -> digit == arity - 1)) {
            int symbol = symbol(code);
            if (symbol >= 416) {
                for (byte value : alphabet.phrase(symbol - 416)) {
                    all.add(value);
                }
            } else {
                copy(symbol % 4, number(symbol / 4, 6), start);
            }
            if (all.size() - start > maxBytes) {
                throw new DhuffException(ErrorCode.FRAME_TOO_LARGE, "");
            }
            code = (symbol < 416 ? 4 : 0) + byteClass(all.get(all.size() - 1));
        }
        byte[] frame = new byte[all.size() - start];
        for (int i = 0; i < frame.length; i++) {
            frame[i] = all.get(start + i);
        }
        if (frame.length > 0) {
            plainInARow = 0;
            end(start);
        }
        return frame;
    }

    private void copy(int kind, int length, int frameStart) {
        int distance = switch (kind) {
            case 0 -> last;
            case 1 -> beforeLast;
            case 2 -> number(symbol(9), 4);
            default -> {
                int frame = frameStarts.size() - number(symbol(10), 5);
                yield frame < 0 ? Integer.MAX_VALUE : frameStart - frameStarts.get(frame);
            }
        };
        if (distance > window || distance > all.size()) {
            throw new DhuffException(ErrorCode.MALFORMED_FRAME, "");
        }
        remember(distance);
        for (int i = 0; i < length; i++) {
            all.add(all.get(all.size() - distance));
        }
    }

    private void remember(int distance) {
        if (distance != last) {
            beforeLast = last;
            last = distance;
        }
    }

    private int number(int numberClass, int directBits) {
        int above = numberClass - (1 << directBits);
        if (above < 0) {
            return numberClass + 1;
        }
        int n = 4 + above % 4;
        for (int left = above / 4 + directBits - 2; left > 0; left -= 8) {
            int bits = Math.min(8, left);
            n = (n << bits) + restCodes[bits].read(this::digit);
        }
        return n + 1;
    }

    private int symbol(int code) {
        int symbol = codes[code].read(this::digit);
        count(code, symbol);
        return symbol;
    }

    private int digit() {
        if (next == digits.size()) {
            throw new DhuffException(ErrorCode.BAD_PADDING, "");
        }
        return digits.get(next++);
    }

    private void count(int code, int symbol) {
        counts[code][symbol]++;
        untilDue[code]--;
    }

    private void end(int start) {
        frameStarts.add(start);
        remember(Math.min(window, all.size() - start));
        for (int code = 0; adapts && code < 11; code++) {
            if (untilDue[code] <= 0) {
                long[] own = counts[code];
                int[] prior = priors[code];
                Arrays.setAll(classes[code], s -> PlainCodes.classOf(PlainCodes.weight(prior[s]) + 1024 * own[s]));
                codes[code] = derive(code);
                long total = Arrays.stream(own).sum();
                untilDue[code] = Math.min(4096, Math.max(32, total / 2));
                Arrays.setAll(own, s -> total >= 8192 ? own[s] / 2 : own[s]);
            }
        }
    }

    private static int byteClass(byte signed) {
        int value = signed & 0xFF;
        if (value >= '0' && value <= '9') {
            return 0;
        }
        boolean letter = (value >= 'a' && value <= 'z') || (value >= 'A' && value <= 'Z');
        return letter || (value >= 0x80 && value <= 0xBF) ? 1 : value >= 0xC0 ? 2 : 3;
    }
}
