package org.shapefit.glm.internal.basis;

import java.util.List;
import java.util.function.Function;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Tree;

/** The products of one B-spline from each margin, the last margin varying fastest. */
public record TensorBasis(List<CurveBasis> margins) implements RowProduct {
    static final String KIND = "tensor";

    @Override
    public List<Expression> variables() {
        return margins.stream().map(CurveBasis::variable).toList();
    }

    @Override
    public boolean spansConstant() {
        return true;
    }

    @Override
    public List<CurveBasis> marginals() {
        return margins;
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
