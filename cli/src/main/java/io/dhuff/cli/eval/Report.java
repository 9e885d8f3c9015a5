package io.dhuff.cli.eval;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import io.dhuff.codebook.Codebook;
import java.util.List;
import java.util.Locale;

/** What an evaluation found, as totals over all its messages. {@code trainedMessages} is 0 for a given codebook. */
public record Report(
        Codebook codebook,
        long trainedMessages,
        long messages,
        long rawBytes,
        Baselines baselines,
        List<AtArity> arities) {

    /** What the coded sizes stand beside, in bytes. */
    public record Baselines(double byteEntropy, double phraseEntropy, long deflateAlone, long deflateStream) {}

    /** The digits are those of the codewords alone, even for a message that would go plain. */
    public record AtArity(int arity, long wireBytes, long digits) {}

    public String table() {
        StringBuilder text = new StringBuilder();
        if (trainedMessages > 0) {
            text.append(format("trained on the first %s, measured on the other", count(trainedMessages)));
        } else {
            text.append("measured on");
        }
        text.append(format(" %s (%,d bytes)\n", count(messages), rawBytes));
        text.append(format("codebook %.12s with %,d phrases\n\n", codebook.hash(), codebook.phraseCount()));
        text.append(format("%-24s%16s%9s%18s\n", "", "bytes a message", "of raw", "digits a message"));
        text.append(row("raw", (double) rawBytes)).append('\n');
        for (AtArity at : arities) {
            text.append(row("dhuff, D = " + at.arity(), (double) at.wireBytes()));
            text.append(format("%18.1f\n", (double) at.digits() / messages));
        }
        text.append(row("deflate, each alone", (double) baselines.deflateAlone()))
                .append('\n');
        text.append(row("deflate, one stream", (double) baselines.deflateStream()))
                .append('\n');
        text.append(row("entropy of the bytes", baselines.byteEntropy())).append('\n');
        text.append(row("entropy of the phrases", baselines.phraseEntropy())).append('\n');
        return text.append(
                        "\ndhuff includes its frame header, and deflate a length prefix; raw and entropy have neither.\n")
                .toString();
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
            rows.add(row);
        }
        JsonObject json = new JsonObject();
        json.add("codebook", book);
        json.addProperty("trained_messages", trainedMessages);
        json.addProperty("messages", messages);
        json.add("raw", size(rawBytes));
        json.add("arities", rows);
        json.add("deflate", size(baselines.deflateAlone()));
        json.add("deflate_stream", size(baselines.deflateStream()));
        json.add("byte_entropy", size(baselines.byteEntropy()));
        json.add("phrase_entropy", size(baselines.phraseEntropy()));
        return new GsonBuilder().setPrettyPrinting().create().toJson(json) + "\n";
    }

    private JsonObject size(Number bytes) {
        JsonObject size = new JsonObject();
        size.addProperty("bytes", bytes);
        size.addProperty("bytes_per_message", bytes.doubleValue() / messages);
        size.addProperty("ratio", bytes.doubleValue() / rawBytes);
        return size;
    }
}
