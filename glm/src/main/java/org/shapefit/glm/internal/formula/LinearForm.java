package org.shapefit.glm.internal.formula;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.text.Spelling;

/** A constant plus multiples of a model's quantities, before the model is known. */
public record LinearForm(Map<Quantity, Double> multiples, double constant) implements Serializable {

    /** The statement lower ≤ form ≤ upper, where the form has no constant. */
    public record Comparison(LinearForm form, double lower, double upper) implements Serializable {
        /** Returns some statements with each two that meet in one value joined into that equality. */
        public static List<Comparison> joined(List<Comparison> statements) {
            List<Comparison> joined = new ArrayList<>(statements);
            for (int i = 0; i < joined.size(); i++) {
                for (int j = joined.size() - 1; j > i; j--) {
                    double value = joined.get(i).meeting(joined.get(j));
                    if (!Double.isNaN(value)) {
                        joined.set(i, new Comparison(joined.get(i).form, value, value));
                        joined.remove(j);
                    }
                }
            }
            return joined;
        }

        /** Returns the one value that this statement and another on a multiple of its form allow it, or else NaN. */
        private double meeting(Comparison other) {
            Map.Entry<Quantity, Double> lead =
                    form.multiples.entrySet().iterator().next();
            double ratio = other.form.multiples.getOrDefault(lead.getKey(), 0.0) / lead.getValue();
            if (ratio == 0
                    || !Double.isFinite(ratio)
                    || !other.form.plus(-ratio, form).multiples.values().stream()
                            .allMatch(left -> left == 0)) {
                return Double.NaN;
            }
            double least = Math.max(lower, (ratio > 0 ? other.lower : other.upper) / ratio);
            return least == Math.min(upper, (ratio > 0 ? other.upper : other.lower) / ratio) ? least + 0.0 : Double.NaN;
        }

        /** Returns it with some quantities at 0, or nothing if no other is left. */
        public Optional<Comparison> without(Predicate<Quantity> absent) {
            Map<Quantity, Double> left = new LinkedHashMap<>(form.multiples);
            left.keySet().removeIf(absent);
            return left.isEmpty()
                    ? Optional.empty()
                    : Optional.of(new Comparison(new LinearForm(left, 0), lower, upper));
        }

        @Override
        public String toString() {
            if (lower == upper || Double.isInfinite(upper)) {
                return form + (lower == upper ? " = " : " >= ") + Spelling.exact(lower);
            }
            return (Double.isInfinite(lower) ? "" : Spelling.exact(lower) + " <= ") + form + " <= "
                    + Spelling.exact(upper);
        }
    }

    /** Returns a constant. */
    public static LinearForm of(double constant) {
        return new LinearForm(Map.of(), constant);
    }

    /** Returns one quantity. */
    public static LinearForm of(Quantity quantity) {
        return new LinearForm(Map.of(quantity, 1.0), 0);
    }

    /** Returns it with each quantity changed. */
    public LinearForm map(UnaryOperator<Quantity> change) {
        LinearForm changed = of(constant);
        for (Map.Entry<Quantity, Double> entry : multiples.entrySet()) {
            changed = changed.plus(entry.getValue(), of(change.apply(entry.getKey())));
        }
        return changed;
    }

    /** Returns this plus a multiple of another. */
    public LinearForm plus(double factor, LinearForm other) {
        Map<Quantity, Double> sum = new LinkedHashMap<>(multiples);
        other.multiples.forEach((quantity, multiple) -> sum.merge(quantity, factor * multiple, Double::sum));
        LinearForm result = new LinearForm(sum, constant + factor * other.constant);
        Checks.require(
                Double.isFinite(result.constant) && sum.values().stream().allMatch(Double::isFinite),
                "a number here is not finite");
        return result;
    }

    /** Returns the statement that this lies between two bounds. */
    public Comparison between(double lower, double upper) {
        Checks.require(!multiples.isEmpty(), "the comparison has no coefficient in it");
        Checks.require(!Double.isNaN(lower) && !Double.isNaN(upper), "a bound is NaN; use an infinity for no bound");
        Checks.require(
                multiples.keySet().stream().map(Quantity::isWhole).distinct().count() == 1,
                "a whole curve can be compared only with a number or with another whole curve");
        // Turning the statement round, where all its multiples are negative, makes it read as it was written.
        boolean turned = multiples.values().stream().allMatch(multiple -> multiple < 0);
        LinearForm bare = of(0).plus(turned ? -1 : 1, new LinearForm(multiples, 0));
        return turned
                ? new Comparison(bare, constant - upper, constant - lower)
                : new Comparison(bare, lower - constant, upper - constant);
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        multiples.forEach((quantity, multiple) -> text.append(
                        multiple < 0 ? (text.isEmpty() ? "-" : " - ") : text.isEmpty() ? "" : " + ")
                .append(Math.abs(multiple) == 1 ? "" : Spelling.exact(Math.abs(multiple)) + "*")
                .append(quantity));
        return text.isEmpty()
                ? Spelling.exact(constant)
                : text + (constant == 0 ? "" : (constant < 0 ? " - " : " + ") + Spelling.exact(Math.abs(constant)));
    }
}
