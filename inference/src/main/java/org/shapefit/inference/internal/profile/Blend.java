package org.shapefit.inference.internal.profile;

import java.util.List;
import java.util.Optional;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Normal;
import org.shapefit.glm.Link;
import org.shapefit.glm.internal.spi.FitView;

/**
 * A constant plus a weighted sum of a model's means, such as e + (1 − e)·m(0). On the scale of the link it is a smooth
 * function of β, and a linear one if it is a single mean or the link is the identity.
 *
 * @param etas the linear predictor of each mean
 */
public record Blend(Link link, double constant, double[] weights, List<FitView.Linear> etas) {
    /** Returns one mean. */
    static Blend of(Link link, FitView.Linear eta) {
        return new Blend(link, 0, new double[] {1}, List.of(eta));
    }

    private boolean isOneMean() {
        return constant == 0 && weights.length == 1 && weights[0] == 1;
    }

    boolean isLinear() {
        return isOneMean() || etas.isEmpty() || link == Link.IDENTITY;
    }

    /** Returns each of its means. */
    double[] means(double[] beta) {
        return Vectors.of(weights.length, j -> link.mean(etas.get(j).at(beta)));
    }

    /** Returns its value, given those means. */
    double sum(double[] means) {
        return constant + Vectors.dot(weights, means);
    }

    /** Returns its value on the scale of the link, which is not finite if no mean could have that value. */
    double linked(double[] beta) {
        return isOneMean() ? etas.get(0).at(beta) : link.apply(sum(means(beta)));
    }

    /** Returns its tangent on the scale of the mean, at the point where its means have some values. */
    FitView.Linear tangent(double[] means) {
        SparseRow row = SparseRow.ZERO;
        double height = sum(means);
        for (int j = 0; j < means.length; j++) {
            double eta = link.apply(means[j]);
            // A mean that has reached the edge of its range no longer moves.
            if (Double.isFinite(eta)) {
                double factor = weights[j] * slope(eta);
                row = row.plus(factor, etas.get(j).row(), 0);
                height += factor * (etas.get(j).constant() - eta);
            }
        }
        return new FitView.Linear(row, height);
    }

    /** Returns its tangent there on the scale of the link, if its value has one. */
    Optional<FitView.Linear> linkedTangent(double[] means) {
        if (isOneMean()) {
            return Optional.of(etas.get(0));
        }
        double eta = link.apply(sum(means));
        if (!Double.isFinite(eta)) {
            return Optional.empty();
        }
        FitView.Linear own = tangent(means);
        double slope = slope(eta);
        return Optional.of(
                means.length == 0
                        ? new FitView.Linear(SparseRow.ZERO, eta)
                        : new FitView.Linear(own.row().times(1 / slope), eta + (own.constant() - sum(means)) / slope));
    }

    /** Returns dμ/dη. */
    private double slope(double eta) {
        return switch (link) {
            case IDENTITY -> 1;
            case LOG -> Math.exp(eta);
            case LOGIT -> link.mean(eta) * link.mean(-eta);
            case PROBIT -> Math.exp(-eta * eta / 2 - Normal.LOG_ROOT_TWO_PI);
            case CLOGLOG -> Math.exp(eta - Math.exp(eta));
            case INVERSE -> -1 / (eta * eta);
            case INVERSE_SQUARE -> -0.5 * Math.pow(eta, -1.5);
            case SQRT -> 2 * eta;
        };
    }
}
