package io.dhuff.cli.perf.output;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import io.dhuff.cli.perf.result.Plan;
import io.dhuff.cli.perf.result.Point;
import java.io.PrintWriter;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A row for each test. The values are those of a sweep's JSON, so the two cannot disagree. */
public final class Csv {
    private record Column(String name, String path) {}

    private static final List<Column> COLUMNS = List.of(
            new Column("snr_db", "snr_db"),
            new Column("arity_asked", "arity_asked"),
            new Column("arity", "line.arity"),
            new Column("bits_per_second", "bits_per_second"),
            new Column("messages_per_second", "messages_per_second"),
            new Column("compression", "line.compression"),
            new Column("bits_per_sample", "bits_per_sample"),
            new Column("capacity", "capacity"),
            new Column("estimated_snr_db", "line.snr_db"),
            new Column("symbol_error_rate", "line.symbol_error_rate"),
            new Column("symbol_error_rate_theory", "symbol_error_rate_theory"),
            new Column("blocks_received", "line.blocks_received"),
            new Column("blocks_corrected", "line.blocks_corrected"),
            new Column("blocks_resent", "line.blocks_resent"),
            new Column("p50_ms", "latency.p50_ms"),
            new Column("p99_ms", "latency.p99_ms"),
            new Column("payload", "payload"),
            new Column("error", "error"),
            new Column("peak_limited_capacity", "peak_limited_capacity"));

    private Csv() {}

    public static void print(PrintWriter out, Plan plan, List<Point> points) {
        var file = plan.payload().file();
        String payload =
                file != null ? file.name() : JsonParts.name(plan.payload().kind());
        out.println(COLUMNS.stream().map(Column::name).collect(Collectors.joining(",")));
        for (Point point : points) {
            JsonObject row = SweepOutput.json(point).put("payload", payload).object;
            out.println(COLUMNS.stream().map(column -> cell(find(row, column))).collect(Collectors.joining(",")));
        }
        out.flush();
    }

    private static @Nullable JsonElement find(JsonObject row, Column column) {
        JsonElement value = row;
        for (String name : column.path().split("\\.", -1)) {
            value = value == null ? null : value.getAsJsonObject().get(name);
        }
        return value;
    }

    private static String cell(@Nullable JsonElement value) {
        if (value == null) {
            return "";
        }
        String text = value.getAsString();
        if (value.getAsJsonPrimitive().isNumber()) {
            return text;
        }
        // A spreadsheet runs a cell that starts so as a formula, even inside quotes.
        if (text.matches("(?s)(\\s*[=+\\-@]|[\\t\\r\\n]).*")) {
            text = "'" + text;
        }
        return text.matches("(?s).*[\",;\\t\\r\\n].*") ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }
}
