package org.shapefit.glm.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Normal;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Unseen;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.FitRecord;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Tree;
import org.shapefit.glm.internal.data.Weighting;
import org.shapefit.glm.internal.response.CheckLoss;
import org.shapefit.glm.internal.response.QuantileLevels;
import org.shapefit.glm.internal.scoring.RowModel;
import org.shapefit.glm.internal.scoring.SqlModel;
import org.shapefit.glm.internal.spi.CentileView;
import org.shapefit.glm.internal.spi.Scored;
import org.shapefit.glm.internal.spi.SqlTarget;

/**
 * The curves of several levels, with the rule that keeps them in order away from the fitted rows: going up from one
 * level, each is the greatest so far, and going down the least so far. Both keep a direction. The greatest of convex
 * curves is convex, and the least of concave ones concave.
 *
 * @param curves each level's own, which are in order at the fitted rows
 * @param anchor the position of the level that the rule leaves alone
 * @param resolution values that are closer than this are equal but for the solver's error
 */
public record CentileCurves(
        QuantileLevels law,
        List<FittedModel> curves,
        int anchor,
        double resolution,
        @Nullable FitRecord provenance) implements CentileView {
    @Override
    public double[] levels() {
        return law.centileLevels();
    }

    @Override
    public int find(double level) {
        int position = Arrays.binarySearch(levels(), level);
        Checks.require(position >= 0, Spelling.exact(level) + " is not among the model's levels, " + law.name());
        return position;
    }

    @Override
    public FittedModel terms() {
        return curves.get(anchor);
    }

    /** Returns the model with another rule for unseen levels of a factor. */
    public CentileCurves with(Unseen rule) {
        return new CentileCurves(law, Lists.map(curves, curve -> curve.with(rule)), anchor, resolution, provenance);
    }

    /** Applies the rule, in place, to the values of each level's own curve in some rows. */
    public double[][] ordered(double[][] values) {
        for (int row = 0; row < values[anchor].length; row++) {
            for (int k = anchor + 1; k < values.length; k++) {
                values[k][row] = Math.max(values[k][row], values[k - 1][row]);
            }
            for (int k = anchor - 1; k >= 0; k--) {
                values[k][row] = Math.min(values[k][row], values[k + 1][row]);
            }
        }
        return values;
    }

    /** Returns the curves of which a level's prediction is the greatest, or below the anchor the least. */
    private List<FittedModel> involved(int level) {
        return curves.subList(Math.min(level, anchor), Math.max(level, anchor) + 1);
    }

    @Override
    public double[][] predict(Frame frame) {
        return ordered(Matrices.of(curves.size(), k -> curves.get(k).etas(frame)));
    }

    /** Does the same for rows as the fit read them, which the terms must be able to evaluate. */
    public double[][] fitted(Frame rows) {
        return ordered(Matrices.of(
                curves.size(),
                k -> terms().predictor().evaluate(rows, curves.get(k).beta())));
    }

    @Override
    public ToDoubleBiFunction<double[], @Nullable String[]> rowPredictions(int level) {
        List<RowModel> own = Lists.map(involved(level), curve -> new RowModel(curve.scoring()));
        DoubleBinaryOperator rule = level > anchor ? Math::max : Math::min;
        return (numbers, labels) -> own.stream()
                .mapToDouble(curve -> curve.eta(numbers, labels))
                .reduce(rule)
                .orElseThrow();
    }

    @Override
    public String sql(int level, SqlTarget target) {
        return SqlModel.ofExtreme(
                Lists.map(involved(level), FittedModel::scoring), level > anchor, terms().law(), target);
    }

    /** Returns the centile of each row's response; NaN where a value is missing. */
    public double[] centiles(Frame frame) {
        double[][] predicted = predict(frame);
        double[] responses = responses(frame);
        double[] scores = normalScores();
        return Vectors.of(
                responses.length,
                row -> centile(scores, Vectors.of(predicted.length, k -> predicted[k][row]), responses[row]));
    }

    /** Returns each row's response, as the formula transforms it; NaN where it is missing. */
    public double[] responses(Frame frame) {
        return HeldOut.responses(terms(), frame);
    }

    /** Returns the centile of one response, given its row's predictions. */
    public double centile(double[] predicted, double response) {
        return centile(normalScores(), predicted, response);
    }

    private double[] normalScores() {
        return Vectors.map(levels(), Normal::quantile);
    }

    /**
     * The normal score is linear in the response between two curves. Beyond an outer curve it follows the line from
     * that to the middle one, since the next one may be near enough to give any slope.
     */
    private double centile(double[] scores, double[] predicted, double response) {
        if (Double.isNaN(response + Vectors.sum(predicted))) {
            return Double.NaN;
        }
        int last = predicted.length - 1;
        int below = Vectors.which(predicted.length, k -> predicted[k] < response - resolution).length;
        int reached = Vectors.which(predicted.length, k -> predicted[k] <= response + resolution).length;
        if (reached > below) {
            return reached == below + 1 ? levels()[below] : Normal.below((scores[below] + scores[reached - 1]) / 2);
        }
        int lower = below == 0 ? 0 : below > last ? last / 2 : below - 1;
        int upper = below == 0 ? (last + 1) / 2 : Math.min(below, last);
        double width = predicted[upper] - predicted[lower];
        if (width <= resolution) {
            return below == 0 ? 0 : 1;
        }
        return Normal.below(scores[lower] + (scores[upper] - scores[lower]) * (response - predicted[lower]) / width);
    }

    @Override
    public List<Scored> scored(Frame frame, Weighting weighting) {
        return atEachLevel(frame, terms().scored(frame, weighting));
    }

    /** Returns each level's predictions for the rows of a table that one level has scored. */
    List<Scored> atEachLevel(Frame table, Scored one) {
        Frame rows = table.select(one.rows());
        double[][] predicted = predict(rows);
        double[] y = one.responses();
        return Lists.of(curves.size(), k -> {
            FittedModel curve = curves.get(k);
            double[] means = Vectors.of(y.length, i -> isOn(y[i], predicted[k][i]) ? y[i] : predicted[k][i]);
            return new Scored(
                    curve.law(),
                    one.rows(),
                    y,
                    one.weights(),
                    means,
                    Vectors.of(y.length, i -> curve.law().deviance(y[i], means[i])),
                    one.logLosses(),
                    one.observations(),
                    one.unscored(),
                    Exposure.ranked(curve, rows, means),
                    0,
                    new double[2]);
        });
    }

    /** Says whether a value lies on a curve. */
    boolean isOn(double value, double curve) {
        return Math.abs(value - curve) <= resolution;
    }

    @Override
    public Fields save() {
        return new Fields()
                .put("kind", "centiles")
                .put(FitRecord.KEY, FitRecord.save(provenance))
                .put("levels", levels())
                .put("anchor", levels()[anchor])
                .put("resolution", resolution)
                .put("curves", Lists.map(curves, FittedModel::save));
    }

    /** Reads what {@link #save} wrote. */
    public static CentileCurves read(Tree tree) {
        double[] levels = tree.get("levels").numbers();
        QuantileLevels law = QuantileLevels.of(levels);
        List<Tree> entries = tree.get("curves").list();
        if (!Arrays.equals(levels, law.centileLevels()) || entries.size() != levels.length) {
            throw tree.get("levels").wrong("a rising list with one level for each curve");
        }
        int anchor = Arrays.binarySearch(levels, tree.get("anchor").number());
        if (anchor < 0) {
            throw tree.get("anchor").wrong("one of the levels");
        }
        List<FittedModel> curves =
                Lists.of(levels.length, k -> ModelFields.read(entries.get(k), CheckLoss.quantile(levels[k])));
        if (curves.stream().map(curve -> curve.predictor().columns()).distinct().count() > 1) {
            throw tree.get("curves").wrong("a list of models in the same columns");
        }
        double resolution =
                Checks.nonNegative("resolution", tree.get("resolution").number());
        return new CentileCurves(law, curves, anchor, resolution, FitRecord.read(tree));
    }
}
