package org.shapefit.glm.internal.basis;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Tree;

/**
 * A product of numbers, each less its origin, standardised, in the column of the row's cell of some factors (the first
 * varying fastest). With neither numbers nor factors it is the intercept.
 */
public record ProductBasis(
        List<Expression> numbers, double[] origins, List<Levels> factors, double centre, double scale)
        implements Basis {
    /** The basis of the intercept. */
    public static final ProductBasis CONSTANT = ofFactors(List.of());

    static final String KIND = "product";

    /** Returns the indicators of some factors' cells. */
    public static ProductBasis ofFactors(List<Levels> factors) {
        return new ProductBasis(List.of(), new double[0], factors, 0, 1);
    }

    @Override
    public int size() {
        return factors.stream().mapToInt(Levels::size).reduce(1, Math::multiplyExact);
    }

    @Override
    public int width() {
        return 1;
    }

    @Override
    public List<Expression> variables() {
        return Stream.concat(numbers.stream(), factors.stream().map(Levels::variable))
                .toList();
    }

    @Override
    public boolean spansConstant() {
        return numbers.isEmpty();
    }

    @Override
    public boolean isParametric() {
        return true;
    }

    /** Returns each row's product of the numbers less their origins. */
    public double[] product(Frame block) {
        double[] product = Vectors.filled(block.size(), 1);
        for (int k = 0; k < origins.length; k++) {
            double[] values = numbers.get(k).evaluate(block);
            for (int row = 0; row < product.length; row++) {
                product[row] *= values[row] - origins[k];
            }
        }
        return product;
    }

    /** Returns each factor's level in a cell. */
    public int[] levels(int cell) {
        int[] levels = new int[factors.size()];
        for (int f = 0, rest = cell; f < levels.length; rest /= factors.get(f++).size()) {
            levels[f] = rest % factors.get(f).size();
        }
        return levels;
    }

    @Override
    public void fill(Frame block, SparseDesign design, int slot, int first) {
        double[] product = product(block);
        int[] cells = new int[block.size()];
        int stride = 1;
        for (Levels factor : factors) {
            int[] codes = factor.codes(block);
            for (int row = 0; row < cells.length; row++) {
                cells[row] += stride * codes[row];
            }
            stride *= factor.size();
        }
        double inverse = 1 / scale;
        for (int row = 0, at = slot; row < cells.length; row++, at += design.width()) {
            design.columns()[at] = first + cells[row];
            design.values()[at] = (product[row] - centre) * inverse;
        }
    }

    @Override
    public SparseRow at(double[] point, int derivative) {
        double product = 1;
        for (int k = 0; k < origins.length; k++) {
            product *= k == derivative ? 1 : point[k] - origins[k];
        }
        return new SparseRow(
                new int[1],
                new double[] {(derivative < 0 ? product - centre : numbers.isEmpty() ? 0 : product) / scale});
    }

    @Override
    public List<String> places(BitSet columns) {
        if (factors.isEmpty() || !numbers.isEmpty()) {
            return List.of();
        }
        return columns.stream()
                .mapToObj(this::levels)
                .map(levels -> IntStream.range(0, levels.length)
                        .mapToObj(f -> factors.get(f).variable().label() + " is "
                                + Spelling.quote(factors.get(f).labels().get(levels[f])))
                        .collect(Collectors.joining(" and ", "where ", "")))
                .toList();
    }

    /** A number with an origin is saved as the expression that subtracts it. */
    @Override
    public Fields save(Fields entry) {
        return entry.put("basis", KIND)
                .put(
                        "numbers",
                        IntStream.range(0, origins.length)
                                .mapToObj(
                                        k -> shifted(numbers.get(k), origins[k]).toString())
                                .toList())
                .put("factors", factors.stream().map(Levels::save).toList())
                .put("centre", centre)
                .put("scale", scale);
    }

    private static Expression shifted(Expression number, double origin) {
        return origin == 0
                ? number
                : new Expression.Operation(number, origin > 0 ? '-' : '+', new Expression.Constant(Math.abs(origin)));
    }

    static ProductBasis read(Tree entry, Function<String, Expression> parser) {
        List<Expression> numbers = new ArrayList<>(
                entry.get("numbers").texts().stream().map(parser).toList());
        double[] origins = new double[numbers.size()];
        for (int k = 0; k < origins.length; k++) {
            // A formula's own arithmetic stands inside a call such as I(), so a bare difference is always an origin.
            if (numbers.get(k) instanceof Expression.Operation sum
                    && sum.right() instanceof Expression.Constant origin
                    && (sum.operator() == '-' || sum.operator() == '+')) {
                numbers.set(k, sum.left());
                origins[k] = sum.operator() == '-' ? origin.value() : -origin.value();
            }
        }
        return new ProductBasis(
                List.copyOf(numbers),
                origins,
                entry.get("factors").list().stream()
                        .map(f -> Levels.read(f, parser))
                        .toList(),
                entry.get("centre").number(),
                Checks.positive("scale", entry.get("scale").number()));
    }
}
