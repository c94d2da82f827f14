package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Polynomial;
import org.shapefit.glm.internal.design.ColumnUse;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.formula.FormulaParser;
import org.shapefit.glm.internal.formula.FormulaSpec;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.response.Outcome;
import org.shapefit.glm.internal.spi.Scored;

/** Sets a fitted model's predictions beside the responses of other rows. */
final class HeldOut {
    private static final String POSITION = Frame.MARK + Frame.MARK;

    private HeldOut() {}

    /** Returns the model of the response alone. */
    static ModelSpec response(FittedModel model, @Nullable String weights) {
        FormulaSpec formula = FormulaParser.parse(model.formula());
        formula.response().map(part -> {
            Checks.require(
                    !(part instanceof Polynomial),
                    "a model of a scaled response cannot be judged on other rows; scale the column beforehand");
            return part;
        });
        return ModelSpec.of(
                        new FormulaSpec(formula.response(), formula.failures(), true, List.of(), List.of()),
                        model.law())
                .withResponse(model.law(), weights, model.predictor().inputs().trials());
    }

    static Scored of(FittedModel model, Frame frame, @Nullable String weights) {
        ModelSpec spec = response(model, weights);
        Outcome outcome = spec.outcome();
        Frame used = ColumnUse.read(spec, frame, new ArrayList<>())
                .with(POSITION, new Column.Numbers(Vectors.of(frame.size(), row -> row)));
        Frame complete = used.without(used.incomplete());
        // A level of the response that the fit did not see has no probability.
        BitSet unknown = new BitSet();
        if (!model.law().levels().isEmpty()) {
            double[] codes = outcome.variable().compute(complete);
            IntStream.range(0, codes.length)
                    .filter(row -> Double.isNaN(codes[row]))
                    .forEach(unknown::set);
        }
        Frame known = outcome.informative(complete.without(unknown));
        int[] rows = Arrays.stream(known.numbers(POSITION))
                .mapToInt(row -> (int) row)
                .toArray();
        double[] eta = model.etasWherePossible(frame.select(rows));
        int[] scored = IntStream.range(0, rows.length)
                .filter(k -> !Double.isNaN(eta[k]))
                .toArray();
        Observations observed = outcome.read(known.select(scored));
        return new Scored(
                Arrays.stream(scored).map(k -> rows[k]).toArray(),
                observed.y(),
                observed.weights(),
                Vectors.of(scored.length, k -> model.law().mean(eta[scored[k]])),
                Vectors.of(scored.length, k -> model.law().deviance(observed.y()[k], eta[scored[k]])),
                rows.length - scored.length + unknown.cardinality());
    }
}
