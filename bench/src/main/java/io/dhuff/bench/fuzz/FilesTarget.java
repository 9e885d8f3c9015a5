package io.dhuff.bench.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.luben.zstd.Zstd;
import io.dhuff.cli.io.InputOptions;
import io.dhuff.cli.io.MessageReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import picocli.CommandLine;

/** The reader of {@code eval} and {@code train}. The input is a file; {@code bench/fuzz} adds captures to the seeds. */
public final class FilesTarget {
    private static final int PIECE_BYTES = 1000;

    /** A small archive may rightly hold gigabytes. */
    private static final int MAX_PIECES = 2000;

    private static final List<InputOptions> OPTIONS = List.of(options(), options("--split=DELIMITED"));
    private static final PrintStream IGNORED = new PrintStream(OutputStream.nullOutputStream());

    private FilesTarget() {}

    private static InputOptions options(String... arguments) {
        return CommandLine.populateCommand(new InputOptions(), arguments);
    }

    public static void fuzzerTestOneInput(byte[] data) {
        run(data);
    }

    /** Returns the most pieces that any split gave. */
    static int run(byte[] data) {
        return OPTIONS.stream().mapToInt(options -> read(options, data)).max().orElseThrow();
    }

    private static int read(InputOptions options, byte[] data) {
        int pieces = 0;
        try (MessageReader reader = options.files(List.of("-"), new ByteArrayInputStream(data), IGNORED)
                .open(PIECE_BYTES)) {
            for (byte[] piece = reader.nextPiece(); piece != null && pieces < MAX_PIECES; piece = reader.nextPiece()) {
                Findings.require(piece.length <= PIECE_BYTES, "a piece is over the limit");
                pieces++;
            }
        } catch (IOException e) {
            Findings.require(String.valueOf(e.getMessage()).startsWith("standard input"), "no file is named: " + e);
        }
        return pieces;
    }

    static List<byte[]> seeds() throws IOException {
        List<byte[]> seeds = new ArrayList<>();
        for (String text : List.of("one\ntwo\r\nthree", "\3one\0\5three", "[\n {\"a\": 1},\n 2\n]\n")) {
            byte[] bytes = text.getBytes(UTF_8);
            ByteArrayOutputStream gzip = new ByteArrayOutputStream();
            try (OutputStream out = new GZIPOutputStream(gzip)) {
                out.write(bytes);
            }
            seeds.addAll(List.of(bytes, gzip.toByteArray(), Zstd.compress(bytes)));
        }
        return seeds;
    }
}
