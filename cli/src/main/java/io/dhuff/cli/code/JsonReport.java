package io.dhuff.cli.code;

import com.google.gson.FormattingStyle;
import com.google.gson.stream.JsonWriter;
import io.dhuff.huffman.HuffmanCode;
import io.dhuff.huffman.Merge;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;

/** Writes a code as JSON, as it goes, with one line for each symbol and merge. */
final class JsonReport {
    private static final FormattingStyle ONE_LINE = FormattingStyle.COMPACT.withSpaceAfterSeparators(true);

    private JsonReport() {}

    static void write(Result result, boolean steps, Writer out) throws IOException {
        HuffmanCode code = result.code();
        JsonWriter json = new JsonWriter(out);
        json.setFormattingStyle(FormattingStyle.PRETTY);
        json.beginObject().name("arity").value(code.arity());
        if (!result.lengthsGiven()) {
            json.name("dummies").value(code.dummyCount());
            json.name("first_merge").value(code.firstMergeSize());
        }
        writeSymbols(result, json);
        json.name("unused").beginArray();
        for (int[] codeword : result.unused()) {
            json.jsonValue(Arrays.toString(codeword));
        }
        json.endArray();
        if (steps) {
            writeMerges(code, json);
        }
        json.name("max_length").value(code.longestLength());
        json.name("kraft_sum").value(code.kraftSum());
        if (result.table().hasWeights()) {
            json.name("total_weight").jsonValue(Notation.weight(code.totalWeight()));
            json.name("total_length").jsonValue(Notation.weight(code.totalLength()));
            json.name("average_length").value(code.averageLength());
            json.name("variance").value(code.variance());
            json.name("entropy").value(code.entropy());
            json.name("efficiency").value(code.efficiency());
        }
        json.endObject();
        out.write('\n');
    }

    private static void writeSymbols(Result result, JsonWriter json) throws IOException {
        WeightTable table = result.table();
        json.name("symbols").beginArray();
        for (int symbol = 0; symbol < table.symbols().size(); symbol++) {
            int[] digits = result.codeword(symbol);
            json.beginObject().setFormattingStyle(ONE_LINE);
            json.name("symbol").value(table.symbols().get(symbol));
            if (table.hasWeights()) {
                json.name("weight").jsonValue(Notation.weight(table.weights().get(symbol)));
            }
            json.name("length").value(digits.length);
            json.name("digits").jsonValue(Arrays.toString(digits));
            json.endObject().setFormattingStyle(FormattingStyle.PRETTY);
        }
        json.endArray();
    }

    private static void writeMerges(HuffmanCode code, JsonWriter json) throws IOException {
        json.name("merges").beginArray();
        for (Merge merge : code.merges()) {
            json.beginObject().setFormattingStyle(ONE_LINE);
            json.name("nodes").jsonValue(merge.nodes().toString());
            json.name("weight").jsonValue(Notation.weight(merge.weight()));
            json.endObject().setFormattingStyle(FormattingStyle.PRETTY);
        }
        json.endArray();
    }
}
