package org.shapefit.glm.internal.basis;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Tree;

/** The columns that a term adds to the design. */
public interface Basis extends Serializable {
    /** Returns the number of columns. */
    int size();

    /** Returns how many of them can be non-zero in one row. */
    int width();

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

    /** Says whether its columns sum to 1 in every row. */
    boolean spansConstant();

    /** Says whether each column's coefficient means something on its own, as a slope or a level's effect does. */
    boolean isParametric();

    /** Writes each complete row's entries from position {@code slot} on, numbering its columns from {@code first}. */
    void fill(Frame block, SparseDesign design, int slot, int first);

    /**
     * Returns the columns at values of its variables, none of which is a factor; or their derivative in the variable
     * with this index, unless that is −1.
     */
    SparseRow at(double[] point, int derivative);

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
