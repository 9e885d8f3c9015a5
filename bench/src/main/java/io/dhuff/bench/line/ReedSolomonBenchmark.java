package io.dhuff.bench.line;

import com.google.zxing.common.reedsolomon.GenericGF;
import com.google.zxing.common.reedsolomon.ReedSolomonDecoder;
import com.google.zxing.common.reedsolomon.ReedSolomonEncoder;
import com.google.zxing.common.reedsolomon.ReedSolomonException;
import io.dhuff.internal.line.rs.Corrector;
import io.dhuff.internal.line.rs.ReedSolomon;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One codeword of 544 symbols over GF(1024), beside zxing. The two are first checked to give the same parity. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 4, time = 200, timeUnit = TimeUnit.MILLISECONDS)
public class ReedSolomonBenchmark {
    private static final int SYMBOLS = 544;

    /** How many symbols the code corrects. */
    @Param({"8", "26"})
    public int strength;

    private final char[] ours = new char[SYMBOLS];
    private final int[] theirs = new int[SYMBOLS];
    private final long[] register = new long[ReedSolomon.REGISTER_WORDS];
    private final Corrector corrector = new Corrector();
    private final ReedSolomonEncoder zxingEncoder = new ReedSolomonEncoder(GenericGF.AZTEC_DATA_10);
    private final ReedSolomonDecoder zxingDecoder = new ReedSolomonDecoder(GenericGF.AZTEC_DATA_10);
    private ReedSolomon code;

    @Setup
    public void setUp() {
        code = ReedSolomon.correcting(strength);
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < SYMBOLS; i++) {
            theirs[i] = random.nextInt(1024);
            ours[i] = (char) theirs[i];
        }
        encode();
        encodeZxing();
        for (int i = 0; i < SYMBOLS; i++) {
            if (ours[i] != theirs[i]) {
                throw new IllegalStateException("the codewords differ at symbol " + i);
            }
        }
    }

    @Benchmark
    public void encode() {
        code.encode(ours, 0, 1, SYMBOLS, register);
    }

    @Benchmark
    public void encodeZxing() {
        zxingEncoder.encode(theirs, 2 * strength);
    }

    @Benchmark
    public int check() {
        return corrector.correct(code, ours, 0, 1, SYMBOLS);
    }

    @Benchmark
    public int checkZxing() throws ReedSolomonException {
        return zxingDecoder.decodeWithECCount(theirs, 2 * strength);
    }

    /** With half as many errors as the code corrects. */
    @Benchmark
    public int correct() {
        for (int error = 1; error <= strength / 2; error++) {
            ours[error * 37] ^= (char) error;
        }
        return check();
    }

    @Benchmark
    public int correctZxing() throws ReedSolomonException {
        for (int error = 1; error <= strength / 2; error++) {
            theirs[error * 37] ^= error;
        }
        return checkZxing();
    }
}
