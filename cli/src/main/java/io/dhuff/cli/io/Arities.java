package io.dhuff.cli.io;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Distinct arities in order of preference, as written in {@code 3}, {@code 4,3}, {@code 2-8} or {@code 16,8-2}. */
public record Arities(List<Integer> list) {
    private static final Pattern ITEM = Pattern.compile("\\s*(\\d{1,9})\\s*(?:-\\s*(\\d{1,9})\\s*)?");

    public Arities {
        list = List.copyOf(list);
    }

    /** Throws a {@link TypeConversionException}, which picocli reports as wrong usage. */
    public static Arities parse(String text) {
        Set<Integer> arities = new LinkedHashSet<>();
        for (String item : text.split(",", -1)) {
            Matcher matcher = ITEM.matcher(item);
            if (!matcher.matches()) {
                throw new TypeConversionException("'" + text + "' is not a list of arities such as 3, 3,4 or 2-8");
            }
            int first = arity(matcher.group(1));
            int last = matcher.group(2) == null ? first : arity(matcher.group(2));
            for (int arity = first; arity != last; arity += Integer.signum(last - first)) {
                arities.add(arity);
            }
            arities.add(last);
        }
        return new Arities(List.copyOf(arities));
    }

    private static int arity(String digits) {
        int arity = Integer.parseInt(digits);
        if (arity < 2 || arity > 256) {
            throw new TypeConversionException("the arity " + arity + " is not between 2 and 256");
        }
        return arity;
    }

    public int[] toArray() {
        return list.stream().mapToInt(Integer::intValue).toArray();
    }

    /** For {@code @Option(converter = Arities.Converter.class)}. */
    public static final class Converter implements ITypeConverter<Arities> {
        @Override
        public Arities convert(String text) {
            return parse(text);
        }
    }
}
