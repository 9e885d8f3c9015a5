package io.dhuff.cli.code;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dhuff.huffman.HuffmanCode;
import io.dhuff.huffman.TieRule;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The options of {@code dhuff code}, and the work that they ask for. */
public final class CodeRequest {
    private static final Set<String> CONTEST_OPTIONS = Set.of("--icpc", "--encoding");

    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Parameters(arity = "0..1", paramLabel = "FILE", description = "Rows of symbol,weight; - is standard input.")
    private @Nullable String file;

    @Option(names = "--arity", paramLabel = "D", description = "How many different digits there are: 2 to 256.")
    private @Nullable Integer arity;

    @Option(names = "--weights", paramLabel = "LIST", description = "Weights for A, B, C and so on, in place of FILE.")
    private @Nullable String weightList;

    @Option(
            names = "--ties",
            paramLabel = "RULE",
            description = "Among equal weights, merge the earliest symbol (alphabetical, the default) or the"
                    + " shallowest subtree (shallow, which gives the least variance).")
    private TieRule ties = TieRule.ALPHABETICAL;

    @Option(names = "--max-length", paramLabel = "N", description = "The best code with no codeword over N digits.")
    private int maxLength = Integer.MAX_VALUE;

    @Option(
            names = "--lengths",
            paramLabel = "LIST",
            split = ",",
            hideParamSyntax = true,
            description = "Check these lengths against Kraft's inequality, and pair them with the weights, if any.")
    private int[] lengths = {};

    @Option(names = "--tree", description = "Give the tree's codewords, not canonical ones, and draw the tree.")
    private boolean tree;

    @Option(names = "--steps", description = "List the merges.")
    private boolean steps;

    @Option(names = "--json", description = "Write JSON.")
    private boolean json;

    @Option(names = "--icpc", description = "Answer FILE as the contest problem Variable Radix Huffman Encoding.")
    private boolean contest;

    @Mixin
    private WeightsReader reader;

    private final List<String> notes = new ArrayList<>();

    /** For picocli. */
    public CodeRequest() {}

    /** Writes nothing until the input has proved good. */
    public void answer(InputStream in, OutputStream output, PrintStream err) throws IOException {
        Writer out = new BufferedWriter(new OutputStreamWriter(output, UTF_8), 1 << 16);
        if (contest) {
            out.write(answerContest(in));
        } else {
            Result result = solve(in);
            // Only now, so that a failure stays one line.
            notes.forEach(note -> err.println("dhuff: note: " + note));
            write(result, out);
        }
        out.flush();
    }

    private String answerContest(InputStream in) throws IOException {
        for (OptionSpec option : spec.commandLine().getParseResult().matchedOptions()) {
            if (!CONTEST_OPTIONS.contains(option.longestName())) {
                throw usage("--icpc fixes the input and output, so it cannot go with " + option.longestName());
            }
        }
        if (file == null) {
            throw usage("--icpc needs a FILE, or - for standard input");
        }
        return read(file, in, bytes -> Contest.answer(reader.decode(bytes, notes::add)));
    }

    private Result solve(InputStream in) throws IOException {
        HuffmanCode.Builder builder = builder();
        boolean lengthsGiven = lengths.length > 0;
        if (steps && lengthsGiven) {
            throw usage("--steps cannot go with --lengths: given lengths come from no merges");
        }
        if (file == null && weightList == null && lengthsGiven) {
            // Weights that fall as lengths rise leave each symbol its own length.
            long[] ranks = Arrays.stream(lengths)
                    .mapToLong(length -> (long) Integer.MAX_VALUE - length)
                    .toArray();
            return new Result(WeightTable.lettered(ranks.length, List.of()), builder.pair(ranks, lengths), tree, true);
        }
        WeightTable table = readWeights(in);
        List<BigDecimal> weights = table.weights();
        if (weights.stream().allMatch(weight -> weight.signum() == 0)) {
            throw new BadInputException("every weight is zero, so no code is better than another");
        }
        return new Result(
                table, lengthsGiven ? builder.pair(weights, lengths) : builder.build(weights), tree, lengthsGiven);
    }

    private HuffmanCode.Builder builder() {
        if (arity == null) {
            throw usage("--arity is missing; give 2 to 256");
        }
        try {
            return HuffmanCode.builder(arity).ties(ties).maxLength(maxLength);
        } catch (IllegalArgumentException e) {
            throw usage(String.valueOf(e.getMessage()));
        }
    }

    private WeightTable readWeights(InputStream in) throws IOException {
        if (file != null && weightList == null) {
            return read(file, in, bytes -> reader.readFile(bytes, notes::add));
        }
        if (file != null || weightList == null) {
            throw usage("give either a FILE or --weights");
        }
        try {
            return reader.readList(weightList, notes::add);
        } catch (BadInputException e) {
            throw usage("--weights: " + e.getMessage());
        }
    }

    private <T> T read(String name, InputStream in, Function<byte[], T> parser) throws IOException {
        boolean piped = name.equals("-");
        if (!piped && Files.isDirectory(Path.of(name))) {
            throw new BadInputException(name + ": is a directory");
        }
        byte[] bytes = piped ? in.readAllBytes() : Files.readAllBytes(Path.of(name));
        try {
            return parser.apply(bytes);
        } catch (BadInputException e) {
            throw new BadInputException((piped ? "standard input" : name) + ": " + e.getMessage());
        }
    }

    private void write(Result result, Writer out) throws IOException {
        if (json) {
            JsonReport.write(result, steps, out);
            return;
        }
        TextReport report = new TextReport(result, out);
        if (steps) {
            report.writeMerges();
        }
        if (tree) {
            TreeDrawing.write(result, out);
        }
        report.writeTable();
        report.writeFigures();
    }

    private ParameterException usage(String message) {
        return new ParameterException(spec.commandLine(), message);
    }
}
