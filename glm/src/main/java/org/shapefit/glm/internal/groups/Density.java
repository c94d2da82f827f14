package org.shapefit.glm.internal.groups;

import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.response.Border;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.response.Responses;
import org.shapefit.glm.internal.response.Working;

/**
 * The law of the responses given their groups' effects, as an integral needs it. It may have one parameter ψ that is no
 * coefficient: the logarithm of the dispersion, or an overdispersion of the law's own.
 */
final class Density {
    /** The step of the differences in ψ, which leaves errors of about 10⁻⁸ in both derivatives. */
    private static final double STEP = 1e-4;

    private final Responses responses;
    private final Law law;
    private final double psi;
    private final double dispersion;

    /** Minus each row's log-likelihood but for a constant, its score for η, and its observed information. */
    record Rows(
            double[] losses,
            double[] scores,
            double[] weights,
            @Nullable Border border) {}

    /** The derivatives in some parameter of each of those, and the second derivative of the first. */
    record Slopes(double[] losses, double[] scores, double[] weights, double[] bends) {}

    Density(Responses responses, Law given, double psi) {
        this.responses = responses;
        this.psi = psi;
        law = given.hasKnownDispersion() && given.ownParameters() > 0
                ? given.withOverdispersion(psi, responses.moments())
                : given;
        dispersion = given.hasKnownDispersion() ? 1 : Math.exp(psi);
    }

    Law law() {
        return law;
    }

    double psi() {
        return psi;
    }

    double dispersion() {
        return dispersion;
    }

    boolean hasPsi() {
        return law.ownParameters() > 0;
    }

    Density withPsi(double other) {
        return new Density(responses, law, other);
    }

    /** Returns it with other values of the law's own coefficients. */
    Density withOwn(double[] own) {
        return new Density(responses, law.at(own), psi);
    }

    /** A row whose η is out of range is impossible. */
    Rows at(Observations observed, double[] eta) {
        Working working = Working.observed(law, observed, eta);
        double[] losses = working.deviances();
        double[] scores = working.scores();
        double[] weights = working.weights();
        double least = law.least();
        double precision = 1 / dispersion;
        for (int i = 0; i < eta.length; i++) {
            boolean possible = eta[i] > least && Double.isFinite(losses[i] + scores[i] + weights[i]);
            losses[i] = possible ? losses[i] * precision / 2 : Double.POSITIVE_INFINITY;
            scores[i] = possible ? scores[i] * precision : 0;
            weights[i] = possible ? weights[i] * precision : 0;
        }
        return new Rows(losses, scores, weights, working.border());
    }

    /** Returns the derivatives in ψ of some rows, given their values here. */
    Slopes inPsi(Observations observed, double[] eta, Rows here) {
        if (!law.hasKnownDispersion()) {
            return new Slopes(
                    Vectors.scaled(-1, here.losses),
                    Vectors.scaled(-1, here.scores),
                    Vectors.scaled(-1, here.weights),
                    here.losses);
        }
        return differences(
                withPsi(psi - STEP).at(observed, eta), here, withPsi(psi + STEP).at(observed, eta), STEP);
    }

    /** Returns derivatives by central differences, given the values one step to each side. */
    static Slopes differences(Rows down, Rows here, Rows up, double step) {
        return new Slopes(
                Vectors.scaled(0.5 / step, Vectors.minus(up.losses, down.losses)),
                Vectors.scaled(0.5 / step, Vectors.minus(up.scores, down.scores)),
                Vectors.scaled(0.5 / step, Vectors.minus(up.weights, down.weights)),
                Vectors.of(
                        here.losses.length, i -> (up.losses[i] - 2 * here.losses[i] + down.losses[i]) / (step * step)));
    }

    /** Returns the constant that all the rows' losses leave out, and its first two derivatives in ψ. */
    double[] constant() {
        double here = -law.logConstant(responses, dispersion);
        if (!hasPsi()) {
            return new double[] {here, 0, 0};
        }
        double[] sides = Vectors.of(2, side -> {
            Density moved = withPsi(psi + (2 * side - 1) * STEP);
            return -moved.law.logConstant(responses, moved.dispersion);
        });
        return new double[] {here, (sides[1] - sides[0]) / (2 * STEP), (sides[0] - 2 * here + sides[1]) / (STEP * STEP)
        };
    }
}
