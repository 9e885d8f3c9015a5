package io.dhuff.cli.samples;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Which file of SigMF metadata goes with which file of samples. */
final class SigMf {
    private static final String DATA = ".sigmf-data";
    private static final String META = ".sigmf-meta";

    private SigMf() {}

    static boolean isMeta(Path file) {
        return name(file).endsWith(META);
    }

    /** Where the samples go, for an output named by either file of the pair. */
    static Path dataFor(Path output) {
        return isMeta(output) ? withEnding(output, DATA) : output;
    }

    /**
     * Where the metadata of {@code r.i16} goes: in {@code r.sigmf-meta}, or if that belongs to another recording, in
     * {@code r.i16.sigmf-meta}.
     */
    static Path metaFor(Path data) throws IOException {
        for (Path meta : metaNames(data)) {
            if (isFreeFor(meta, data)) {
                return meta;
            }
        }
        throw new IOException("%s: its metadata would overwrite %s, which belongs to another file; choose another name"
                .formatted(data, withEnding(data, META)));
    }

    /** The name that metadata must give for its samples; null if their name says it already. */
    static @Nullable String datasetFor(Path meta, Path data) {
        return dataFor(meta).equals(data) ? null : name(data);
    }

    /** The metadata that describes a file of samples, if there is any. */
    static Optional<Path> findMeta(Path data) {
        return metaNames(data).stream().filter(meta -> describes(meta, data)).findFirst();
    }

    /** The file of samples that a name stands for: itself, the one that its metadata names, or a pair's base name. */
    static Path findData(Path input) throws IOException {
        if (isMeta(input)) {
            return dataset(input, SigMfMetadata.read(input));
        }
        Path ofPair = input.resolveSibling(name(input) + DATA);
        return !Files.exists(input) && Files.exists(ofPair) ? ofPair : input;
    }

    private static List<Path> metaNames(Path data) {
        return List.of(withEnding(data, META), data.resolveSibling(name(data) + META));
    }

    private static boolean describes(Path meta, Path data) {
        try {
            return Files.isRegularFile(meta) && findData(meta).equals(data);
        } catch (IOException e) {
            return false;
        }
    }

    private static boolean isFreeFor(Path meta, Path data) {
        if (!Files.exists(meta)) {
            // Beside NAME.sigmf-data, any tool would take NAME.sigmf-meta for that file's.
            return dataFor(meta).equals(data) || !Files.exists(dataFor(meta));
        }
        return describes(meta, data) || isOurLeftover(meta);
    }

    /** Whether dhuff wrote this metadata, for samples that have since been removed. */
    private static boolean isOurLeftover(Path meta) {
        try {
            return Files.isRegularFile(meta) && SigMfMetadata.read(meta).isByDhuff() && !Files.exists(findData(meta));
        } catch (IOException e) {
            return false;
        }
    }

    private static Path dataset(Path meta, SigMfMetadata metadata) throws IOException {
        String dataset = metadata.dataset();
        try {
            // The format allows only a name in the same folder.
            return dataset == null ? dataFor(meta) : meta.resolveSibling(name(Path.of(dataset)));
        } catch (InvalidPathException e) {
            throw new BadSamplesException(meta, "its core:dataset is not the name of a file");
        }
    }

    private static Path withEnding(Path file, String ending) {
        String name = name(file);
        int dot = name.lastIndexOf('.');
        return file.resolveSibling((dot > 0 ? name.substring(0, dot) : name) + ending);
    }

    private static String name(Path file) {
        return String.valueOf(file.getFileName());
    }
}
