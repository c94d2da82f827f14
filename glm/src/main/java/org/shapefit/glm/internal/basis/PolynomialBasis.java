package org.shapefit.glm.internal.basis;

import java.util.List;
import java.util.function.Function;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Polynomial;
import org.shapefit.glm.internal.data.Tree;

/** The columns of one family of orthogonal polynomials, each with a mean square of 1. */
public record PolynomialBasis(Polynomial first) implements Basis {
    static final String KIND = "polynomial";

    @Override
    public int size() {
        return first.degree();
    }

    @Override
    public int width() {
        return size();
    }

    @Override
    public List<Expression> variables() {
        return List.of(first.argument());
    }

    @Override
    public boolean spansConstant() {
        return false;
    }

    @Override
    public boolean isParametric() {
        return true;
    }

    @Override
    public double scale() {
        return first.constant();
    }

    @Override
    public void fill(Frame block, SparseDesign design, int slot, int start) {
        double[] x = first.argument().evaluate(block);
        for (int k = 0; k < size(); k++) {
            Polynomial column = first.withColumn(k + 1);
            for (int row = 0, at = slot + k; row < x.length; row++, at += design.width()) {
                design.columns()[at] = start + k;
                design.values()[at] = column.at(x[row], false) / scale();
            }
        }
    }

    @Override
    public SparseRow at(double[] point, int derivative) {
        return SparseRow.of(Vectors.of(size(), k -> first.withColumn(k + 1).at(point[0], derivative >= 0) / scale()));
    }

    @Override
    public Fields save(Fields entry) {
        return entry.put("basis", KIND).put("first", first.toString());
    }

    static PolynomialBasis read(Tree entry, Function<String, Expression> parser) {
        if (parser.apply(entry.get("first").text()) instanceof Polynomial first
                && !first.fitted().isEmpty()) {
            return new PolynomialBasis(first);
        }
        throw entry.get("first").wrong("a fitted polynomial");
    }
}
