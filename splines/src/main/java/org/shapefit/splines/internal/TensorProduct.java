package org.shapefit.splines.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/** The products of one curve from each margin. Coefficients are numbered with the last margin varying fastest. */
public record TensorProduct(List<CurveSpace> margins) {
    /** Returns the coefficients that no margin ties. */
    public int[] untied() {
        return Arrays.stream(kronecker(this::units))
                .mapToInt(row -> row.index()[0])
                .toArray();
    }

    /** Returns, for each untied coefficient, the change in all coefficients when it rises by 1. */
    public SparseRow[] directions() {
        return kronecker(m -> margins.get(m).directions());
    }

    private SparseRow[] units(int margin) {
        return Arrays.stream(margins.get(margin).untied())
                .mapToObj(SparseRow::unit)
                .toArray(SparseRow[]::new);
    }

    /**
     * Returns rows whose being non-negative gives a shape along one margin. The other margins' B-splines are never
     * negative, so it is enough that each line of coefficients has the shape.
     */
    public SparseRow[] conditions(int along, Shape shape) {
        SparseRow[] own = new ControlPolygon(margins.get(along))
                .conditions(shape).stream().map(ControlPolygon.Condition::row).toArray(SparseRow[]::new);
        return kronecker(m -> m == along ? own : units(m));
    }

    /** Returns the sum over the variables of ∫(∂²f/∂x²)² on the unit cube, which is zero for Meyer's warped plane. */
    public Roughness roughness(Roughness.Scale scale) {
        List<SparseRow[]> masses =
                margins.stream().map(margin -> Roughness.mass(margin, scale)).toList();
        List<SparseRow> independent = new ArrayList<>();
        List<SparseRow> others = new ArrayList<>();
        for (int along = 0; along < margins.size(); along++) {
            int bent = along;
            SparseRow[] bends = Roughness.of(margins.get(along), scale).root();
            IntFunction<SparseRow[]> factor = m -> m == bent ? bends : masses.get(m);
            SparseRow[] rows = kronecker(factor);
            for (int i = 0; i < rows.length; i++) {
                // Once the earlier margins are straight, their first and last rows fix all the rest.
                boolean needed = true;
                int rest = i;
                for (int m = margins.size() - 1; m >= 0; m--) {
                    int count = factor.apply(m).length;
                    needed &= m >= along || rest % count == 0 || rest % count == count - 1;
                    rest /= count;
                }
                (needed ? independent : others).add(rows[i]);
            }
        }
        return new Roughness(
                Stream.concat(independent.stream(), others.stream()).toArray(SparseRow[]::new), independent.size());
    }

    /** Returns the Kronecker product of a matrix for each margin. */
    private SparseRow[] kronecker(IntFunction<SparseRow[]> factor) {
        SparseRow[] product = {SparseRow.unit(0)};
        for (int m = 0; m < margins.size(); m++) {
            SparseRow[] left = product;
            SparseRow[] right = factor.apply(m);
            int size = margins.get(m).splines().size();
            product = new SparseRow[left.length * right.length];
            Arrays.setAll(product, i -> outer(left[i / right.length], right[i % right.length], size));
        }
        return product;
    }

    private static SparseRow outer(SparseRow left, SparseRow right, int rightLength) {
        int n = right.size();
        int[] index = new int[left.size() * n];
        Arrays.setAll(index, k -> left.index()[k / n] * rightLength + right.index()[k % n]);
        return new SparseRow(index, Vectors.of(index.length, k -> left.value()[k / n] * right.value()[k % n]));
    }
}
