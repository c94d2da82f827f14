package org.shapefit.glm.internal.terms;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.shapefit.glm.internal.basis.ProductBasis;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Levels;

/**
 * Writes a product of numbers within a cell of some factors as a combination of a model's plain linear terms. A term
 * may move its numbers' origins only if they can so absorb the change, which leaves the model as it was.
 */
public record Margins(List<BuiltTerm> terms) {
    /** A named coefficient, by its term's position and its column there. */
    public record Coefficient(int term, int column) {}

    /**
     * Returns what one column of a basis, in its coefficient's units, adds to each of the terms' coefficients through
     * its origins and centre; or nothing if they cannot express that.
     */
    public Optional<Map<Coefficient, Double>> absorbed(ProductBasis basis, int cell) {
        Map<Levels, Integer> levels = new LinkedHashMap<>();
        int[] own = basis.levels(cell);
        IntStream.range(0, own.length).forEach(f -> levels.put(basis.factors().get(f), own[f]));
        Map<Coefficient, Double> sum = new LinkedHashMap<>();
        int count = basis.numbers().size();
        int shifted = 0;
        for (int k = 0; k < count; k++) {
            shifted |= basis.origins()[k] != 0 ? 1 << k : 0;
        }
        // Multiplying out the product: each subset of the shifted numbers gives way to minus their origins.
        for (int replaced = shifted; replaced > 0; replaced = (replaced - 1) & shifted) {
            Set<Expression> kept = new HashSet<>();
            double multiple = 1;
            for (int k = 0; k < count; k++) {
                if ((replaced >> k & 1) == 0) {
                    kept.add(basis.numbers().get(k));
                } else {
                    multiple *= -basis.origins()[k];
                }
            }
            if (!add(kept, levels, multiple, sum)) {
                return Optional.empty();
            }
        }
        return Optional.of(sum);
    }

    /** Adds a multiple of the product of some numbers in a cell, and says whether the terms span it. */
    private boolean add(
            Set<Expression> numbers, Map<Levels, Integer> cell, double multiple, Map<Coefficient, Double> sum) {
        for (int t = 0; t < terms.size(); t++) {
            BuiltTerm term = terms.get(t);
            if (!term.spec().isShaped()
                    && term.basis() instanceof ProductBasis basis
                    && Set.copyOf(basis.numbers()).equals(numbers)
                    && basis.factors().containsAll(cell.keySet())) {
                int[] columns = columnsWithin(basis, cell);
                if (Arrays.stream(columns).allMatch(term.coefficients()::containsValue)) {
                    for (int column : columns) {
                        sum.merge(new Coefficient(t, column), multiple, Double::sum);
                    }
                    return true;
                }
            }
        }
        // A baseline level is everything but the other levels.
        for (Levels factor : cell.keySet()) {
            if (Objects.equals(cell.get(factor), 0)) {
                Map<Levels, Integer> other = new LinkedHashMap<>(cell);
                other.remove(factor);
                boolean spanned = add(numbers, other, multiple, sum);
                for (int level = 1; spanned && level < factor.size(); level++) {
                    other.put(factor, level);
                    spanned = add(numbers, other, -multiple, sum);
                }
                return spanned;
            }
        }
        return false;
    }

    private static int[] columnsWithin(ProductBasis basis, Map<Levels, Integer> cell) {
        int[] columns = {0};
        int stride = 1;
        for (Levels factor : basis.factors()) {
            int step = stride;
            Integer level = cell.get(factor);
            columns = Arrays.stream(columns)
                    .flatMap(column -> (level == null ? IntStream.range(0, factor.size()) : IntStream.of(level))
                            .map(l -> column + step * l))
                    .toArray();
            stride *= factor.size();
        }
        return columns;
    }
}
