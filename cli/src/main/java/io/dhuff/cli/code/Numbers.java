package io.dhuff.cli.code;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a column of weights exactly. It takes them together, since "0,5" tells what "1,234" means. */
final class Numbers {
    /** The mark before a number's decimals. The other one may group thousands. */
    enum DecimalMark {
        POINT('.', ','),
        COMMA(',', '.');

        private final char decimal;
        private final Pattern mantissa;

        DecimalMark(char decimal, char grouping) {
            this.decimal = decimal;
            // Groups have three digits; in India, all but the last have two.
            String whole = "\\d*|[1-9]\\d{0,2}([ '_%c])(?:\\d{2,3}\\1)*\\d{3}".formatted(grouping);
            mantissa = Pattern.compile("(?=.*\\d)(?:%s)(?:[%c]\\d*)?".formatted(whole, decimal));
        }

        /** Whether the text is a few digits around this mark. Most are, and a million should not each pay for patterns. */
        private boolean isOnlyMarkIn(String text) {
            int index = text.indexOf(decimal);
            return index >= 0 && isPlain(text.substring(0, index)) && isPlain(text.substring(index + 1));
        }

        private boolean fits(String digits) {
            return mantissa.matcher(digits).matches();
        }
    }

    /** A weight as it was written, and where. */
    record Cell(int line, String text) {}

    // The library takes 400 digits on either side of the point.
    private static final int MAX_DIGITS = 400;
    private static final int MAX_LONG_DIGITS = 18;
    private static final Pattern NUMBER = Pattern.compile("(?<sign>[-+])?(?<mantissa>[\\d.,][\\d.,'_ ]*?)"
            + "(?<exponent>[eE][-+]?\\d{1,9})?(?: ?/ ?(?<denominator>0*[1-9]\\d*))?(?<percent> ?%)?");

    private Numbers() {}

    static boolean isNumber(String text) {
        return isPlain(text) || match(text) != null;
    }

    static String whyNot(String text) {
        return text.isEmpty() ? "the weight is missing" : "the weight " + Notation.quoted(text) + " is not a number";
    }

    /**
     * Reads the cells. If some are fractions, all are multiplied by the common denominator.
     *
     * @param given the decimal mark, if the user named it
     * @param commaSeparated whether commas part the cells, which suggests a decimal point where no number shows the mark
     */
    static List<BigDecimal> read(
            List<Cell> cells, @Nullable DecimalMark given, boolean commaSeparated, Consumer<String> notes) {
        DecimalMark mark = given == null ? inferMark(cells, commaSeparated, notes) : given;
        List<Fraction> fractions = new ArrayList<>(cells.size());
        BigInteger common = BigInteger.ONE;
        for (Cell cell : cells) {
            Fraction fraction = parse(cell, mark);
            fractions.add(fraction);
            if (!fraction.denominator().equals(BigInteger.ONE)) {
                common = common.divide(common.gcd(fraction.denominator())).multiply(fraction.denominator());
                checkSize(cell, new BigDecimal(common));
            }
        }
        checkPercentages(cells, fractions);
        if (common.equals(BigInteger.ONE)) {
            return fractions.stream().map(Fraction::numerator).toList();
        }
        notes.accept("the weights are shown multiplied by their common denominator, " + common);
        BigInteger factor = common;
        return fractions.stream()
                .map(each -> each.numerator().multiply(new BigDecimal(factor.divide(each.denominator()))))
                .toList();
    }

    private record Fraction(BigDecimal numerator, BigInteger denominator, boolean percentage) {}

    private static Fraction parse(Cell cell, DecimalMark mark) {
        if (isPlain(cell.text())) {
            return new Fraction(BigDecimal.valueOf(Long.parseLong(cell.text())), BigInteger.ONE, false);
        }
        if (mark.isOnlyMarkIn(cell.text())) {
            return new Fraction(new BigDecimal(cell.text().replace(',', '.')), BigInteger.ONE, false);
        }
        Matcher number = require(cell);
        if (!mark.fits(number.group("mantissa"))) {
            throw new BadInputException(
                    cell.line(), "%s when '%c' is the decimal mark".formatted(whyNot(cell.text()), mark.decimal));
        }
        StringBuilder digits = new StringBuilder();
        number.group("mantissa")
                .chars()
                .filter(c -> c == mark.decimal || Character.isDigit(c))
                .forEach(c -> digits.append(c == mark.decimal ? '.' : (char) c));
        String exponent = number.group("exponent");
        BigDecimal value = new BigDecimal(digits + (exponent == null ? "" : exponent));
        if (value.signum() != 0 && "-".equals(number.group("sign"))) {
            throw new BadInputException(cell.line(), "the weight " + Notation.quoted(cell.text()) + " is negative");
        }
        boolean percentage = number.group("percent") != null;
        value = percentage ? value.scaleByPowerOfTen(-2) : value;
        checkSize(cell, value);
        String denominator = number.group("denominator");
        return new Fraction(value, denominator == null ? BigInteger.ONE : new BigInteger(denominator), percentage);
    }

