package org.shapefit.glm.internal.formula;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.syntax.Cursor;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Cut;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.IntervalNames;
import org.shapefit.glm.internal.terms.TermOptions;

/** Parses the arguments of {@code cut} that follow its variable. */
final class CutParser {
    /** R's arguments in R's order, which an argument without a name follows. */
    private static final List<String> OPTIONS = List.of("breaks", "labels", "include.lowest", "right", "dig.lab");

    /** R's {@code seq} reaches an end that rounding makes it miss by this share of a step. */
    private static final double STEP_SLACK = 1e-10;

    private final Cursor cursor;
    private int count;
    private List<Double> breaks = List.of();
    private List<Double> fitted = List.of();
    private List<String> labels = List.of();
    private boolean positions;
    private boolean right = true;
    private boolean closed;
    private int digits = IntervalNames.DEFAULT_DIGITS;

    private CutParser(Cursor cursor) {
        this.cursor = cursor;
    }

    /** Takes the rest of a call that began at a position, up to its closing bracket. */
    static Cut rest(Cursor cursor, int start, Expression argument) {
        return new CutParser(cursor).cut(start, argument);
    }

    private Cut cut(int start, Expression argument) {
        Set<String> given = new HashSet<>();
        while (cursor.takes(",")) {
            int at = cursor.position();
            String name = name(given);
            if (!given.add(name)) {
                throw cursor.error(at, name + " is given twice");
            }
            option(at, name);
        }
        if (!given.contains("breaks") || (count == 0 && !fitted.isEmpty())) {
            throw cursor.error(
                    start, "cut needs breaks or a number of intervals: write cut(x, c(0, 25, Inf)) or cut(x, 4)");
        }
        IntervalNames names = new IntervalNames(labels, positions, digits);
        return cursor.checked(start, () -> new Cut(argument, count, count > 0 ? fitted : breaks, right, closed, names));
    }

    private String name(Set<String> given) {
        if (cursor.seesOption()) {
            String name = cursor.word();
            cursor.expect("=");
            return name;
        }
        return OPTIONS.stream()
                .filter(name -> !given.contains(name))
                .findFirst()
                .orElseThrow(() -> cursor.expected("')'"));
    }

    private void option(int at, String name) {
        switch (name) {
            case "breaks" -> {
                if (cursor.seesNumber()) {
                    count = whole("the number of intervals", 2, Cut.MOST_INTERVALS);
                } else {
                    breaks = sortedNumbers();
                }
            }
            case "fitted" -> fitted = sortedNumbers();
            case "labels" -> labels(at);
            case "include.lowest" -> closed = truth();
            case "right" -> right = truth();
            case "dig.lab" -> digits = whole("dig.lab", 1, IntervalNames.MOST_DIGITS);
            default -> throw cursor.error(at, Spelling.unknown("option", name, OPTIONS));
        }
    }

    private int whole(String what, int least, int most) {
        int at = cursor.position();
        double value = cursor.number();
        if (value < least || value > most || value != Math.rint(value)) {
            throw cursor.error(at, what + " must be a whole number from " + least + " to " + most);
        }
        return (int) value;
    }

    private boolean truth() {
        int at = cursor.position();
        String word = cursor.word();
        if (!word.matches("T|F|(?i:true|false)")) {
            throw cursor.error(at, "expected TRUE or FALSE");
        }
        return word.matches("(?i)t.*");
    }

    private void labels(int at) {
        boolean listed = cursor.sees("[") || cursor.sees("c") || cursor.sees("'") || cursor.sees("\"");
        positions = !listed && !truth();
        Object value = listed ? cursor.value() : List.of();
        labels = cursor.checked(at, () -> TermOptions.labels(value));
        if (!positions && labels.isEmpty()) {
            throw cursor.error(at, "labels takes one label for each interval, or FALSE for their numbers");
        }
    }

    private List<Double> sortedNumbers() {
        return numbers().stream().map(x -> x + 0.0).sorted().toList();
    }

    /** Takes a number, which may be infinite, a sequence, or a list of those. */
    private List<Double> numbers() {
        int at = cursor.position();
        String closing = cursor.takes("[") ? "]" : cursor.takesCall("c") ? ")" : "";
        if (closing.isEmpty()) {
            return cursor.takesCall("seq") ? sequence(at) : List.of(number());
        }
        List<Double> all = new ArrayList<>();
        do {
            all.addAll(cursor.nested(this::numbers));
        } while (cursor.takes(","));
        cursor.expect(closing);
        return all;
    }

    private double number() {
        double sign = cursor.takes("-") ? -1 : 1;
        if (sign > 0) {
            cursor.takes("+");
        }
        int at = cursor.position();
        if (cursor.seesNumber()) {
            return sign * cursor.number();
        }
        if (!cursor.word().matches("(?i)inf(inity)?")) {
            throw cursor.error(
                    at, "the breaks must be written as numbers, as in c(-Inf, 0, 25, Inf) or seq(0, 100, 10)");
        }
        return sign * Double.POSITIVE_INFINITY;
    }

    private List<Double> sequence(int at) {
        double from = cursor.signedNumber();
        cursor.expect(",");
        double to = cursor.signedNumber();
        double by = cursor.takesOption("by") || cursor.takes(",") ? cursor.signedNumber() : 1;
        cursor.expect(")");
        double steps = Math.floor((to - from) / by + STEP_SLACK);
        if (!(by > 0 && steps >= 0 && steps <= Cut.MOST_INTERVALS)) {
            throw cursor.error(at, "seq(from, to, by) must rise, in at most " + Cut.MOST_INTERVALS + " steps");
        }
        return Lists.of((int) steps + 1, k -> Math.min(to, from + k * by));
    }
}
