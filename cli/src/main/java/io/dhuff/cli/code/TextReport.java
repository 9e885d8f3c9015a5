package io.dhuff.cli.code;

import io.dhuff.huffman.HuffmanCode;
import io.dhuff.huffman.Merge;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.stream.Collectors;

/** Writes a code for people: its merges, its table and its figures. */
final class TextReport {
    /** One long name or weight should not push every row to the right. */
    private static final int MAX_COLUMN_WIDTH = 32;

    private static final int MAX_UNUSED_SHOWN = 8;

    private final Result result;
    private final WeightTable table;
    private final HuffmanCode code;
    private final Writer out;

    TextReport(Result result, Writer out) {
        this.result = result;
        this.out = out;
        table = result.table();
        code = result.code();
    }

    void writeMerges() throws IOException {
        List<Merge> merges = code.merges();
        if (merges.isEmpty()) {
            out.write("no merges: the length limit rules out Huffman's tree, so the lengths come from package-merge\n");
        }
        for (int index = 0; index < merges.size(); index++) {
            Merge merge = merges.get(index);
            String terms =
                    merge.nodes().stream().map(node -> term(node, merges)).collect(Collectors.joining(" + "));
            out.write("merge " + (index + 1) + ": " + terms + " = " + Notation.weight(merge.weight()) + "\n");
        }
        out.write('\n');
    }

    private String term(int node, List<Merge> merges) {
        if (node == Merge.DUMMY) {
            return "dummy";
        }
        int merge = node - code.symbolCount();
        String name = merge < 0 ? Notation.symbol(table.symbols().get(node)) : "merge " + (merge + 1);
        BigDecimal weight =
                merge < 0 ? table.weights().get(node) : merges.get(merge).weight();
        return name + " (" + Notation.weight(weight) + ")";
    }

    void writeTable() throws IOException {
        List<String> names = table.symbols().stream().map(Notation::symbol).toList();
        List<String> weights = table.weights().stream().map(Notation::weight).toList();
        int nameWidth = columnWidth("symbol", names);
        int weightWidth = columnWidth("weight", weights);
        for (int symbol = -1; symbol < names.size(); symbol++) {
            boolean heading = symbol < 0;
            String name = heading ? "symbol" : names.get(symbol);
            out.write(name + padding(name, nameWidth));
            if (table.hasWeights()) {
                writeRight(heading ? "weight" : weights.get(symbol), weightWidth);
            }
            int[] digits = heading ? new int[0] : result.codeword(symbol);
            writeRight(heading ? "length" : String.valueOf(digits.length), "length".length());
            out.write("  " + (heading ? "codeword" : Notation.codeword(digits, code.arity())) + "\n");
        }
        out.write('\n');
    }

    void writeFigures() throws IOException {
        figure("arity", String.valueOf(code.arity()));
        if (!result.lengthsGiven()) {
            figure("dummies", code.dummyCount() + " (the first merge takes " + code.firstMergeSize() + ")");
        }
        List<int[]> unused = result.unused();
        String shown = unused.stream()
                .limit(MAX_UNUSED_SHOWN)
                .map(codeword -> Notation.codeword(codeword, code.arity()))
                .collect(Collectors.joining(" "));
        String rest = unused.size() > MAX_UNUSED_SHOWN ? " and " + (unused.size() - MAX_UNUSED_SHOWN) + " more" : "";
        figure("unused", unused.isEmpty() ? "none" : shown + rest);
        figure("Kraft sum", rounded(code.kraftSum(), 6));
        figure("longest", String.valueOf(code.longestLength()));
        if (table.hasWeights()) {
            figure("total length", Notation.weight(code.totalLength()));
            figure("average length", rounded(code.averageLength(), 6) + " digits a symbol");
            figure("variance", rounded(code.variance(), 6));
            figure("entropy", rounded(code.entropy(), 6) + " digits a symbol");
            figure("efficiency", rounded(100 * code.efficiency(), 2) + "%");
        }
    }

    private void figure(String name, String value) throws IOException {
        out.write("%-16s%s\n".formatted(name, value));
    }

    private void writeRight(String text, int width) throws IOException {
        out.write("  " + padding(text, width) + text);
    }

    private static String rounded(double value, int places) {
        return Notation.weight(BigDecimal.valueOf(value).setScale(places, RoundingMode.HALF_UP));
    }

    private static int columnWidth(String heading, List<String> cells) {
        int widest = cells.stream().mapToInt(TextReport::displayWidth).max().orElse(0);
        return Math.min(MAX_COLUMN_WIDTH, Math.max(heading.length(), widest));
    }

    private static String padding(String text, int width) {
        return " ".repeat(Math.max(0, width - displayWidth(text)));
    }

    /** Terminal columns, nearly: combining accents take none, and East Asian characters and emoji take two. */
    private static int displayWidth(String text) {
        int width = 0;
        for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
            int c = text.codePointAt(i);
            boolean wide = (c >= 0x2E80 && c <= 0xD7A3) || (c >= 0xFF01 && c <= 0xFF60) || c >= 0x1F300;
            width += Character.getType(c) == Character.NON_SPACING_MARK ? 0 : wide ? 2 : 1;
        }
        return width;
    }
}
