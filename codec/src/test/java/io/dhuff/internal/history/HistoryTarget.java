package io.dhuff.internal.history;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.dhuff.internal.alphabet.Alphabet;
import io.dhuff.internal.alphabet.BuiltInAlphabet;
import io.dhuff.internal.coding.Code;
import io.dhuff.internal.coding.CodeFamily;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;

/**
 * The target that {@code bench/fuzz history} runs: the fast decoder against its plain twin, which is why it is among the
 * tests. An input is an arity, a codebook, a window, and then steps, each a kind, a length and that many bytes.
 */
public final class HistoryTarget {
    private static final int[] ARITIES = {2, 3, 4, 5, 8, 17, 129, 256};
    private static final List<CodeFamily> FAMILIES = families();
    private static final int MAX_STEPS = 24;
    private static final int MAX_FRAME_BYTES = 6000;

    // The kinds of step.
    private static final int MESSAGE = 0;
    private static final int PLAIN = 1;
    private static final int PACKED = 2;
    private static final int DIGITS = 3;
    private static final int CHANGE = 4;
    private static final int STEP_KINDS = 5;

    private HistoryTarget() {}

    /** One that adapts, one with default weights, and one whose weights are as uneven as they can be. */
    private static List<CodeFamily> families() {
        Alphabet phrases = Alphabet.of(
                new byte[][] {
                    "$READ,".getBytes(US_ASCII), ",kPa,station-12".repeat(3).getBytes(US_ASCII)
                },
                new long[] {900, 300});
        Random random = new Random(1);
        byte[] classes = new byte[phrases.historyWeightCount()];
        for (int i = 0; i < classes.length; i++) {
            classes[i] = (byte) random.nextInt(Alphabet.MAX_WEIGHT_CLASS + 1);
        }
        return List.of(
                new CodeFamily(BuiltInAlphabet.get()),
                new CodeFamily(phrases),
                new CodeFamily(phrases.withHistoryWeights(classes)));
    }

    public static void fuzzerTestOneInput(byte[] data) {
        run(data);
    }

    /** Returns how many steps it took before a frame was refused. */
    static int run(byte[] data) {
        ByteBuffer input = ByteBuffer.wrap(data);
        Code code = code(next(input), next(input));
        Direction direction = new Direction(1 + next(input) * next(input), code);
        // Once the decoders have taken a frame that the encoder did not make, its frames are only more input.
        boolean inStep = true;
        int steps = 0;
        for (; steps < MAX_STEPS && input.hasRemaining(); steps++) {
            int kind = next(input);
            byte[] bytes = new byte[Math.min(next(input), input.remaining())];
            input.get(bytes);
            if (kind % STEP_KINDS == CHANGE) {
                direction.use(code(bytes.length, kind / STEP_KINDS));
            } else if (kind % STEP_KINDS == PLAIN) {
                direction.carryPlain(repeated(bytes, kind / STEP_KINDS));
            } else if (kind % STEP_KINDS == MESSAGE && inStep) {
                direction.carry(repeated(bytes, kind / STEP_KINDS), steps % 2 == 0);
            } else {
                inStep = false;
                int maxBytes = kind < 128 ? MAX_FRAME_BYTES : kind - 128;
                String outcome = kind % STEP_KINDS == PACKED
                        ? direction.compareOnBody(bytes, maxBytes)
                        : direction.compareOnDigits(digits(bytes, direction.code.arity()), maxBytes);
                if (Direction.isRefusal(outcome)) {
                    break;
                }
            }
        }
        return steps;
    }

    private static int next(ByteBuffer input) {
        return input.hasRemaining() ? input.get() & 0xFF : 0;
    }

    private static Code code(int arity, int family) {
        return FAMILIES.get(family % FAMILIES.size()).code(ARITIES[arity % ARITIES.length]);
    }

    private static byte[] repeated(byte[] bytes, int moreTimes) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (int i = 0; i <= moreTimes && all.size() + bytes.length <= MAX_FRAME_BYTES; i++) {
            all.writeBytes(bytes);
        }
        return all.toByteArray();
    }

    private static List<Integer> digits(byte[] bytes, int arity) {
        List<Integer> digits = new ArrayList<>();
        for (byte value : bytes) {
            digits.add((value & 0xFF) % arity);
        }
        return digits;
    }

    /** Each is three messages, and then the digits of a fourth. */
    static List<byte[]> seeds() {
        List<byte[]> seeds = new ArrayList<>();
        for (int seed = 0; seed < ARITIES.length * FAMILIES.size(); seed++) {
            ByteArrayOutputStream input = new ByteArrayOutputStream();
            input.writeBytes(new byte[] {(byte) seed, (byte) seed, 20, 20});
            Direction direction = new Direction(401, code(seed, seed));
            List<byte[]> records = TokenTraffic.records(seed, 3);
            for (byte[] record : records) {
                direction.carry(record, true);
                writeStep(MESSAGE, record, input);
            }
            byte[] digits = direction.encode(records.get(0));
            writeStep(DIGITS, Objects.requireNonNull(digits), input);
            seeds.add(input.toByteArray());
        }
        return seeds;
    }

    private static void writeStep(int kind, byte[] bytes, ByteArrayOutputStream input) {
        input.write(kind);
        input.write(bytes.length);
        input.writeBytes(bytes);
    }

    /** Writes the seeds to the folder that the last argument names. */
    public static void main(String[] args) throws IOException {
        Path folder = Files.createDirectories(Path.of(args[args.length - 1]));
        List<byte[]> seeds = seeds();
        for (int i = 0; i < seeds.size(); i++) {
            Files.write(folder.resolve("seed-" + i), seeds.get(i));
        }
    }
}
