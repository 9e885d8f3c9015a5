package io.dhuff.cli.recording;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import io.dhuff.SampleFormat;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The metadata file that goes beside a file of samples, in the Signal Metadata Format. */
public final class SigMf {
    private static final String DATA = ".sigmf-data";
    private static final String META = ".sigmf-meta";
    private static final int MAX_META_BYTES = 16 << 20;

    private SigMf() {}

    /** Where the samples go, for an output named by either file of the pair. */
    public static Path dataFor(Path output) {
        return name(output).endsWith(META) ? withEnding(output, DATA) : output;
    }

    public static Path metaFor(Path data) {
        return withEnding(data, META);
    }

    /** The file of samples that a name stands for: itself, the one that its metadata names, or a pair's base name. */
    public static Path findData(Path input) throws IOException {
        if (!name(input).endsWith(META)) {
            Path ofPair = input.resolveSibling(name(input) + DATA);
            return !Files.exists(input) && Files.exists(ofPair) ? ofPair : input;
        }
        try (InputStream in = Files.newInputStream(input)) {
            JsonElement root =
                    JsonParser.parseString(new String(in.readNBytes(MAX_META_BYTES), StandardCharsets.UTF_8));
            if (!(root instanceof JsonObject object && object.get("global") instanceof JsonObject global)) {
                throw new IOException(input + ": is not SigMF metadata: it has no global object");
            }
            JsonElement dataset = global.get("core:dataset");
            // The format allows only a name in the same folder.
            return dataset == null || !dataset.isJsonPrimitive()
                    ? dataFor(input)
                    : input.resolveSibling(name(Path.of(dataset.getAsString())));
        } catch (JsonParseException e) {
            throw new IOException(input + ": is not SigMF metadata: it is not valid JSON", e);
        }
    }

    public static byte[] describe(
            Path data, SampleFormat format, int arity, long messages, @Nullable Double sampleRate) {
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
        if (!name(data).endsWith(DATA)) {
            global.addProperty("core:dataset", name(data));
        }
        global.addProperty("core:recorder", "dhuff");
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
