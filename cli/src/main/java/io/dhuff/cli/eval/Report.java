package io.dhuff.cli.eval;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import io.dhuff.codebook.Codebook;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What an evaluation found, as totals over all its messages.
 *
 * @param trainedMessages 0 for a given codebook
 * @param historyBytes the history that each arity was measured with
 * @param modes the size in each, at the first arity, in order of what they cost to run
 */
public record Report(
        Codebook codebook,
        long trainedMessages,
        long messages,
        long rawBytes,
        int historyBytes,
        Baselines baselines,
        List<AtArity> arities,
        Map<Mode, Long> modes) {

    /** What the coded sizes stand beside, in bytes. */
    public record Baselines(double byteEntropy, double phraseEntropy, long deflateAlone, long deflateStream) {}

    /** The digits are those of the codewords alone, even for a message that would go plain. */
    public record AtArity(
            int arity,
            long wireBytes,
            long digits,
            @Nullable WithHistory history) {}

    /** Sizes with history: with the codebook, and with none. */
    public record WithHistory(long trained, long adaptive) {}

    public String table() {
        StringBuilder text = new StringBuilder();
        if (trainedMessages > 0) {
            text.append(format("trained on the first %s, measured on the other", count(trainedMessages)));
        } else {
            text.append("measured on");
        }
        text.append(format(" %s (%,d bytes)\n", count(messages), rawBytes));
        text.append(format("codebook %.12s with %,d phrases\n\n", codebook.hash(), codebook.phraseCount()));
        appendArities(text);
        appendModes(text);
        text.append(
                "\ndhuff includes its frame header, and deflate a length prefix; raw and entropy have neither.\n\n");
        appendAdvice(text);
        return text.toString();
    }

    private void appendArities(StringBuilder text) {
        text.append(format("%-24s%16s%9s%18s", "with the codebook", "bytes a message", "of raw", "digits a message"));
        text.append(historyBytes == 0 ? "\n" : format("%14s%15s\n", "with history", "history alone"));
        text.append(row("raw", (double) rawBytes)).append('\n');
        for (AtArity at : arities) {
            text.append(row("dhuff, D = " + at.arity(), (double) at.wireBytes()));
            text.append(format("%18.1f", (double) at.digits() / messages));
            WithHistory history = at.history();
            if (history != null) {
                text.append(format(
                        "%14.2f%15.2f", (double) history.trained() / messages, (double) history.adaptive() / messages));
            }
            text.append('\n');
        }
        text.append(row("entropy of the bytes", baselines.byteEntropy())).append('\n');
        text.append(row("entropy of the phrases", baselines.phraseEntropy())).append('\n');
    }

    private void appendModes(StringBuilder text) {
        String heading = "each mode at D = " + arities.get(0).arity();
        text.append(format("\n%-24s%16s%9s%18s\n", heading, "bytes a message", "of raw", "of the stream"));
        BiConsumer<String, Long> append = (name, bytes) -> text.append(row(name, (double) bytes))
                .append(format("%17.1f%%\n", 100.0 * bytes / baselines.deflateStream()));
        append.accept("deflate, each alone", baselines.deflateAlone());
        append.accept("deflate, one stream", baselines.deflateStream());
        modes.forEach((mode, bytes) -> append.accept(mode.name(), bytes));
    }

    private void appendAdvice(StringBuilder text) {
        Advice advice = Advice.from(modes);
        Mode best = advice.best();
        text.append(format("recommended: %s; in Java, %s\n", best.options(), best.builderCalls()));
        if (best.remembers()) {
            text.append(format(
                    "where outsiders' text travels beside secrets: write those as private messages, or use %s\n",
                    advice.forSecrets().options()));
        }
        long bytes = Objects.requireNonNull(modes.get(best));
        if (bytes >= rawBytes) {
            text.append("these messages do not shrink: dhuff would only frame them\n");
        } else if (bytes > baselines.deflateStream()) {
            text.append("a deflate stream is smaller on these messages\n");
        }
    }

    private String row(String name, double bytes) {
        return format("%-24s%16.2f%8.1f%%", name, bytes / messages, 100 * bytes / rawBytes);
    }

    private static String count(long messages) {
        return format("%,d message%s", messages, messages == 1 ? "" : "s");
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be one more dependency.
    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }

    public String json() {
        JsonObject book = new JsonObject();
        book.addProperty("hash", codebook.hash());
        book.addProperty("phrases", codebook.phraseCount());
        book.addProperty("phrase_bytes", codebook.phraseBytes());
        JsonArray rows = new JsonArray();
        for (AtArity at : arities) {
            JsonObject row = new JsonObject();
            row.addProperty("arity", at.arity());
            size(at.wireBytes()).asMap().forEach(row::add);
            row.addProperty("digits_per_message", (double) at.digits() / messages);
            WithHistory history = at.history();
            if (history != null) {
                row.add("with_history", size(history.trained()));
                row.add("history_alone", size(history.adaptive()));
            }
            rows.add(row);
        }
        JsonObject json = new JsonObject();
        json.add("codebook", book);
        json.addProperty("trained_messages", trainedMessages);
        json.addProperty("messages", messages);
        json.add("raw", size(rawBytes));
        json.add("arities", rows);
        json.addProperty("history_bytes", historyBytes);
        JsonArray byMode = new JsonArray();
        modes.keySet().forEach(mode -> byMode.add(describe(mode)));
        json.add("modes", byMode);
        Advice advice = Advice.from(modes);
        json.add("recommended", describe(advice.best()));
        json.add("recommended_for_secrets", describe(advice.forSecrets()));
        json.add("deflate", size(baselines.deflateAlone()));
        json.add("deflate_stream", size(baselines.deflateStream()));
        json.add("byte_entropy", size(baselines.byteEntropy()));
        json.add("phrase_entropy", size(baselines.phraseEntropy()));
        return new GsonBuilder().setPrettyPrinting().create().toJson(json) + "\n";
    }

    private JsonObject describe(Mode mode) {
        JsonObject json = new JsonObject();
        json.addProperty("name", mode.name());
        json.addProperty("options", mode.options());
        json.addProperty("codebook", mode.trained());
        json.addProperty("history_bytes", mode.historyBytes());
        json.addProperty("learning", mode.learns());
        size(Objects.requireNonNull(modes.get(mode))).asMap().forEach(json::add);
        return json;
    }

    private JsonObject size(Number bytes) {
        JsonObject size = new JsonObject();
        size.addProperty("bytes", bytes);
        size.addProperty("bytes_per_message", bytes.doubleValue() / messages);
        size.addProperty("ratio", bytes.doubleValue() / rawBytes);
        return size;
    }
}
