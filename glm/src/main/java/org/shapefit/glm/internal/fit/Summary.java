package org.shapefit.glm.internal.fit;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.family.Law;
import org.shapefit.glm.internal.family.Likelihood;
import org.shapefit.glm.internal.family.Working;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.glm.internal.terms.SparseDesign;

/** All that the fitter learns from a pass over some rows. The summaries of separate rows add. */
public final class Summary implements Serializable {
    private static final long serialVersionUID = 1L;

    private static final int MOST_STRAYS = 8;

    /** X'WX, in the upper triangle. */
    final double[][] gram;

    /** X'W times the working residuals. */
    final double[] score;

    /** The rows whose mean is furthest out of range. */
    final List<Stray> strays = new ArrayList<>();

    double deviance;
    double pearson;
    /** The sum of the working weights. */
    double weight;

    /**
     * A row whose η has left its range.
     *
     * @param side 1 if it is below the range, −1 if above
     * @param barred whether its deviance is infinite even at the edge
     */
    record Stray(SparseRow row, double offset, int side, boolean barred, double distance) implements Serializable {}

    Summary(int size) {
        gram = new double[size][size];
        score = new double[size];
    }

    Summary add(Summary other) {
        for (int i = 0; i < score.length; i++) {
            Vectors.addScaled(gram[i], 1, other.gram[i], i, score.length);
        }
        Vectors.addScaled(score, 1, other.score);
        deviance += other.deviance;
        pearson += other.pearson;
        weight += other.weight;
        other.strays.forEach(this::note);
        return this;
    }

    private void note(Stray stray) {
        if (strays.stream().noneMatch(known -> known.distance == stray.distance)) {
            strays.add(stray);
            strays.sort(Comparator.comparingDouble(Stray::distance).reversed());
            strays.subList(Math.min(MOST_STRAYS, strays.size()), strays.size()).clear();
        }
    }

    /** A pass that yields a summary. */
    interface Source extends Pass<Summary> {
        Predictor predictor();

        @Override
        default Summary empty() {
            return new Summary(predictor().size());
        }

        @Override
        default Summary merge(Summary first, Summary second) {
            return first.add(second);
        }
    }

    /**
     * The summary at given coefficients.
     *
     * @param slack how far rounding may take η out of range
     * @param typical as for {@link Likelihood#evaluate}
     */
    record At(
            Predictor predictor,
            Response response,
            Likelihood family,
            double[] beta,
            double slack,
            double typical,
            boolean expected)
            implements Source {
        @Override
        public Summary add(Summary summary, Frame block) {
            SparseDesign design = predictor.design(block);
            double[] y = response.values(block);
            double[] offset = predictor.offset(block);
            double[] eta = design.addProduct(beta, offset.clone());
            if (Double.isFinite(family.least()) || Double.isFinite(family.greatest())) {
                confine(summary, design, y, offset, eta);
            }
            Working working = new Working(block.size());
            family.evaluate(y, response.prior(block), eta, typical, expected, working);
            design.accumulate(working.weights(), working.scores(), summary.gram, summary.score);
            summary.deviance += working.deviance();
            summary.pearson += working.pearson();
            summary.weight += Vectors.sum(working.weights());
            return summary;
        }

        private void confine(Summary summary, SparseDesign design, double[] y, double[] offset, double[] eta) {
            for (int i = 0; i < eta.length; i++) {
                int side = eta[i] - family.least() < family.greatest() - eta[i] ? 1 : -1;
                double edge = side > 0 ? family.least() : family.greatest();
                double distance = side * (edge - eta[i]);
                if (distance > -slack) {
                    boolean barred = !family.law().isDiscrete()
                            ? family.law() != Law.GAUSSIAN
                            : !Double.isFinite(family.deviance(y[i], edge));
                    if ((distance > slack || barred)
                            && (summary.strays.size() < MOST_STRAYS
                                    || distance > summary.strays.get(MOST_STRAYS - 1).distance)) {
                        summary.note(new Stray(design.row(i), offset[i], side, barred, distance));
                    }
                    eta[i] = edge;
                }
            }
        }
    }

    /**
     * The summary of a least-squares fit to the link of each response, which needs no coefficients to start from. Its
     * weights are the prior weights times a constant, so its X'WX also measures steps and shows aliasing.
     */
    record Start(Predictor predictor, Response response, double[] beta, double mean, double information)
            implements Source {
        @Override
        public Summary add(Summary summary, Frame block) {
            SparseDesign design = predictor.design(block);
            Likelihood family = response.family();
            double[] eta = design.addProduct(beta, predictor.offset(block));
            double[] y = response.values(block);
            double[] prior = response.prior(block);
            double[] weights = Vectors.scaled(information, prior);
            double[] scores = new double[y.length];
            for (int i = 0; i < y.length; i++) {
                double near = family.startingMean(y[i], prior[i], mean);
                double target = family.link().apply(near);
                double residual =
                        target - eta[i] + (family.law() == Law.BINOMIAL ? (y[i] - near) / family.slope(target) : 0);
                scores[i] = weights[i] * residual;
                summary.pearson += scores[i] * residual;
            }
            design.accumulate(weights, scores, summary.gram, summary.score);
            summary.weight += Vectors.sum(weights);
            return summary;
        }
    }
}
