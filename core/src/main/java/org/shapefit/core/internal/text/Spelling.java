package org.shapefit.core.internal.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** How names and numbers are written in messages, whatever the machine's locale. */
public final class Spelling {
    private static final int MOST_LISTED = 20;
    private static final int LONGEST_QUOTED = 80;

    private Spelling() {}

    /** Returns the lower-case name of a constant. */
    public static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    /** Looks a constant up by its name in any case, with hyphens for underscores. */
    public static <E extends Enum<E>> E constant(Class<E> type, String what, String name) {
        List<String> known =
                Arrays.stream(type.getEnumConstants()).map(Spelling::of).toList();
        int at = known.indexOf(name.strip().toLowerCase(Locale.ROOT).replace('-', '_'));
        if (at < 0) {
            throw new IllegalArgumentException(unknown(what, name, known));
        }
        return type.getEnumConstants()[at];
    }

    /** Says that a name is unknown, with the nearest known one and the list of all. */
    public static String unknown(String what, String name, Collection<String> known) {
        String hint = nearest(name, known)
                .map(near -> "; did you mean " + quote(near) + "?")
                .orElse(".");
        return "unknown " + what + " " + quote(name) + hint + " The choices are: " + list(known);
    }

    /** Returns the known name within a few slips of the keyboard, if any. */
    public static Optional<String> nearest(String name, Collection<String> known) {
        if (name.length() > LONGEST_QUOTED) {
            return Optional.empty();
        }
        return known.stream()
                .filter(candidate -> candidate.length() <= LONGEST_QUOTED)
                .min(Comparator.comparingInt(candidate -> distance(name, candidate)))
                .filter(candidate ->
                        distance(name, candidate) <= Math.min(3, Math.min(name.length(), candidate.length() + 1) / 2));
    }

    /** Joins items with commas, cutting a long list short. */
    public static String list(Collection<?> items) {
        String shown = items.stream().limit(MOST_LISTED).map(String::valueOf).collect(Collectors.joining(", "));
        return items.size() > MOST_LISTED ? shown + " and " + (items.size() - MOST_LISTED) + " more" : shown;
    }

    /** Does the same for some positions. */
    public static String list(int[] positions) {
        return list(Arrays.stream(positions).boxed().toList());
    }

    /** Writes warnings as the paragraphs that end a fit's summary. */
    public static String spacedWarnings(List<String> warnings) {
        return warnings.stream().map(warning -> "\nWarning: " + warning + "\n").collect(Collectors.joining());
    }

    /** Writes warnings as the lines that end a result's text. */
    public static String warnings(List<String> warnings) {
        return warnings.stream().map(warning -> "Warning: " + warning + "\n").collect(Collectors.joining());
    }

    /** Puts a user's text in quotes, shortened and without control characters. */
    public static String quote(String text) {
        return "'" + printable(text.length() > LONGEST_QUOTED ? text.substring(0, LONGEST_QUOTED) + "..." : text) + "'";
    }

    /** Replaces the characters that a terminal would act on. */
    public static String printable(String text) {
        return text.replaceAll("\\p{Cc}", "?");
    }

    /** Writes a number so that it reads back exactly; whole numbers have no decimal point. */
    public static String exact(double value) {
        return value == Math.rint(value) && Math.abs(value) < 1e15
                ? Long.toString((long) value)
                : Double.toString(value);
    }

    /** Writes a number for people, to six significant digits. */
    public static String rounded(double value) {
        return rounded(value, 6);
    }

    /** Writes a number for people, to the given significant digits. */
    public static String rounded(double value, int digits) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal decimal =
                new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
        int exponent = decimal.precision() - decimal.scale() - 1;
        return exponent >= -4 && exponent < 9
                ? decimal.toPlainString()
                : decimal.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
    }

    /** Writes "1 row" or "2 rows". */
    public static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }

    /** Writes days since 1970 as a date, with its time of day to the second unless that is midnight. */
    public static String date(double days) {
        if (!(Math.abs(days) < 1e8)) {
            return rounded(days);
        }
        return java.time.LocalDateTime.ofEpochSecond(Math.round(days * 86_400), 0, java.time.ZoneOffset.UTC)
                .toString()
                .replaceFirst("T00:00$", "")
                .replace('T', ' ');
    }

    /** Lays rows of cells out in columns, the first flush left and the others flush right. */
    public static String columns(List<List<String>> rows) {
        int[] widths = new int[rows.get(0).size()];
        for (List<String> row : rows) {
            for (int j = 0; j < row.size(); j++) {
                widths[j] = Math.max(widths[j], row.get(j).length());
            }
        }
        StringBuilder text = new StringBuilder();
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int j = 0; j < row.size(); j++) {
                String gap = " ".repeat(widths[j] - row.get(j).length());
                line.append("  ").append(j == 0 ? row.get(j) + gap : gap + row.get(j));
            }
            text.append(printable(line.toString().stripTrailing())).append('\n');
        }
        return text.toString();
    }

    private static int distance(String first, String second) {
        String a = first.toLowerCase(Locale.ROOT);
        String b = second.toLowerCase(Locale.ROOT);
        int[] costs = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = costs[0];
            costs[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = costs[j];
                costs[j] = Math.min(replaced, 1 + Math.min(costs[j], costs[j - 1]));
            }
        }
        return costs[b.length()];
    }
}
