package org.shapefit.benchmarks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Link;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.spi.Access;

/**
 * Fits the families and terms beyond the plain GLM to the predictors and weights of {@link AwkwardData}. A fit may be
 * refused only for a cause that it names. Where a closed form exists it must equal that, and otherwise it must do no
 * worse than a model inside it.
 */
final class NewModelStress {
    private static final double TOLERANCE = 1e-6;

    /** What too little data may be refused for. */
    private static final Pattern REFUSALS = Pattern.compile(
            "only one (level|value|group)|every time is censored|times are equal|scale has no estimate|one value modulo|is constant, so there is no surface"
                    + "|a group for every row|pairs? of neighbours|outside the data");

    private static final List<String> TERMS = List.of(
            "increasing(x, by=factor(g))",
            "increasing(x, by=factor(g), smooth=false)",
            "convex(x, by=z)",
            "cyclic(x, period=7)",
            "increasing(x, on=[0.2, 50])",
            "surface(x, z, shapes=['increasing_concave', 'none'], k=4)",
            "increasing(x) + (1 | id)",
            "x + (1 + z || id)",
            "increasing(x, smooth=false) + (1 | id/g)");

    private final AwkwardData data;
    private final SplittableRandom random;
    private final int rows;
    private final List<String> faults = new ArrayList<>();

    private NewModelStress(int number) {
        data = AwkwardData.numbered(number);
        random = new SplittableRandom(-7L * number);
        rows = data.x().length;
    }

    /** Returns what went wrong with one data set. */
    static List<String> faults(int number) {
        NewModelStress stress = new NewModelStress(number);
        stress.run(number);
        return stress.faults.stream()
                .map(fault -> number + ", " + stress.rows + " rows, " + fault)
                .toList();
    }

    private Table table(double[] y) {
        return Table.builder()
                .add("x", data.x())
                .add("y", y)
                .add("w", data.weights())
                .add("e", data.offset())
                .add("g", Vectors.of(rows, i -> i % 2))
                .add("id", Vectors.of(rows, i -> i % 5))
                .add("t", Vectors.of(rows, i -> i + Math.floorDiv(i, 4)))
                .add("z", Vectors.of(rows, i -> Math.sin(i + 1.0)))
                .build();
    }

    private void run(int number) {
        double[] y = data.y();
        double[] sorted = Arrays.stream(y).sorted().toArray();
        double[] times = Arrays.stream(y)
                .map(value -> Math.abs(value) + Vectors.largest(y) / 1e6 + 1e-30)
                .toArray();
        switch (number % 7) {
            case 0 ->
                pooled(
                        Family.tweedie(random.nextDouble(1.01, 1.99)),
                        Arrays.stream(y).map(Math::abs).toArray(),
                        0);
            case 1 -> {
                Family family = Family.ordinal()
                        .withLink(List.of(Link.LOGIT, Link.PROBIT, Link.CLOGLOG).get(random.nextInt(3)));
                pooled(
                        family,
                        Arrays.stream(y)
                                .map(value -> value > sorted[rows / 2] ? 1 : 0)
                                .toArray(),
                        1);
                int classes = random.nextInt(3, 9);
                nested(
                        family,
                        "y",
                        Arrays.stream(y)
                                .map(value -> Math.floorDiv(classes * Vectors.floorIndex(sorted, value), rows))
                                .toArray());
            }
            case 2 -> {
                double censored = random.nextInt(3) * 0.4;
                nested(
                        random.nextBoolean() ? Family.weibull() : Family.lognormal(),
                        "Surv(abs(y), y > 0)",
                        Arrays.stream(times)
                                .map(time -> random.nextDouble() < censored ? -time : time)
                                .toArray());
            }
            case 3 -> fit(Glm.of("y ~ increasing(x)").withSerialErrors("t").withWeights("w"), table(y));
            default -> term(TERMS.get(random.nextInt(TERMS.size())));
        }
    }

    private Optional<GlmFit> fit(Glm glm, Table table) {
        String model = Access.get().formula(glm) + ", " + "from " + data.family() + " "
                + data.family().link();
        try {
            GlmFit fit = glm.fit(table);
            if (!Arrays.stream(fit.fitted()).noneMatch(Double::isNaN) || !Double.isFinite(fit.deviance() + fit.edf())) {
                faults.add(model + ": a fitted value, the deviance or the degrees of freedom is not a number");
            }
            return Optional.of(fit);
        } catch (RuntimeException failure) {
            if (!REFUSALS.matcher(String.valueOf(failure.getMessage())).find()) {
                faults.add(model + ": " + failure);
            }
            return Optional.empty();
        }
    }

    /** A monotone Tweedie, or ordinal model of two levels, is the isotonic regression of its responses. */
    private void pooled(Family family, double[] y, double shift) {
        double[] means = Oracles.pooledMeans(
                new AwkwardData(data.oracle(), family, data.x(), y, data.weights(), new double[rows]), 1);
        fit(Glm.of("y ~ increasing(x, smooth=false)").withFamily(family).withWeights("w"), table(y))
                .ifPresent(fit -> {
                    double error = Vectors.largest(
                            Vectors.minus(Vectors.minus(fit.fitted(), means), Vectors.filled(rows, shift)));
                    if (!(error <= TOLERANCE * (Vectors.largest(y) > 0 ? Vectors.largest(y) : 1))) {
                        faults.add(family + ", " + family.link() + ": the fit is " + error + " from the pooled means");
                    }
                });
    }

    /** A rising line lies between the constant and each kind of rising curve. */
    private void nested(Family family, String response, double[] y) {
        Function<String, Glm> model =
                terms -> Glm.of(response + " ~ " + terms).withFamily(family).withWeights("w");
        Glm line = model.apply("x").subjectTo("x >= 0");
        atMost(line, model.apply("1"), table(y));
        atMost(model.apply("increasing(x)"), line, table(y));
        atMost(model.apply("increasing(x, smooth=false)"), line, table(y));
    }

    private void term(String term) {
        if (data.oracle().isExponential() || !term.contains("|")) {
            atMost(data.model(term), data.model("1"), table(data.y()));
        }
    }

    private void atMost(Glm larger, Glm smaller, Table table) {
        fit(larger, table)
                .ifPresent(fit -> fit(smaller, table).ifPresent(inside -> {
                    // A fitted size or scale makes two deviances those of different laws.
                    boolean comparable = data.oracle() != OracleFamily.HUBER
                            && (data.oracle() != OracleFamily.NEGATIVE_BINOMIAL
                                    || fit.model()
                                            .family()
                                            .size()
                                            .equals(inside.model().family().size()));
                    // A separated fit only nears its limit, so its deviance has the scale of the counts.
                    double slack = TOLERANCE
                            * (Math.abs(inside.deviance())
                                    + (inside.dispersion() == 1
                                                    || Access.get()
                                                            .view(inside)
                                                            .best()
                                                            .isSeparated()
                                            ? Vectors.sum(data.weights())
                                            : TOLERANCE
                                                    * Math.max(1, Math.pow(Vectors.largest(data.y()), 2))
                                                    * Vectors.sum(data.weights())));
                    if (comparable && !(fit.deviance() <= inside.deviance() + slack)) {
                        faults.add(fit.model() + ", " + fit.model().family().link() + ": the deviance " + fit.deviance()
                                + " exceeds that of " + inside.model() + ", " + inside.deviance());
                    }
                }));
    }
}
