package org.shapefit.glm.internal.terms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.shapefit.core.Constraints;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Expression;

/**
 * A factor whose levels' effects are ordered: in a tree above a root, in an umbrella about a peak, or (when a curve's
 * variable turns out to be text) by a shape.
 */
public record OrderSpec(String function, Expression variable, TermOptions options) implements OptionSpec {
    /** Counts with an open or merged last class, such as 0, 1, 2-3, 4+. */
    private static final Pattern COUNT_CLASS = Pattern.compile("\\d+(\\+|-\\d+)?");

    @Override
    public List<Expression> variables() {
        return List.of(variable);
    }

    @Override
    public List<Expression> factors() {
        return variables();
    }

    @Override
    public List<String> optionNames() {
        return function.equals("tree") ? List.of("root") : List.of("peak", "levels");
    }

    @Override
    public OptionSpec withOptions(TermOptions changed) {
        return new OrderSpec(function, variable, changed);
    }

    /**
     * Says whether a curve's variable is text. Numbers with a stray word are refused, unless they are classes of
     * counts.
     */
    static boolean isText(Expression variable, TermContext context) {
        try {
            return context.isText(variable, false);
        } catch (IllegalArgumentException doubt) {
            try {
                if (Levels.observed(variable, context).labels().stream().allMatch(COUNT_CLASS.asMatchPredicate())) {
                    return true;
                }
            } catch (IllegalArgumentException tooMany) {
                doubt.addSuppressed(tooMany);
            }
            throw doubt;
        }
    }

    @Override
    public BuiltTerm build(TermContext context) {
        Levels observed = Levels.observed(variable, context);
        boolean text = context.isText(variable, true);
        List<String> labels = function.equals("tree") ? observed.labels() : ordered(observed.labels(), text, context);
        int n = labels.size();
        IntFunction<String> name = level -> variable.label() + "[" + labels.get(level) + "]";
        List<Restriction> restrictions = new ArrayList<>();
        if (function.equals("tree") || function.equals("umbrella")) {
            String option = optionNames().get(0);
            Checks.require(
                    options.has(option), "name the " + option + ", as in " + option + "='" + labels.get(0) + "'");
            String given = canonical(options.labels(option).get(0), text);
            int special = labels.indexOf(given);
            Checks.require(special >= 0, Spelling.unknown(option, given, labels));
            for (int level = 0; level < n; level++) {
                int low = function.equals("tree") ? special : level;
                int high = function.equals("tree") ? level : level + Integer.signum(special - level);
                if (low != high) {
                    restrictions.add(Restriction.of(
                            SparseRow.of(Vectors.minus(Vectors.unit(n, high), Vectors.unit(n, low))),
                            0,
                            Double.POSITIVE_INFINITY,
                            name.apply(low) + " = " + name.apply(high)));
                }
            }
        } else {
            List<String> all = options.labels("levels").stream()
                    .map(label -> canonical(label, text))
                    .toList();
            double[] positions = Vectors.of(n, level -> all.isEmpty() ? level : all.indexOf(labels.get(level)));
            for (double[] dense :
                    Constraints.shape(Shape.parse(function), positions).rows()) {
                SparseRow row = SparseRow.of(dense);
                List<String> names = Arrays.stream(row.index()).mapToObj(name).toList();
                restrictions.add(Restriction.of(
                        row,
                        0,
                        Double.POSITIVE_INFINITY,
                        row.size() == 2 ? String.join(" = ", names) : String.join(", ", names) + " lie on a line"));
            }
        }
        if (n == 1) {
            context.warn(label() + " has a constant predictor (one level), so it has no effect.");
        }
        return new BuiltTerm(
                label(),
                new ProductBasis(List.of(), List.of(new Levels(variable, labels)), 0, 1),
                BuiltTerm.named(context.baselines(), n, name),
                null,
                restrictions);
    }

    /** On a column of numbers, the label '1.0' is the level 1. */
    private static String canonical(String label, boolean text) {
        return text || Double.isNaN(Levels.number(label)) ? label : Spelling.exact(Levels.number(label));
    }

    private List<String> ordered(List<String> observed, boolean text, TermContext context) {
        if (options.has("levels")) {
            List<String> given = options.labels("levels").stream()
                    .map(label -> canonical(label, text))
                    .distinct()
                    .toList();
            for (String label : observed) {
                Checks.require(
                        given.contains(label),
                        "the data have the level " + Spelling.quote(label) + ", which is not in levels: "
                                + Spelling.list(given));
            }
            List<String> absent =
                    given.stream().filter(label -> !observed.contains(label)).toList();
            if (!absent.isEmpty()) {
                context.warn(
                        label() + " has no rows at " + Spelling.list(absent) + ", so the model cannot predict there.");
            }
            return given.stream().filter(observed::contains).toList();
        }
        double[] keys = observed.stream()
                .mapToDouble(Levels::leadingNumber)
                .filter(key -> !Double.isNaN(key))
                .distinct()
                .toArray();
        Checks.require(
                keys.length == observed.size() || observed.size() == 1,
                "the order of the text labels is not clear; give it, as in levels=["
                        + Spelling.list(observed.stream().map(Spelling::quote).toList()) + "]");
        return observed.stream()
                .sorted(Comparator.comparingDouble(Levels::leadingNumber))
                .toList();
    }
}
