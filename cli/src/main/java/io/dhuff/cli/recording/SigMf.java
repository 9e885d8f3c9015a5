package io.dhuff.cli.recording;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import io.dhuff.SampleFormat;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The metadata file that goes beside a file of samples, in the Signal Metadata Format. */
public final class SigMf {
    private static final String DATA = ".sigmf-data";
    private static final String META = ".sigmf-meta";
    private static final String RECORDER = "dhuff";
    private static final int MAX_META_BYTES = 16 << 20;

    private SigMf() {}

    /** Where the samples go, for an output named by either file of the pair. */
    public static Path dataFor(Path output) {
        return name(output).endsWith(META) ? withEnding(output, DATA) : output;
    }

    /**
     * Where the metadata of {@code r.i16} goes: in {@code r.sigmf-meta}, or if that belongs to another recording, in
     * {@code r.i16.sigmf-meta}.
     */
    public static Path metaFor(Path data) throws IOException {
        for (Path meta : metaNames(data)) {
            if (isFreeFor(meta, data)) {
                return meta;
            }
        }
        throw new IOException(
                "%s: its metadata would overwrite %s, which belongs to something else; choose another name"
                        .formatted(data, withEnding(data, META)));
    }

    /** The metadata that describes a file of samples, if there is any. */
    public static Optional<Path> findMeta(Path data) {
        return metaNames(data).stream().filter(meta -> describes(meta, data)).findFirst();
    }

    private static List<Path> metaNames(Path data) {
        return List.of(withEnding(data, META), data.resolveSibling(name(data) + META));
    }

    private static boolean describes(Path meta, Path data) {
        try {
            return Files.isRegularFile(meta)
                    && name(dataset(meta, global(meta))).equals(name(data));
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
            JsonObject global = Files.isRegularFile(meta) ? global(meta) : new JsonObject();
            return RECORDER.equals(text(global, "core:recorder")) && !Files.exists(dataset(meta, global));
        } catch (IOException e) {
            return false;
        }
    }

    /** The file of samples that a name stands for: itself, the one that its metadata names, or a pair's base name. */
    public static Path findData(Path input) throws IOException {
        if (name(input).endsWith(META)) {
            return dataset(input, global(input));
        }
        Path ofPair = input.resolveSibling(name(input) + DATA);
        return !Files.exists(input) && Files.exists(ofPair) ? ofPair : input;
    }

    private static JsonObject global(Path meta) throws IOException {
        try (InputStream in = Files.newInputStream(meta)) {
            JsonElement root =
                    JsonParser.parseString(new String(in.readNBytes(MAX_META_BYTES), StandardCharsets.UTF_8));
            if (root instanceof JsonObject object && object.get("global") instanceof JsonObject global) {
                return global;
            }
            throw new IOException(meta + ": is not SigMF metadata: it has no global object");
        } catch (JsonParseException e) {
            throw new IOException(meta + ": is not SigMF metadata: it is not valid JSON", e);
        }
    }

    private static Path dataset(Path meta, JsonObject global) throws IOException {
        String dataset = text(global, "core:dataset");
        try {
            // The format allows only a name in the same folder.
            return dataset == null ? dataFor(meta) : meta.resolveSibling(name(Path.of(dataset)));
        } catch (InvalidPathException e) {
            throw new IOException(meta + ": its core:dataset is not the name of a file", e);
        }
    }

    private static @Nullable String text(JsonObject object, String key) {
        return object.get(key) instanceof JsonPrimitive value ? value.getAsString() : null;
    }

    public static byte[] describe(
            Path meta, Path data, SampleFormat format, int arity, long messages, @Nullable Double sampleRate) {
        JsonObject global = new JsonObject();
        global.addProperty("core:version", "1.0.0");
        global.addProperty(
                "core:datatype",
                switch (format) {
                    case F32 -> "rf32_le";
                    case I16 -> "ri16_le";
                    case I8 -> "ri8";
                });
        if (sampleRate != null) {
            global.addProperty("core:sample_rate", sampleRate);
        }
        if (!dataFor(meta).equals(data)) {
            global.addProperty("core:dataset", name(data));
        }
        global.addProperty("core:recorder", RECORDER);
        global.addProperty("core:description", "%d messages as PAM-%d, one sample a symbol".formatted(messages, arity));
        JsonObject capture = new JsonObject();
        capture.addProperty("core:sample_start", 0);
        JsonArray captures = new JsonArray();
        captures.add(capture);
        JsonObject root = new JsonObject();
        root.add("global", global);
        root.add("captures", captures);
        root.add("annotations", new JsonArray());
        return (new GsonBuilder().setPrettyPrinting().create().toJson(root) + "\n").getBytes(StandardCharsets.UTF_8);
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
