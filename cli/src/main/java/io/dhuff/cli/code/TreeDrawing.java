package io.dhuff.cli.code;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Draws a code's tree in ASCII, a line for each node. It uses no recursion: zero weights make very deep trees. */
final class TreeDrawing {
    private static final class Node {
        final NavigableMap<Integer, Node> children = new TreeMap<>();
        BigDecimal weight = BigDecimal.ZERO;
        String name = "";
        boolean used;

        Node child(int digit) {
            return children.computeIfAbsent(digit, absent -> new Node());
        }
    }

    private record Pending(Node node, int digit, String indent, boolean last) {}

    private TreeDrawing() {}

    static void write(Result result, Writer out) throws IOException {
        boolean weighted = result.table().hasWeights();
        Node root = grow(result);
        out.write("root" + (weighted ? " (" + Notation.weight(root.weight) + ")" : "") + "\n");
        Deque<Pending> stack = new ArrayDeque<>();
        pushChildren(root, "", stack);
        while (!stack.isEmpty()) {
            Pending next = stack.pop();
            Node node = next.node();
            out.write(next.indent() + (next.last() ? "`-" : "+-") + next.digit() + node.name);
            out.write(weighted && node.used ? " (" + Notation.weight(node.weight) + ")\n" : "\n");
            pushChildren(node, next.indent() + (next.last() ? "  " : "| "), stack);
        }
        out.write('\n');
    }

    private static void pushChildren(Node parent, String indent, Deque<Pending> stack) {
        boolean last = true;
        for (Map.Entry<Integer, Node> child : parent.children.descendingMap().entrySet()) {
            stack.push(new Pending(child.getValue(), child.getKey(), indent, last));
            last = false;
        }
    }

    private static Node grow(Result result) {
        List<String> symbols = result.table().symbols();
        Node root = new Node();
        for (int symbol = 0; symbol < symbols.size(); symbol++) {
            BigDecimal weight =
                    result.table().hasWeights() ? result.table().weights().get(symbol) : BigDecimal.ZERO;
            Node node = root;
            root.weight = root.weight.add(weight);
            for (int digit : result.codeword(symbol)) {
                node = node.child(digit);
                node.weight = node.weight.add(weight);
                node.used = true;
            }
            node.name = " " + Notation.symbol(symbols.get(symbol));
        }
        for (int[] codeword : result.unused()) {
            Node node = root;
            for (int digit : codeword) {
                node = node.child(digit);
            }
            node.name = " unused";
        }
        return root;
    }
}
