package org.shapefit.glm.internal.terms;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.glm.internal.basis.Basis;
import org.shapefit.glm.internal.basis.ProductBasis;
import org.shapefit.glm.internal.spi.Restriction;

/**
 * A term that has met the data.
 *
 * @param coefficients the basis column of each named coefficient, in order; the other columns are baselines
 * @param blocks what the fitter moves, penalises and constrains. They include the first column of a basis that spans
 *     the constant even where that is a baseline
 */
public record BuiltTerm(TermSpec spec, Basis basis, Map<String, Integer> coefficients, List<Block> blocks) {
    /** Returns an unpenalised term of one block. */
    static BuiltTerm parametric(
            TermSpec spec, Basis basis, Map<String, Integer> coefficients, List<Restriction> restrictions) {
        boolean whole = basis.spansConstant() && coefficients.size() == basis.size() - 1;
        IntStream columns = whole
                ? IntStream.range(0, basis.size())
                : coefficients.values().stream().mapToInt(Integer::intValue);
        return new BuiltTerm(spec, basis, coefficients, List.of(Block.of(columns, restrictions)));
    }

    /** Names the columns of a basis from {@code first} on. */
    static Map<String, Integer> named(int first, int size, IntFunction<String> name) {
        Map<String, Integer> names = new LinkedHashMap<>();
        IntStream.range(first, size).forEach(column -> names.put(name.apply(column), column));
        return names;
    }

    /** Says whether the first column is its only baseline, so that with it the term could carry the intercept. */
    public boolean hasOneBaseline() {
        return basis.spansConstant() && coefficients.size() == basis.size() - 1 && !coefficients.containsValue(0);
    }

    /** Says whether it is one number, or one product of numbers, with its one coefficient. */
    public boolean isSlope() {
        return basis instanceof ProductBasis product
                && !product.numbers().isEmpty()
                && product.factors().isEmpty();
    }

    /** Returns the constraints that give it its shape. */
    public List<Restriction> restrictions() {
        return blocks.stream().flatMap(block -> block.restrictions().stream()).toList();
    }

    /** Returns its penalties, those with λ = 0 too. */
    public Stream<Block.Penalty> penalties() {
        return blocks.stream().flatMap(block -> block.penalties().stream());
    }

    /** Says whether a penalty acts on it. */
    public boolean isPenalised() {
        return penalties().anyMatch(penalty -> penalty.lambda() != 0);
    }

    /** Returns a spline of one block, whose coefficients are numbered up to a size. */
    static BuiltTerm spline(TermSpec spec, Basis basis, int size, TermContext context, Block block) {
        return new BuiltTerm(
                spec, basis, named(context.baselines(), size, j -> spec.label() + "." + j), List.of(block));
    }
}
