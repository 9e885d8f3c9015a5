package io.dhuff.internal.history;

import io.dhuff.DhuffException;
import io.dhuff.ErrorCode;
import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.coding.Code;
import io.dhuff.internal.coding.CodeFamily;
import io.dhuff.internal.coding.DigitPacking;
import io.dhuff.internal.coding.PlainCoder;
import io.dhuff.internal.coding.Workspace;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** An encoder and both decoders. */
final class Direction {
    private static final int MAX_BYTES = HistoryEncoder.MAX_FRAME_BYTES;
    private static final Map<Integer, PlainCoder> PACKERS = new ConcurrentHashMap<>();

    private final Workspace workspace = Workspace.get();
    final HistoryEncoder encoder;
    final HistoryDecoder decoder;
    final PlainHistoryDecoder twin;
    Code code;

    Direction(int window, Code code) {
        this.code = code;
        encoder = new HistoryEncoder(window, HistoryCode.of(code));
        decoder = new HistoryDecoder(window, HistoryCode.of(code));
        twin = new PlainHistoryDecoder(window, code.family().alphabet(), code.arity());
    }

    void use(Code next) {
        code = next;
        encoder.use(HistoryCode.of(next));
        decoder.use(HistoryCode.of(next));
        twin.use(next.family().alphabet(), next.arity());
    }

    /** One digit a byte, or null if the frame goes plain. */
    byte[] encode(byte[] frame) {
        DigitPacking packing = DigitPacking.of(code.arity());
        int count = encoder.encode(workspace, frame, frame.length, packing.digitsIn(frame.length));
        if (count == HistoryEncoder.TOO_LONG) {
            return null;
        }
        byte[] digits = new byte[count + Workspace.SLACK_BYTES];
        packing.spread(workspace.fields(0), count, digits);
        return Arrays.copyOf(digits, count);
    }

    /** Returns the frame's size on the bytes carrier. */
    int carry(byte[] frame, boolean packed) {
        byte[] digits = encode(frame);
        if (digits == null) {
            carryPlain(frame);
            return frame.length;
        }
        requireEqual(frame, twin.coded(boxed(digits), digits.length, MAX_BYTES));
        DigitPacking packing = DigitPacking.of(code.arity());
        byte[] body = new byte[digits.length + Workspace.SLACK_BYTES];
        int size = packing.toBytes(workspace.fields(0), digits.length, body);
        requireEqual(frame, packed ? fast(Arrays.copyOf(body, size), frame.length) : fastDigits(digits, frame.length));
        requireEqual(digits.length, decoder.digitsDecoded());
        return size;
    }

    byte[] fast(byte[] body, int maxBytes) {
        Arrays.fill(workspace.fields(256), 0, 256, (byte) 0xA5);
        byte[] padded = Arrays.copyOf(body, body.length + Workspace.SLACK_BYTES);
        return decoded(decoder.decodePacked(workspace, padded, body.length, maxBytes));
    }

    byte[] fastDigits(byte[] digits, int maxBytes) {
        return decoded(decoder.decodeDigits(workspace, digits, 0, digits.length, maxBytes));
    }

    private byte[] decoded(int length) {
        return Arrays.copyOfRange(decoder.array(), decoder.start(), decoder.start() + length);
    }

    static List<Integer> boxed(byte[] digits) {
        return IntStream.range(0, digits.length).mapToObj(i -> digits[i] & 0xFF).toList();
    }

    void carryPlain(byte[] frame) {
        encoder.addPlain(frame, 0, frame.length);
        decoder.addPlain(frame, 0, frame.length);
        twin.plain(frame);
    }

    /** Has both decoders read any digits, and checks that they agree. Returns the {@link #outcome}. */
    String compareOnDigits(List<Integer> digits, int maxBytes) {
        byte[] array = new byte[digits.size()];
        IntStream.range(0, array.length).forEach(i -> array[i] = digits.get(i).byteValue());
        String outcome = outcome(() -> twin.coded(digits, digits.size(), maxBytes));
        requireEqual(outcome, outcome(() -> fastDigits(array, maxBytes)));
        return outcome;
    }

    /** The same for any packed body. */
    String compareOnBody(byte[] body, int maxBytes) {
        String outcome = outcome(() -> {
            PlainCoder packer = packer();
            List<Integer> digits = packer.unpack(body);
            if (digits.stream().anyMatch(digit -> digit >= code.arity())) {
                throw new DhuffException(ErrorCode.INVALID_DIGITS, "");
            }
            return twin.coded(digits, body.length == 0 ? 0 : packer.capacity(body.length - 1) + 1, maxBytes);
        });
        requireEqual(outcome, outcome(() -> fast(body, maxBytes)));
        return outcome;
    }

    PlainCoder packer() {
        return PACKERS.computeIfAbsent(
                code.arity(), arity -> new PlainCoder(new CodeFamily(Alphabet.FLAT).code(arity)));
    }

    /** The bytes in hexadecimal, or the name of the error. */
    static String outcome(Supplier<byte[]> decoding) {
        try {
            return HexFormat.of().formatHex(decoding.get());
        } catch (DhuffException e) {
            return e.code().name();
        }
    }

    static boolean isRefusal(String outcome) {
        return outcome.contains("_");
    }

    /** The fuzzer runs this class without JUnit. */
    private static void requireEqual(Object expected, Object actual) {
        if (!Objects.deepEquals(expected, actual)) {
            throw new AssertionError("expected and found: " + Arrays.deepToString(new Object[] {expected, actual}));
        }
    }
}
