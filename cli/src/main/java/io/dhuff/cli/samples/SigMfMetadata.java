package io.dhuff.cli.samples;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.MalformedJsonException;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The content of a metadata file in the Signal Metadata Format, as far as it tells how to read the samples. */
final class SigMfMetadata {
    private static final String DATATYPE = "core:datatype";
    private static final String SAMPLE_RATE = "core:sample_rate";
    private static final String CHANNELS = "core:num_channels";
    private static final String DATASET = "core:dataset";
    private static final String RECORDER = "core:recorder";
    private static final String HEADER_BYTES = "core:header_bytes";
    private static final Set<String> KEYS = Set.of(DATATYPE, SAMPLE_RATE, CHANNELS, DATASET, RECORDER, HEADER_BYTES);
    private static final String DHUFF = "dhuff";
    private static final Pattern TYPE = Pattern.compile("([rc])(f32|f64|[iu](?:8|16|32))(_le|_be)?");
    private static final int MAX_FILE_BYTES = 16 << 20;
    private static final int MAX_HEADER_BYTES = 1 << 20;

    private final Path file;
    private final Map<String, String> fields = new HashMap<>();

    private SigMfMetadata(Path file) {
        this.file = file;
    }

    /** Annotations can be many, so they are passed over and never held. */
    static SigMfMetadata read(Path file) throws IOException {
        SigMfMetadata metadata = new SigMfMetadata(file);
        boolean hasGlobal = false;
        try (InputStream in = Files.newInputStream(file)) {
            JsonReader json = new JsonReader(
                    new InputStreamReader(new ByteArrayInputStream(in.readNBytes(MAX_FILE_BYTES)), UTF_8));
            json.setStrictness(Strictness.LENIENT);
            for (json.beginObject(); json.hasNext(); ) {
                String section = json.nextName();
                if (section.equals("global") && json.peek() == JsonToken.BEGIN_OBJECT) {
                    hasGlobal = true;
                    metadata.readFields(json);
                } else if (section.equals("captures") && json.peek() == JsonToken.BEGIN_ARRAY) {
                    for (json.beginArray(); json.hasNext(); ) {
                        metadata.readFields(json);
                    }
                    json.endArray();
                } else {
                    json.skipValue();
                }
            }
        } catch (MalformedJsonException | EOFException | IllegalStateException | NumberFormatException e) {
            throw new BadSamplesException(file, "is not SigMF metadata: it is not valid JSON of that shape");
        }
        if (!hasGlobal) {
            throw new BadSamplesException(file, "is not SigMF metadata: it has no global object");
        }
        return metadata;
    }

    private void readFields(JsonReader json) throws IOException {
        for (json.beginObject(); json.hasNext(); ) {
            String key = json.nextName();
            if (KEYS.contains(key) && (json.peek() == JsonToken.STRING || json.peek() == JsonToken.NUMBER)) {
                fields.putIfAbsent(key, json.nextString());
            } else {
                json.skipValue();
            }
        }
        json.endObject();
    }

    /** The name of the file of samples, if it is not the usual one. */
    @Nullable
    String dataset() {
        return fields.get(DATASET);
    }

    boolean isByDhuff() {
        return DHUFF.equals(fields.get(RECORDER));
    }

    /** Null if no type is given. The two parts of a complex sample are read as two channels. */
    @Nullable
    Pcm pcm() throws BadSamplesException {
        String datatype = fields.get(DATATYPE);
        if (datatype == null) {
            return null;
        }
        Matcher type = TYPE.matcher(datatype);
        if (!type.matches()) {
            throw wrong(DATATYPE, "one of SigMF's, such as rf32_le or ri16_be");
        }
        int parts = type.group(1).equals("c") ? 2 : 1;
        return new Pcm(
                Encoding.valueOf(type.group(2).toUpperCase(Locale.ROOT)),
                "_be".equals(type.group(3)) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
                parts * (int) number(CHANNELS, 1, 1, Track.MAX_CHANNELS / 2.0),
                number(SAMPLE_RATE, Double.NaN, Double.MIN_NORMAL, Double.MAX_VALUE));
    }

    /** How many bytes come before the first sample. */
    int headerBytes() throws BadSamplesException {
        return (int) number(HEADER_BYTES, 0, 0, MAX_HEADER_BYTES);
    }

    private double number(String key, double otherwise, double min, double max) throws BadSamplesException {
        String text = fields.get(key);
        double value = text == null ? otherwise : Cells.number(text);
        if (text != null && !(value >= min && value <= max)) {
            throw wrong(key, max == Double.MAX_VALUE ? "above 0" : "from %.0f to %.0f".formatted(min, max));
        }
        return value;
    }

    private BadSamplesException wrong(String key, String expected) {
        return new BadSamplesException(
                file, "its %s is '%.40s'; it must be %s".formatted(key, fields.get(key), expected));
    }

    /** The metadata of mono, little-endian samples. A rate that is NaN is left out. */
    static byte[] write(Encoding encoding, double sampleRate, @Nullable String dataset, String description) {
        JsonObject global = new JsonObject();
        global.addProperty("core:version", "1.0.0");
        global.addProperty(
                DATATYPE, "r" + encoding.name().toLowerCase(Locale.ROOT) + (encoding.bytes > 1 ? "_le" : ""));
        if (!Double.isNaN(sampleRate)) {
            global.addProperty(SAMPLE_RATE, sampleRate);
        }
        if (dataset != null) {
            global.addProperty(DATASET, dataset);
        }
        global.addProperty(RECORDER, DHUFF);
        global.addProperty("core:description", description);
        JsonObject capture = new JsonObject();
        capture.addProperty("core:sample_start", 0);
        JsonArray captures = new JsonArray();
        captures.add(capture);
        JsonObject root = new JsonObject();
        root.add("global", global);
        root.add("captures", captures);
        root.add("annotations", new JsonArray());
        return (new GsonBuilder().setPrettyPrinting().create().toJson(root) + "\n").getBytes(UTF_8);
    }
}
