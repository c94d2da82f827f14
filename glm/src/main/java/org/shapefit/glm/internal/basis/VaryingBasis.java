package org.shapefit.glm.internal.basis;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Tree;

/**
 * A basis times a number: the varying coefficient z·f(x).
 *
 * @param scale the root mean square of z, by which it is divided so that λ does not depend on its units
 */
public record VaryingBasis(Basis inner, Expression by, double scale) implements Basis {
    static final String KIND = "varying";

    @Override
    public int size() {
        return inner.size();
    }

    @Override
    public int width() {
        return inner.width();
    }

    @Override
    public List<Expression> variables() {
        return Stream.concat(inner.variables().stream(), Stream.of(by)).toList();
    }

    @Override
    public List<Levels> factors() {
        return inner.factors();
    }

    @Override
    public List<Part> parts() {
        return List.of(new Part(inner, 0, "", this::multipliers));
    }

    private double[] multipliers(Frame block) {
        return Vectors.scaled(1 / scale, by.evaluate(block));
    }

    @Override
    public boolean spansConstant() {
        return false;
    }

    @Override
    public boolean isParametric() {
        return inner.isParametric();
    }

    @Override
    public void fill(Frame block, SparseDesign design, int slot, int first) {
        inner.fill(block, design, slot, first);
        double[] multipliers = multipliers(block);
        int width = width();
        for (int row = 0, at = slot; row < multipliers.length; row++, at += design.width()) {
            for (int k = at; k < at + width; k++) {
                design.values()[k] *= multipliers[row];
            }
        }
    }

    @Override
    public SparseRow at(double[] point, int derivative) {
        int last = point.length - 1;
        return inner.at(Arrays.copyOf(point, last), derivative == last ? -1 : derivative)
                .times((derivative == last ? 1 : point[last]) / scale);
    }

    @Override
    public Fields save(Fields entry) {
        return entry.put("basis", KIND)
                .put("by", by.toString())
                .put("scale", scale)
                .put("inner", inner.save(new Fields()).map());
    }

    static VaryingBasis read(Tree entry, Function<String, Expression> parser) {
        return new VaryingBasis(
                Basis.read(entry.get("inner"), parser),
                parser.apply(entry.get("by").text()),
                Checks.positive("scale", entry.get("scale").number()));
    }
}
