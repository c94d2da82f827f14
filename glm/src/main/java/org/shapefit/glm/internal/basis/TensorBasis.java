package org.shapefit.glm.internal.basis;

import java.util.List;
import java.util.function.Function;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Tree;
import org.shapefit.splines.internal.SplineSpace;

/** The products of one B-spline from each margin, the last margin varying fastest. */
public record TensorBasis(List<CurveBasis> margins) implements Basis {
    static final String KIND = "tensor";

    @Override
    public int size() {
        return margins.stream().mapToInt(Basis::size).reduce(1, Math::multiplyExact);
    }

    @Override
    public int width() {
        return margins.stream().mapToInt(Basis::width).reduce(1, Math::multiplyExact);
    }

    @Override
    public List<Expression> variables() {
        return margins.stream().map(CurveBasis::variable).toList();
    }

    @Override
    public void fill(Frame block, SparseDesign design, int slot, int first) {
        double[][] x = margins.stream()
                .map(margin -> margin.variable().evaluate(block))
                .toArray(double[][]::new);
        double[] point = new double[x.length];
        double[] local = new double[SplineSpace.MOST_DEGREE + 1];
        int width = width();
        for (int row = 0, at = slot; row < block.size(); row++, at += design.width()) {
            for (int m = 0; m < x.length; m++) {
                point[m] = x[m][row];
            }
            expand(point, -1, local, design.columns(), design.values(), at);
            for (int k = at; k < at + width; k++) {
                design.columns()[k] += first;
            }
        }
    }

    @Override
    public SparseRow at(double[] point, int derivative) {
        SparseRow row = new SparseRow(new int[width()], new double[width()]);
        expand(point, derivative, new double[SplineSpace.MOST_DEGREE + 1], row.index(), row.value(), 0);
        return row;
    }

    /** Multiplies the margins out in place, from the back. */
    private void expand(double[] point, int derivative, double[] local, int[] columns, double[] values, int at) {
        columns[at] = 0;
        values[at] = 1;
        for (int m = 0, count = 1; m < point.length; m++) {
            CurveBasis margin = margins.get(m);
            int width = margin.width();
            int first =
                    m == derivative ? margin.derivative(point[m], 1, local, 0) : margin.evaluate(point[m], local, 0);
            for (int k = count - 1; k >= 0; k--) {
                int column = columns[at + k] * margin.size() + first;
                double value = values[at + k];
                for (int j = 0; j < width; j++) {
                    columns[at + k * width + j] = column + j;
                    values[at + k * width + j] = value * local[j];
                }
            }
            count *= width;
        }
    }

    @Override
    public boolean spansConstant() {
        return true;
    }

    @Override
    public boolean isParametric() {
        return false;
    }

    @Override
    public Fields save(Fields entry) {
        return entry.put("basis", KIND)
                .put(
                        "margins",
                        margins.stream()
                                .map(margin -> margin.save(new Fields()).map())
                                .toList());
    }

    static TensorBasis read(Tree entry, Function<String, Expression> parser) {
        return new TensorBasis(entry.get("margins").list().stream()
                .map(margin -> CurveBasis.read(margin, parser))
                .toList());
    }
}
