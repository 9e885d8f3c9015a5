package io.dhuff.bench.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonParseException;
import com.google.gson.Strictness;
import io.dhuff.cli.io.format.JsonLines;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** {@code --split json}, beside Gson. The input is a file. */
public final class JsonTarget {
    private static final Gson GSON =
            new GsonBuilder().setStrictness(Strictness.STRICT).create();

    /** Gson takes TRUE and Null even when it is strict. */
    private static final Pattern ODD_CASE = Pattern.compile("(?!true|false|null)(?i:true|false|null)");

    private JsonTarget() {}

    public static void fuzzerTestOneInput(byte[] data) {
        run(data);
    }

    /** Returns the number of messages. */
    static int run(byte[] data) {
        String text = new String(data, ISO_8859_1);
        Optional<JsonElement> document = ODD_CASE.matcher(text).find() ? Optional.empty() : parse(text);
        List<String> messages;
        try {
            messages = split(data);
        } catch (IOException e) {
            Findings.require(document.isEmpty(), "valid JSON was refused: " + e);
            return 0;
        }
        document.ifPresent(whole -> {
            List<JsonElement> wanted =
                    whole.isJsonArray() ? whole.getAsJsonArray().asList() : List.of(whole);
            List<JsonElement> found = messages.stream()
                    .flatMap(message -> parse(message).stream())
                    .toList();
            Findings.require(wanted.toString().equals(found.toString()), "the messages are not those that Gson finds");
        });
        return messages.size();
    }

    private static List<String> split(byte[] data) throws IOException {
        try (InputStream in = new JsonLines(new ByteArrayInputStream(data))) {
            String lines = new String(in.readAllBytes(), ISO_8859_1);
            return lines.isEmpty() ? List.of() : List.of(lines.split("\n"));
        }
    }

    private static Optional<JsonElement> parse(String text) {
        try {
            return text.isBlank() ? Optional.empty() : Optional.of(GSON.fromJson(text, JsonElement.class));
        } catch (JsonParseException e) {
            return Optional.empty();
        }
    }

    static List<byte[]> seeds() {
        return Stream.of(
                        "[ {\"a b\": [1, -2.5e+3, {}], \"c\": \"\\\"\\\\\\u00e9\"},\n\t[], true, null ]",
                        "{\"a\": false}\r\n[1, 2]\n\"text\" 7")
                .map(text -> text.getBytes(ISO_8859_1))
                .toList();
    }
}
