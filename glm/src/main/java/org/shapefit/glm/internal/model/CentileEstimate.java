package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.covariance.ClusteredSmoothing;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.design.Completion;
import org.shapefit.glm.internal.design.Design;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.design.Structure;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.fit.JointQuantiles;
import org.shapefit.glm.internal.response.CheckLoss;
import org.shapefit.glm.internal.response.QuantileLevels;
import org.shapefit.glm.internal.system.Penalty;
import org.shapefit.glm.internal.system.Problem;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.glm.internal.terms.TermContext;

/**
 * Several centiles as they were fitted. Fits of single levels choose the terms and their smoothing, which all the
 * levels then share.
 *
 * @param middle the fit of the level nearest the median, which chose any bins and interactions, and the bases
 * @param lambdas each penalty's λ
 */
record CentileEstimate(Selection selection, Estimate middle, double[] lambdas, CentileCurves curves) {
    /** Each step factors a dense matrix of this order for each level. */
    private static final int MOST_COEFFICIENTS = 600;

    /** A level further into a tail than this sees too few rows to choose its own smoothing. */
    private static final double TAIL = 0.1;

    /** Fits a model whose family has several levels, and adds any warnings to the list. */
    static CentileEstimate of(ModelSpec given, LocalRows rows, List<String> warnings) {
        Checks.require(
                given.law() instanceof QuantileLevels,
                "centiles need a family with several levels, such as quantile(0.1, 0.5, 0.9), but this is "
                        + given.law().name());
        Checks.require(
                !given.dependence().asked().robust(),
                "robust errors cannot go with " + given.law().name() + ", whose curves have no standard errors");
        double[] levels = given.law().centileLevels();
        int centre = Vectors.whichMin(Vectors.map(levels, level -> Math.abs(level - 0.5)));
        // This refuses what no loss goes with, in the family's own name.
        given.outcome().of(rows);
        Checks.comparableWeights(
                "a fit of centiles", given.outcome().read(rows.frame()).weights());
        ModelSpec single = at(given, levels[centre]).withDenseUpTo(Integer.MAX_VALUE);
        checkSize(single, rows, levels.length);
        Selection selection = Selection.of(single, rows, warnings);
        ModelSpec spec = selection.spec();
        Estimate middle = Estimation.settled(spec, rows, warnings, Problem.Guess.NONE);

        // The median may be straight while the spread is not, so each penalty is as light as either tail wants it too.
        double[] lambdas = middle.smoothness().lambdas().clone();
        double[] strengths = middle.smoothness().strengths().clone();
        int[] automatic = middle.problem().penalties(Penalty::isAutomatic);
        for (double level : new double[] {levels[0], levels[levels.length - 1]}) {
            if (automatic.length > 0 && moderate(level) != moderate(levels[centre])) {
                ModelSpec tail =
                        Estimation.replaced(at(spec, level), middle.predictor().terms());
                Estimate own = Estimation.estimate(tail, rows, new ArrayList<>());
                Estimate.Smoothness wanted = (spec.dependence().isClustered()
                                ? ClusteredSmoothing.of(own, spec.robustness())
                                : own)
                        .smoothness();
                for (int a : automatic) {
                    lambdas[a] = Math.min(lambdas[a], wanted.lambdas()[a]);
                    strengths[a] = Math.min(strengths[a], wanted.strengths()[a]);
                }
            }
        }

        double perLoss = 1 / ((CheckLoss) middle.law()).multiple();
        JointQuantiles joint = JointQuantiles.of(middle, rows.frame(), levels, Vectors.scaled(perLoss, strengths));
        Separation separation = Separation.of(middle);
        List<FittedModel> curves = Lists.of(
                levels.length,
                k -> FittedModel.forPrediction(
                        spec,
                        middle.at(joint.betas()[k], ((CheckLoss) middle.law()).atLevel(levels[k])),
                        separation,
                        Double.NaN));
        int anchor = anchor(middle.predictor(), centre, levels.length, warnings);
        return new CentileEstimate(
                selection,
                middle,
                lambdas,
                new CentileCurves((QuantileLevels) given.law(), curves, anchor, joint.resolution(), null));
    }

    private static double moderate(double level) {
        return Math.max(TAIL, Math.min(1 - TAIL, level));
    }

    /** Returns the model of one level, or of the nearest that is not far into a tail. */
    private static ModelSpec at(ModelSpec spec, double level) {
        return spec.withResponse(CheckLoss.quantile(moderate(level)), spec.weighting());
    }

    /** Counts the coefficients before anything is fitted, and so without those of any bins that are yet to be cut. */
    private static void checkSize(ModelSpec single, LocalRows rows, int levels) {
        ModelSpec complete = Completion.of(single, rows, new ArrayList<>());
        ModelSpec known = Estimation.replaced(
                        complete, Lists.filter(complete.formula().terms(), term -> !BinSearch.isOpen(term)))
                .withOptions(single.extrapolation(), List.of())
                .withDenseUpTo(Structure.DENSE_UP_TO);
        if (known.formula().inOrder().isEmpty()) {
            return;
        }
        Predictor predictor = Design.of(known, rows, new ArrayList<>()).predictor();
        TermContext.checkSize(
                "each centile",
                predictor.size(),
                MOST_COEFFICIENTS,
                "smooth an unsmoothed term, merge a factor's levels, or fit one quantile at a time");
        JointQuantiles.checkHeap(predictor, rows.frame().size(), levels);
    }

    /** Returns the level from which the curves can be put in order without losing a curvature. */
    private static int anchor(Predictor predictor, int centre, int levels, List<String> warnings) {
        Set<Integer> curvatures = predictor.terms().stream()
                .flatMap(term -> Stream.concat(Stream.ofNullable(term.curveShape()), term.shapes().values().stream()))
                .map(Shape::curvature)
                .collect(Collectors.toSet());
        boolean convex = curvatures.contains(1);
        boolean concave = curvatures.contains(-1);
        if (convex && concave) {
            warnings.add("The model is convex in one place and concave in another. Away from the fitted rows, a centile"
                    + " that would cross its neighbour follows it, and there keeps its directions but may lose a"
                    + " curvature.");
        }
        return convex == concave ? centre : convex ? 0 : levels - 1;
    }
}
