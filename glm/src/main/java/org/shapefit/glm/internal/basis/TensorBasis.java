package org.shapefit.glm.internal.basis;

import java.util.List;
import java.util.function.Function;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Tree;

/** The products of one B-spline from each margin, the last margin varying fastest. */
public record TensorBasis(List<CurveBasis> margins) implements RowProduct {
    static final String KIND = "tensor";

    @Override
    public List<Expression> variables() {
        return Lists.map(margins, CurveBasis::variable);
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
        return entry.put("basis", KIND).put("margins", Lists.map(margins, margin -> margin.save(new Fields())));
    }

    static TensorBasis read(Tree entry, Function<String, Expression> parser) {
        return new TensorBasis(Lists.map(entry.get("margins").list(), margin -> CurveBasis.read(margin, parser)));
    }
}
