package org.shapefit.glm.internal.basis;

import java.util.List;
import java.util.function.Function;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Tree;

/**
 * A basis times a number: the varying coefficient z·f(x).
 *
 * @param scale the root mean square of z, by which it is divided so that λ does not depend on its units
 */
public record VaryingBasis(Basis inner, Expression by, double scale) implements RowProduct {
    static final String KIND = "varying";

    @Override
    public List<Columns> marginals() {
        return List.of(Multiplier.of(by, scale), inner);
    }

    @Override
    public List<Expression> variables() {
        return Lists.concat(inner.variables(), List.of(by));
    }

    @Override
    public List<Levels> factors() {
        return inner.factors();
    }

    @Override
    public List<Part> parts() {
        return List.of(new Part(inner, 0, "", Multiplier.of(by, scale)::values));
    }

    @Override
    public List<String> origin(Inputs inputs) {
        return List.of(by.label() + " is 0");
    }

    @Override
    public Fields save(Fields entry) {
        return entry.put("basis", KIND).put("by", by).put("scale", scale).put("inner", inner.save(new Fields()));
    }

    static VaryingBasis read(Tree entry, Function<String, Expression> parser) {
        return new VaryingBasis(
                Basis.read(entry.get("inner"), parser),
                parser.apply(entry.get("by").text()),
                Checks.positive("scale", entry.get("scale").number()));
    }
}