    private static void checkSize(Cell cell, BigDecimal value) {
        if (value.scale() > MAX_DIGITS || value.precision() - value.scale() > MAX_DIGITS) {
            throw new BadInputException(
                    cell.line(),
                    "with the weight %s, exact sums need over %d digits on one side of the point"
                            .formatted(Notation.quoted(cell.text()), MAX_DIGITS));
        }
    }

    /** Beside 35%, 0.25 is a quarter, but 25 has probably lost its sign. */
    private static void checkPercentages(List<Cell> cells, List<Fraction> fractions) {
        if (fractions.stream().noneMatch(Fraction::percentage)) {
            return;
        }
        for (int i = 0; i < cells.size(); i++) {
            Fraction each = fractions.get(i);
            if (!each.percentage() && each.numerator().compareTo(new BigDecimal(each.denominator())) >= 0) {
                throw new BadInputException(
                        cells.get(i).line(),
                        "the weight %s stands among percentages; write %% on all of them or on none"
                                .formatted(Notation.quoted(cells.get(i).text())));
            }
        }
    }

    private static DecimalMark inferMark(List<Cell> cells, boolean commaSeparated, Consumer<String> notes) {
        DecimalMark shown = null;
        Cell witness = null;
        Cell doubtful = null;
        int pointCount = 0;
        int commaCount = 0;
        int zeroCount = 0;
        for (Cell cell : cells) {
            if (isPlain(cell.text())) {
                zeroCount += cell.text().equals("0") ? 1 : 0;
                continue;
            }
            if (shown != null && shown.isOnlyMarkIn(cell.text())) {
                continue;
            }
            Matcher number = require(cell);
            String mantissa = number.group("mantissa");
            DecimalMark mark = markShownBy(number);
            if (mark == null && (mantissa.contains(".") || mantissa.contains(","))) {
                doubtful = doubtful == null ? cell : doubtful;
                pointCount += mantissa.contains(".") ? 1 : 0;
                commaCount += mantissa.contains(",") ? 1 : 0;
            } else if (mark != null && witness == null) {
                shown = mark;
                witness = cell;
            } else if (mark != null && witness != null && mark != shown) {
                throw new BadInputException(
                        cell.line(),
                        "the weights %s and %s have different decimal marks; write them alike"
                                .formatted(Notation.quoted(witness.text()), Notation.quoted(cell.text())));
            }
        }
        if (shown != null || doubtful == null) {
            return shown == null ? DecimalMark.POINT : shown;
        }
        if (commaSeparated && commaCount == 0) {
            return DecimalMark.POINT;
        }
        if (commaSeparated
                && cells.stream()
                        .noneMatch(cell -> isPlain(cell.text()) && cell.text().length() > 3)) {
            notes.accept("commas in weights are taken to group thousands; --decimal comma makes them decimal marks");
            return DecimalMark.POINT;
        }
        // If every weight is in the same doubt, the readings differ by a factor of 1,000 and give the same code.
        if (Math.max(pointCount, commaCount) + zeroCount == cells.size()) {
            return pointCount > 0 ? DecimalMark.POINT : DecimalMark.COMMA;
        }
        throw new BadInputException(
                doubtful.line(),
                "the weight %s could have decimals or thousands; give --decimal point or --decimal comma"
                        .formatted(Notation.quoted(doubtful.text())));
    }

    private static @Nullable DecimalMark markShownBy(Matcher number) {
        String mantissa = number.group("mantissa");
        boolean point = DecimalMark.POINT.fits(mantissa);
        if (point != DecimalMark.COMMA.fits(mantissa)) {
            return point ? DecimalMark.POINT : DecimalMark.COMMA;
        }
        // Nobody groups thousands in a percentage, or before an exponent.
        if (number.group("percent") != null || number.group("exponent") != null) {
            return mantissa.contains(",") ? DecimalMark.COMMA : mantissa.contains(".") ? DecimalMark.POINT : null;
        }
        return null;
    }

    private static Matcher require(Cell cell) {
        Matcher number = match(cell.text());
        if (number == null) {
            throw new BadInputException(cell.line(), whyNot(cell.text()));
        }
        return number;
    }

    private static @Nullable Matcher match(String text) {
        if (text.length() > 3 * MAX_DIGITS) {
            return null;
        }
        Matcher number = NUMBER.matcher(toAscii(text));
        return number.matches()
                        && (DecimalMark.POINT.fits(number.group("mantissa"))
                                || DecimalMark.COMMA.fits(number.group("mantissa")))
                ? number
                : null;
    }

    private static boolean isPlain(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < '0' || text.charAt(i) > '9') {
                return false;
            }
        }
        return !text.isEmpty() && text.length() <= MAX_LONG_DIGITS;
    }

    /** Undoes typography: full-width forms, special spaces, the minus sign and the curly apostrophe. */
    private static String toAscii(String text) {
        char[] chars = text.toCharArray();
        for (int i = 0; i < chars.length; i++) {
            char c = chars[i];
            if (c >= '！' && c <= '～') {
                chars[i] = (char) (c - '！' + '!');
            } else if (c > '~') {
                chars[i] = Character.isSpaceChar(c) ? ' ' : c == '−' ? '-' : c == '’' ? '\'' : c;
            }
        }
        return new String(chars);
    }
}
