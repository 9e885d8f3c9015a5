package io.dhuff.cli.report;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.Strictness;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds a JSON object in one expression. What has no value, or no finite one, is left out. */
public final class Json {
    /** It escapes {@code <}, {@code >} and {@code &}, so its output is safe inside a script element. */
    private static final Gson COMPACT =
            new GsonBuilder().setStrictness(Strictness.STRICT).create();

    private static final Gson INDENTED =
            COMPACT.newBuilder().setPrettyPrinting().disableHtmlEscaping().create();

    private static final MathContext DIGITS = new MathContext(10);

    public final JsonObject object = new JsonObject();

    /** Null unless the text is exactly one object. */
    public static @Nullable Json parse(String text) {
        try {
            JsonObject parsed = COMPACT.fromJson(text, JsonObject.class);
            if (parsed == null) {
                return null;
            }
            Json json = new Json();
            parsed.asMap().forEach(json.object::add);
            return json;
        } catch (JsonParseException e) {
            return null;
        }
    }

    public Json put(String name, @Nullable Object value) {
        JsonElement element = element(value);
        if (element != null) {
            object.add(name, element);
        }
        return this;
    }

    public Json putAll(Json other) {
        other.object.entrySet().forEach(entry -> object.add(entry.getKey(), entry.getValue()));
        return this;
    }

    public String compact() {
        return COMPACT.toJson(object);
    }

    public String indented() {
        return INDENTED.toJson(object);
    }

    private static @Nullable JsonElement element(@Nullable Object value) {
        if (value instanceof Json json) {
            return json.object;
        }
        if (value instanceof Stream<?> items) {
            JsonArray array = new JsonArray();
            items.forEachOrdered(item -> array.add(element(item)));
            return array;
        }
        if (value instanceof Double number) {
            return Double.isFinite(number) ? COMPACT.toJsonTree(new BigDecimal(number, DIGITS).doubleValue()) : null;
        }
        return value == null ? null : COMPACT.toJsonTree(value);
    }
}
