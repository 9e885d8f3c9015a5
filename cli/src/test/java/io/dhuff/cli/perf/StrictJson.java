package io.dhuff.cli.perf;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.IOException;
import java.io.StringReader;
import java.util.HashSet;
import java.util.Set;

/** One JSON document, with nothing after it, no NaN and no repeated key. */
record StrictJson(JsonElement root) {
    static StrictJson parse(String text) throws IOException {
        JsonReader reader = new JsonReader(new StringReader(text));
        reader.setStrictness(Strictness.STRICT);
        walk(reader);
        assertEquals(JsonToken.END_DOCUMENT, reader.peek());
        return new StrictJson(JsonParser.parseString(text));
    }

    private static void walk(JsonReader reader) throws IOException {
        switch (reader.peek()) {
            case BEGIN_OBJECT -> {
                Set<String> names = new HashSet<>();
                for (reader.beginObject(); reader.hasNext(); walk(reader)) {
                    assertTrue(names.add(reader.nextName()), reader::getPath);
                }
                reader.endObject();
            }
            case BEGIN_ARRAY -> {
                reader.beginArray();
                while (reader.hasNext()) {
                    walk(reader);
                }
                reader.endArray();
            }
            case NUMBER -> assertTrue(Double.isFinite(reader.nextDouble()));
            default -> reader.skipValue();
        }
    }

    /** Follows a path such as {@code intervals.0.sum}; null if it leads nowhere. */
    JsonElement at(String path) {
        JsonElement value = root;
        for (String step : path.split("\\.", -1)) {
            if (value != null) {
                value = value.isJsonArray()
                        ? value.getAsJsonArray().get(Integer.parseInt(step))
                        : value.getAsJsonObject().get(step);
            }
        }
        return value;
    }

    double number(String path) {
        return at(path).getAsDouble();
    }

    String text(String path) {
        return at(path).getAsString();
    }

    int size(String path) {
        return at(path).getAsJsonArray().size();
    }
}
