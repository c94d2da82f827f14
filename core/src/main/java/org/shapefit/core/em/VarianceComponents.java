package org.shapefit.core.em;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.shapefit.core.Constraints;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Normal;

/**
 * The one-way random-effects model y = b + e, with group effects b ~ N(μ, σ_b²) and errors e ~ N(0, σ²), by maximum
 * likelihood. Groups may differ in size. The parameters are (μ, σ_b², σ²), named {@code mean}, {@code between} and
 * {@code within}. Immutable.
 */
public final class VarianceComponents
        implements MonotoneMap,
                Score,
                Surrogate,
                CompleteInformation,
                MissingInformation,
                CaseScores,
                ParameterNames,
                Generative {
    private final double[] sizes;
    private final double[] means;
    /** Each group's sum of squares about its mean. */
    private final double[] within;

    private final double total;

    private VarianceComponents(double[][] groups) {
        sizes = Vectors.of(groups.length, i -> groups[i].length);
        means = Vectors.of(groups.length, i -> Vectors.sum(groups[i]) / sizes[i]);
        within = Vectors.of(
                groups.length,
                i -> Arrays.stream(groups[i])
                        .map(y -> (y - means[i]) * (y - means[i]))
                        .sum());
        total = Vectors.sum(sizes);
    }

    /**
     * Returns the model for the responses of each group.
     *
     * @throws IllegalArgumentException if there are fewer than two groups, one is empty, a value is not finite, or
     *     nothing varies within groups
     */
    public static VarianceComponents of(double[][] groups) {
        Checks.atLeast("the number of groups", groups.length, 2);
        for (int i = 0; i < groups.length; i++) {
            Checks.require(Checks.finite("groups[" + i + "]", groups[i]).length > 0, "groups[" + i + "] is empty");
        }
        VarianceComponents model = new VarianceComponents(groups);
        Checks.require(
                Vectors.sum(model.within) > 0,
                "no group has two different values, so the error variance cannot be estimated");
        return model;
    }

    /** Returns a start inside the domain, from the moments. */
    public double[] start() {
        double[] pooled = pooled();
        return new double[] {pooled[0], pooled[2] / 2, Vectors.sum(within) / (total - sizes.length)};
    }

    /** Returns the maximum, which may have σ_b² exactly 0. */
    public Maximum fit() {
        Maximum inside = Em.of(this).fit(start());
        // With unequal groups, a second maximum can lie on the edge.
        return value(pooled()) > value(inside.lastPoint()) ? Em.of(this).fit(pooled()) : inside;
    }

    @Override
    public VarianceComponents draw(double[] theta, RandomGenerator random) {
        return new VarianceComponents(Matrices.of(sizes.length, i -> {
            double effect = theta[0] + Math.sqrt(theta[1]) * random.nextGaussian();
            return Vectors.of((int) sizes[i], j -> effect + Math.sqrt(theta[2]) * random.nextGaussian());
        }));
    }

    /** Returns the maximum with σ_b² = 0. */
    private double[] pooled() {
        double mean = Vectors.dot(sizes, means) / total;
        return new double[] {mean, 0, sum(i -> within[i] + sizes[i] * (means[i] - mean) * (means[i] - mean)) / total};
    }

    private double sum(IntToDoubleFunction term) {
        return Vectors.sum(Vectors.of(sizes.length, term));
    }

    @Override
    public boolean isInDomain(double[] theta) {
        return Checks.length("theta", theta, 3)[1] >= 0 && theta[2] > 0;
    }

    @Override
    public List<String> parameterNames() {
        return List.of("mean", "between", "within");
    }

    @Override
    public Constraints edges() {
        return Constraints.atLeast(new double[][] {{0, 1, 0}}, new double[1]);
    }

    /** Returns the log-likelihood. */
    @Override
    public double value(double[] theta) {
        return -total * Normal.LOG_ROOT_TWO_PI
                - sum(i -> {
                            double spread = theta[2] + sizes[i] * theta[1];
                            return (sizes[i] - 1) * Math.log(theta[2])
                                    + Math.log(spread)
                                    + within[i] / theta[2]
                                    + sizes[i] * Math.pow(means[i] - theta[0], 2) / spread;
                        })
                        / 2;
    }

    /** Returns each group's score. */
    @Override
    public double[][] caseScores(double[] theta) {
        return Matrices.of(sizes.length, i -> {
            double spread = theta[2] + sizes[i] * theta[1];
            double gap = means[i] - theta[0];
            double between = (sizes[i] * gap * gap / spread - 1) / (2 * spread);
            return new double[] {
                sizes[i] * gap / spread,
                sizes[i] * between,
                between + (within[i] / theta[2] - sizes[i] + 1) / (2 * theta[2])
            };
        });
    }

    @Override
    public double[] score(double[] theta) {
        return Matrices.combine(Vectors.filled(sizes.length, 1), caseScores(theta), 3);
    }

    /** Returns each group's predicted effect b, the E-step's mean. */
    public double[] effects(double[] theta) {
        return Vectors.of(
                sizes.length,
                i -> theta[0] + sizes[i] * theta[1] / (theta[2] + sizes[i] * theta[1]) * (means[i] - theta[0]));
    }

    private double uncertainty(double[] theta, int group) {
        return theta[1] * theta[2] / (theta[2] + sizes[group] * theta[1]);
    }

    /** The M-steps for μ and σ_b² have a factor 1/(groups) that the paper leaves out. */
    @Override
    public double[] update(double[] theta) {
        if (theta[1] == 0) {
            return pooled();
        }
        double[] effects = effects(theta);
        double mean = Vectors.sum(effects) / sizes.length;
        return new double[] {
            mean,
            sum(i -> Math.pow(effects[i] - mean, 2) + uncertainty(theta, i)) / sizes.length,
            sum(i -> within[i] + sizes[i] * (Math.pow(means[i] - effects[i], 2) + uncertainty(theta, i))) / total
        };
    }

    @Override
    public Objective surrogate(double[] anchor) {
        double[] best = update(anchor);
        int groups = sizes.length;
        ToDoubleFunction<double[]> between = theta -> (best[1] + Math.pow(best[0] - theta[0], 2)) / theta[1];
        Objective q = new Objective() {
            @Override
            public double value(double[] theta) {
                return -(groups * (Math.log(theta[1]) + between.applyAsDouble(theta))
                                + total * (Math.log(theta[2]) + best[2] / theta[2]))
                        / 2;
            }

            @Override
            public boolean isInDomain(double[] theta) {
                return theta[1] > 0 && theta[2] > 0;
            }
        };
        return new Derivatives.Differentiable(
                q,
                theta -> new double[] {
                    groups * (best[0] - theta[0]) / theta[1],
                    groups * (between.applyAsDouble(theta) - 1) / (2 * theta[1]),
                    total * (best[2] / theta[2] - 1) / (2 * theta[2])
                },
                null);
    }

    @Override
    public double[][] completeInformation(double[] theta) {
        return new double[][] {
            {sizes.length / theta[1], 0, 0},
            {0, sizes.length / (2 * theta[1] * theta[1]), 0},
            {0, 0, total / (2 * theta[2] * theta[2])}
        };
    }

    /** The complete-data score is linear in u and u², where u is an effect's normal error given the data. */
    @Override
    public double[][] missingInformation(double[] theta) {
        double[] effects = effects(theta);
        return Matrices.gram(Matrices.of(2 * sizes.length, k -> {
            int i = k / 2;
            double between = 1 / (theta[1] * theta[1]);
            double inside = sizes[i] / (theta[2] * theta[2]);
            return k % 2 == 0
                    ? Vectors.scaled(Math.sqrt(uncertainty(theta, i)), new double[] {
                        1 / theta[1], (effects[i] - theta[0]) * between, (effects[i] - means[i]) * inside
                    })
                    : Vectors.scaled(uncertainty(theta, i) / Math.sqrt(2), new double[] {0, between, inside});
        }));
    }
}
