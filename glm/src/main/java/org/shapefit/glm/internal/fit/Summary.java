package org.shapefit.glm.internal.fit;

import java.io.Serializable;
import org.shapefit.core.internal.Vectors;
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

    /** X'WX, in the upper triangle. */
    final double[][] gram;

    /** X'W times the working residuals. */
    final double[] score;

    double deviance;
    double pearson;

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
        return this;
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

    /** The summary at given coefficients. */
    record At(Predictor predictor, Response response, Likelihood family, double[] beta) implements Source {
        @Override
        public Summary add(Summary summary, Frame block) {
            SparseDesign design = predictor.design(block);
            Working working = new Working(block.size());
            family.evaluate(
                    response.values(block),
                    response.prior(block),
                    design.addProduct(beta, predictor.offset(block)),
                    working);
            design.accumulate(working.weights(), working.scores(), summary.gram, summary.score);
            summary.deviance += working.deviance();
            summary.pearson += working.pearson();
            return summary;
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
            return summary;
        }
    }
}
