package org.shapefit.glm.internal.model;

import java.util.BitSet;
import java.util.List;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Link;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.spi.RankedRows;
import org.shapefit.glm.internal.spi.TiedPredictions;
import org.shapefit.glm.internal.spi.Variable;
import org.shapefit.glm.internal.terms.Predictor;

/** Splits a prediction into an exposure and a rate, where the link is one under which an offset is a log exposure. */
public final class Exposure {
    private Exposure() {}

    /** Says whether an offset is a log exposure under a law. */
    static boolean isOffset(Law law) {
        return (law.link() == Link.LOG || law.link() == Link.CLOGLOG)
                && !law.isCensored()
                && !law.isPartial()
                && law.levels().isEmpty();
    }

    /** Ranks all the rows of a table. One that the model cannot score, as for an unseen level, has no rate. */
    public static RankedRows ranked(FittedModel model, Frame rows) {
        return ranked(model, rows, model.etas(rows, block -> new BitSet()));
    }

    /** Ranks rows whose η is known. */
    static RankedRows ranked(FittedModel model, Frame rows, double[] eta) {
        Predictor predictor = model.predictor();
        Frame matched = predictor.matched(rows);
        Law law = model.law();
        if (predictor.offsets().isEmpty() || !isOffset(law)) {
            return RankedRows.of(TiedPredictions.restored(Vectors.map(eta, law::mean)), variables(predictor, matched));
        }
        Frame filled = predictor.inputs().filled(matched);
        double[] offset = new double[eta.length];
        predictor.offsets().forEach(part -> Vectors.addScaled(offset, 1, part.compute(filled)));
        double[] rates = TiedPredictions.restored(Vectors.map(Vectors.minus(eta, offset), Math::exp));
        return new RankedRows(rates, Vectors.map(offset, Math::exp), true, variables(predictor, matched));
    }

    private static List<Variable> variables(Predictor predictor, Frame matched) {
        List<String> names = predictor.bases().stream()
                .flatMap(basis -> basis.variables().stream())
                .flatMap(Expression::columns)
                .distinct()
                .toList();
        return Lists.map(names, name -> {
            List<Levels> factors = predictor.levelsByColumn().apply(name);
            return new Variable(
                    name,
                    matched.column(name),
                    factors.isEmpty() ? List.of() : factors.get(0).labels());
        });
    }
}
