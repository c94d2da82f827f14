package org.shapefit.io;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Link;
import org.shapefit.glm.Table;
import org.shapefit.isotonic.ComponentwiseFit;
import org.shapefit.isotonic.ComponentwiseIsotonic;
import org.shapefit.isotonic.Isotonic;
import org.shapefit.isotonic.IsotonicFit;

/** Every kind of fit, as a function from a table with columns x, z, g, y, k, b and w to fitted values and a model. */
enum FitKind {
    MONOTONE(curve(Isotonic.of(Shape.INCREASING))),
    CONVEX(curve(Isotonic.of(Shape.INCREASING_CONVEX))),
    BOUNDED(curve(Isotonic.of(Shape.INCREASING_CONCAVE).withBounds(0, Double.POSITIVE_INFINITY))),
    UNIMODAL(curve(Isotonic.unimodal())),
    CENTRED(curve(Isotonic.of(Shape.INCREASING).withCentring())),
    MONOTONE_QUANTILE(curve(Isotonic.of(Shape.INCREASING).withQuantile(0.5))),
    COMPONENTWISE(table -> {
        double[][] points = Matrices.transpose(new double[][] {table.numbers("x"), table.numbers("z")});
        ComponentwiseFit fit = ComponentwiseIsotonic.of(Shape.INCREASING, Shape.DECREASING)
                .fit(points, table.numbers("y"), table.numbers("w"));
        return new Outcome(fit.fitted(), ModelFile.of(fit.model(), List.of("x", "z")));
    }),
    SPLINE(glm("y ~ increasing(x) + convex(z, k=6) + g", Family.gaussian())),
    UNSMOOTHED_TERM(glm("y ~ increasing(x, smooth=false) + g*z", Family.gaussian())),
    ORDERS(glm("y ~ increasing(x, knots=[], degree=3, lambda=0) + tree(g, root='a')", Family.gaussian())),
    SURFACE(glm("y ~ monotone(x, z, directions=['increasing', 'decreasing'], k=5)", Family.gaussian())),
    LOGISTIC(glm("b ~ increasing(x) + z", Family.binomial())),
    PROBIT(glm(
            "b ~ increasing(x, k=6) + increasing(g, levels=['a', 'b', 'c'])",
            Family.quasiBinomial().withLink(Link.PROBIT))),
    LOG_BINOMIAL(glm("b ~ increasing(x, k=6)", Family.binomial().withLink(Link.LOG))),
    POISSON(glm("k ~ increasing_concave(x) + offset(log(z + 1))", Family.poisson())),
    IDENTITY_POISSON(glm("k ~ increasing(x) + z", Family.poisson().withLink(Link.IDENTITY))),
    NEGATIVE_BINOMIAL(glm("k ~ increasing(x) + factor(g)", Family.negativeBinomial())),
    GAMMA(glm("y ~ increasing(x) + I(z^2)", Family.gamma().withLink(Link.LOG))),
    INVERSE_GAUSSIAN(glm("y ~ increasing(x, k=8)", Family.inverseGaussian().withLink(Link.IDENTITY))),
    QUANTILE(glm("y ~ increasing(x) + z", Family.quantile(0.83))),
    EXPECTILE(glm("y ~ increasing_convex(x) + z", Family.expectile(0.2))),
    HUBER(glm("y ~ increasing(x) + z", Family.huber())),
    BY_LEVEL(glm("y ~ increasing(x, by=g, k=6)", Family.gaussian())),
    VARYING(glm("y ~ increasing(x, by=z, k=6) + poly(z, 2)", Family.gaussian())),
    CYCLIC(glm("y ~ increasing(x, k=6) + cyclic(z, period=[0, 0.5], k=6) + I(g == 'b')", Family.gaussian())),
    SHAPED_SURFACE(glm(
            "y ~ surface(x, scale(z), shapes=['increasing_convex', 'none'], k=4) + relevel(g, ref='c')",
            Family.gaussian())),
    STRETCH(glm("y ~ increasing(x, k=6) + convex(z, on=[0.2, 0.7], k=6)", Family.gaussian())),
    RANDOM(glm("y ~ increasing(x, k=6) + (1 + z || g/b)", Family.gaussian())),
    RANDOM_POISSON(glm("k ~ increasing(x, k=6) + (1 | g:b)", Family.poisson())),
    SERIAL(glm(Glm.of("y ~ increasing(x, k=6)").withSerialErrors("z").withClusters("g"))),
    ORDINAL(glm(
            "I((k > 0) + (k > 3)) ~ increasing(x, k=6) + z", Family.ordinal().withLink(Link.CLOGLOG))),
    WEIBULL(glm("Surv(y, z < 0.8) ~ increasing(x, k=6)", Family.weibull())),
    LOGNORMAL(glm("Surv(y, b) ~ increasing(x, k=6) + g", Family.lognormal())),
    TWEEDIE(glm("k ~ increasing(x, k=6)", Family.tweedie(1.4)));

    final Function<Table, Outcome> fit;

    record Outcome(double[] fitted, ModelFile model) {}

    FitKind(Function<Table, Outcome> fit) {
        this.fit = fit;
    }

    private static Function<Table, Outcome> curve(Isotonic estimator) {
        return table -> {
            IsotonicFit fit = estimator.fit(table.numbers("x"), table.numbers("y"), table.numbers("w"));
            return new Outcome(fit.fitted(), ModelFile.of(fit.model(), "x"));
        };
    }

    private static Function<Table, Outcome> glm(String formula, Family family) {
        return glm(Glm.of(formula).withFamily(family));
    }

    /** Returns the version of the format that first held it. */
    int version() {
        return compareTo(HUBER) <= 0 ? 1 : 2;
    }

    private static Function<Table, Outcome> glm(Glm glm) {
        return table -> {
            GlmFit fit = glm.withWeights("w").fit(table);
            return new Outcome(fit.fitted(), ModelFile.of(fit.model()));
        };
    }

    static Table table(long seed) {
        Random random = new Random(seed);
        int n = 150;
        double[] x = Vectors.of(n, i -> random.nextInt(40) / 39.0);
        double[] z = random.doubles(n).toArray();
        return Table.builder()
                .add("x", x)
                .add("z", z)
                .add(
                        "g",
                        IntStream.range(0, n)
                                .mapToObj(i -> "abc".substring(i % 3, i % 3 + 1))
                                .toArray(String[]::new))
                .add("y", Vectors.of(n, i -> Math.exp(x[i] * x[i] - z[i] / 2 + 0.3 * random.nextGaussian())))
                .add("k", Vectors.of(n, i -> Math.floor(8 * x[i] * random.nextExponential())))
                .add("b", Vectors.of(n, i -> random.nextDouble() < 0.2 + 0.75 * x[i] ? 1 : 0))
                .add("w", Vectors.of(n, i -> 1 + random.nextInt(3)))
                .build();
    }
}
