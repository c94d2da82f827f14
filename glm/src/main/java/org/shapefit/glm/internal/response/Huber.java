package org.shapefit.glm.internal.response;

import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import org.shapefit.core.internal.probability.Normal;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Tree;

/** Huber's loss: r² up to a constant times the residuals' scale, and linear beyond. */
public final class Huber extends Loss {
    /** A scale within this many roundings of zero is zero: below it the squared part of the loss holds no digits. */
    private static final double LEAST_SCALE = 1e5;

    private final double constant;
    private final boolean collapsed;

    /** Takes a positive constant. */
    public Huber(double constant) {
        this(constant, 1, false);
    }

    private Huber(double constant, double scale, boolean collapsed) {
        super("huber(" + Spelling.exact(constant) + ")", scale);
        this.constant = constant;
        this.collapsed = collapsed;
    }

    @Override
    public Law restored(Tree model) {
        return new Huber(constant, model.get(SCALE).number(), false);
    }

    @Override
    public double unit(double spread) {
        return Math.min(spread, scale);
    }

    @Override
    double value(double residual) {
        double threshold = constant * scale;
        return Math.abs(residual) <= threshold ? residual * residual : threshold * (2 * Math.abs(residual) - threshold);
    }

    @Override
    double score(double residual) {
        return Math.max(-constant * scale, Math.min(constant * scale, residual));
    }

    @Override
    double curvature(double residual) {
        return Math.abs(residual) <= constant * scale ? 1 : 0;
    }

    @Override
    double majoriser(double residual) {
        return Math.min(1, constant * scale / Math.abs(residual));
    }

    /** Solves Huber's proposal 2: the winsorised residuals have the variance that they would have at the normal. */
    @Override
    public void fit(Fitting fitting) {
        fitting.converge(Gaussian.IDENTITY);
        double k = constant;
        double inside = 1 - 2 * Normal.below(-k);
        double atNormal = inside + k * k * (1 - inside) - 2 * k * Normal.density(k);
        double least = LEAST_SCALE * fitting.rounding();
        double start = Math.max(least, typicalResidual(fitting));
        double[] wanted = new double[1];
        DoubleConsumer fitAt = trial -> {
            fitting.converge(new Huber(k, trial, trial <= least));
            wanted[0] = atNormal * fitting.residualShare();
        };
        fitAt.accept(start);
        DoubleUnaryOperator excess =
                trial -> fitting.mean((y, eta) -> Math.min(k * k, Math.pow((y - eta) / trial, 2))) - wanted[0];
        OwnParameter.solve(start, least, Double.MAX_VALUE, fitAt, excess);
    }

    @Override
    public List<String> warnings(Responses responses) {
        return collapsed && responses.moments().least() < responses.moments().greatest()
                ? List.of(
                        "So many rows are fitted exactly that Huber's scale is zero, and the fit is that of least absolute deviations.")
                : List.of();
    }
}
