package org.shapefit.glm.internal.terms;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.splines.internal.SplineSpace;

/** The named options of a term, checked as they are set. Formula text and typed calls both come through here. */
public record TermOptions(Map<String, Object> values) implements Serializable {
    /** No options. */
    public static final TermOptions NONE = new TermOptions(Map.of());

    /** The value of {@code knots} that puts one at every distinct x. */
    public static final String ALL = "all";

    /** The shape of a surface along a variable in which it has none. */
    public static final String NO_SHAPE = "none";

    /** Returns the options with one set. A value is a Double, Boolean or String, or a list of those. */
    public TermOptions with(String name, Object value) {
        String wanted = switch (name) {
            case "k" -> isWhole(value, 2, Integer.MAX_VALUE) ? null : "a whole number, at least 2";
            case "degree" ->
                isWhole(value, 1, SplineSpace.MOST_DEGREE)
                        ? null
                        : "a whole number from 1 to " + SplineSpace.MOST_DEGREE;
            case "lambda" ->
                value instanceof Double lambda && lambda >= 0 && lambda <= 1e100 ? null : "a number from 0 to 1e100";
            case "bins" -> isWhole(value, 2, Steps.MOST_BINS) ? null : "a whole number from 2 to " + Steps.MOST_BINS;
            case "least" ->
                value instanceof Double share && share >= 0 && share <= 0.5
                        ? null
                        : "a share of the rows from 0 to 0.5, such as 0.05";
            case "cuts" ->
                isNumbers(value)
                                && value instanceof List<?> cuts
                                && cuts.size() < Steps.MOST_BINS
                                && cuts.equals(cuts.stream().sorted().distinct().toList())
                        ? null
                        : "a rising list of under " + Steps.MOST_BINS + " numbers, such as [10, 25]";
            case "smooth" -> value instanceof Boolean ? null : "true or false";
            case "knots" ->
                value.equals(ALL) || isNumbers(value) || isList(value, TermOptions::isNumbers)
                        ? null
                        : "a list of numbers such as [1, 2.5] (for a surface, a list of those), or 'all'";
            case "levels" ->
                isList(value, TermOptions::isLabel)
                                && labels(value).stream().distinct().count()
                                        == labels(value).size()
                        ? null
                        : "a list of different labels, such as ['low', 'high']";
            case "root", "peak" -> isLabel(value) ? null : "a label";
            case "directions" ->
                isList(value, item -> item.equals("increasing") || item.equals("decreasing"))
                        ? null
                        : "a list of 'increasing' and 'decreasing'";
            case "shapes" ->
                isList(
                                value,
                                item -> item.equals(NO_SHAPE)
                                        || Arrays.stream(Shape.values())
                                                .anyMatch(shape -> item.equals(shape.toString())))
                        ? null
                        : "a list of shapes, such as ['increasing_convex', 'none']";
            case "on", "period" ->
                isNumbers(value)
                                && value instanceof List<?> ends
                                && ends.size() == 2
                                && (Double) ends.get(0) < (Double) ends.get(1)
                        ? null
                        : "two ends with the lower first, such as [0, 24]";
            default -> throw new IllegalArgumentException("unknown option " + Spelling.quote(name));
        };
        Checks.require(wanted == null, name + " must be " + wanted + ", not " + text(value));
        Map<String, Object> more = new LinkedHashMap<>(values);
        more.put(name, value);
        Checks.require(
                !(more.containsKey("k") && more.containsKey("knots")),
                "give k or knots, not both: the knots fix the size of the basis");
        return new TermOptions(more);
    }

    private static boolean isWhole(Object value, int least, int most) {
        return value instanceof Double number && number == Math.rint(number) && number >= least && number <= most;
    }

    private static boolean isNumbers(Object value) {
        return isList(value, item -> item instanceof Double number && Double.isFinite(number));
    }

    private static boolean isList(Object value, Predicate<Object> test) {
        return value instanceof List<?> list && list.stream().allMatch(test);
    }

    private static boolean isLabel(Object value) {
        return value instanceof String || value instanceof Double;
    }

    /** Returns a value, or a list of them, as labels. */
    public static List<String> labels(@Nullable Object value) {
        return (value instanceof List<?> list ? list.stream() : Stream.ofNullable(value))
                .map(item -> item instanceof Double number ? Spelling.exact(number) : item.toString())
                .toList();
    }

    /** Returns an option's labels: none if it is absent. */
    List<String> labels(String name) {
        return labels(values.get(name));
    }

    boolean has(String name) {
        return values.containsKey(name);
    }

    boolean is(String name, Object value) {
        return value.equals(values.get(name));
    }

    double number(String name, double otherwise) {
        return values.get(name) instanceof Double number ? number : otherwise;
    }

    List<?> list(String name) {
        return values.get(name) instanceof List<?> list ? list : List.of();
    }

    double[] numbers(String name) {
        return list(name).stream().mapToDouble(number -> (Double) number).toArray();
    }

    /** Returns just one of the options, if it is set. */
    TermOptions only(String name) {
        return values.containsKey(name) ? NONE.with(name, values.get(name)) : NONE;
    }

    /** Refuses options that mean nothing for this kind of term. */
    void allowOnly(String kind, String... names) {
        for (String name : values.keySet()) {
            Checks.require(List.of(names).contains(name), "the option " + name + " does not apply to " + kind);
        }
    }

    /** Returns the text that follows a term's variables. */
    String text() {
        return values.entrySet().stream()
                .map(option -> ", " + option.getKey() + "=" + text(option.getValue()))
                .collect(Collectors.joining());
    }

    private static String text(Object value) {
        if (value instanceof List<?> list) {
            return list.stream().map(TermOptions::text).collect(Collectors.joining(", ", "[", "]"));
        }
        return value instanceof Double number
                ? Spelling.exact(number)
                : value instanceof String label ? Expression.quoted(label, "'") : value.toString();
    }
}
