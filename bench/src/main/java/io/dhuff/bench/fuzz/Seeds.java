package io.dhuff.bench.fuzz;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Writes the seeds of the target {@code args[0]} to the folder {@code args[1]}. */
public final class Seeds {
    private Seeds() {}

    public static void main(String[] args) throws IOException {
        List<byte[]> seeds = switch (args[0]) {
            case "handshake" -> HandshakeTarget.seeds();
            case "codebook" -> CodebookTarget.seeds();
            case "frames" -> FramesTarget.seeds();
            case "line" -> LineTarget.seeds();
            case "files" -> FilesTarget.seeds();
            case "samples" -> SamplesTarget.seeds();
            case "json" -> JsonTarget.seeds();
            default -> throw new IllegalArgumentException("there is no target called " + args[0]);
        };
        Path folder = Files.createDirectories(Path.of(args[1]));
        for (int i = 0; i < seeds.size(); i++) {
            Files.write(folder.resolve("seed-" + i), seeds.get(i));
        }
    }
}
