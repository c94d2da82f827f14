package org.shapefit.glm.internal.basis;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Tree;

/** The columns that a term adds to the design, with what they mean and how they are saved. */
public interface Basis extends Columns {

    /** Returns where each of some bases begins if they lie side by side, and then the number of their columns. */
    static int[] firsts(List<Basis> bases) {
        int[] firsts = new int[bases.size() + 1];
        for (int k = 0; k < bases.size(); k++) {
            firsts[k + 1] = firsts[k] + bases.get(k).size();
        }
        return firsts;
    }

    /** Returns what it reads from a row. */
    List<Expression> variables();

    /** Returns the factors among its variables. */
    default List<Levels> factors() {
        return List.of();
    }

    /** Returns its curves, surfaces or sets of levels. */
    default List<Part> parts() {
        return List.of(new Part(this, 0, "", block -> Vectors.filled(block.size(), 1)));
    }

    /** Returns what its columns were divided by, and so its named coefficients multiplied by. */
    default double scale() {
        return 1;
    }

    /** Returns the spline in each of its variables, if it is a curve or a surface. */
    default List<CurveBasis> margins() {
        return List.of();
    }

    /** Returns the basis as one curve in one number, if it is that. */
    default Optional<CurveBasis> curve() {
        return Optional.empty();
    }

    /** Says whether its columns sum to 1 in every row. */
    default boolean spansConstant() {
        return false;
    }

    /** Says whether each column's coefficient means something on its own, as a slope or a level's effect does. */
    default boolean isParametric() {
        return parts().get(0).basis().margins().isEmpty();
    }

    /** Says where the term is 0 if its first column is a baseline, as in "x is 3"; empty if that has no plain form. */
    default List<String> origin(Inputs inputs) {
        return Lists.map(
                margins(),
                margin -> margin.variable().label() + " is "
                        + inputs.shown(margin.variable(), margin.space().lower()));
    }

    /**
     * Returns the columns at values of its variables, none of which is a factor; or their derivative in the variable
     * with this index, unless that is −1.
     */
    default SparseRow at(double[] point, int derivative) {
        return derivative >= variables().size()
                ? SparseRow.ZERO
                : combine(new PointValues(variables(), point, derivative), SparseRow::unit);
    }

    /** Says where the rows lie that only these columns reach, as in "where x is from 1 to 3"; empty if it cannot. */
    default List<String> places(BitSet columns) {
        return List.of();
    }

    /** Adds its fields to a model file's entry, with its kind under {@code basis}. */
    Fields save(Fields entry);

    /** Reads what {@link #save} wrote, given the parser of expressions. */
    static Basis read(Tree entry, Function<String, Expression> parser) {
        return switch (entry.get("basis").text()) {
            case ProductBasis.KIND -> ProductBasis.read(entry, parser);
            case CurveBasis.KIND -> CurveBasis.read(entry, parser);
            case TensorBasis.KIND -> TensorBasis.read(entry, parser);
            case PolynomialBasis.KIND -> PolynomialBasis.read(entry, parser);
            case ByLevelBasis.KIND -> ByLevelBasis.read(entry, parser);
            case OwnBasis.KIND -> new OwnBasis(entry.get("beta").list().size());
            case GroupBasis.KIND -> GroupBasis.read(entry, parser);
            case VaryingBasis.KIND -> VaryingBasis.read(entry, parser);
            default -> throw entry.get("basis").wrong("a known kind of basis");
        };
    }
}
