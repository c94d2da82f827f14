package org.shapefit.benchmarks;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Link;
import org.shapefit.glm.Table;
import org.shapefit.inference.Band;
import org.shapefit.inference.Bands;
import org.shapefit.inference.ConstrainedTest;
import org.shapefit.inference.TestReport;

/** The size of the tests, and the coverage of the bands, for each family and term beyond the plain GLM. */
final class NewModelStudy {
    static final int SAMPLES = 1000;

    private static final ConstrainedTest TEST = ConstrainedTest.create().withProjections(1000);
    private static final int ROWS = 240;
    private static final int GROUP = 12;

    private static final int MATCHED = 3;

    private NewModelStudy() {}

    /** Draws the responses of a sample, given each row's linear predictor. */
    @FunctionalInterface
    private interface Draw {
        double[] of(double[] eta, SplittableRandom random);
    }

    /** A curve's linear predictor, from x, the level g and the number z. */
    @FunctionalInterface
    private interface Truth {
        double of(double x, double g, double z);
    }

    /**
     * A model, whose term in x is tested where it has no effect, and given bands where it has this one.
     *
     * @param mean what the model predicts at some η
     */
    record Case(String name, Glm glm, Draw draw, Truth truth, DoubleUnaryOperator mean) {
        private Table sample(double height, SplittableRandom random) {
            double[] x = random.doubles(ROWS).toArray();
            double[] z = random.doubles(ROWS, 0.5, 2).toArray();
            if (name.contains("between")) {
                Arrays.setAll(x, i -> x[i - i % GROUP]);
            } else if (name.contains("time")) {
                Arrays.setAll(x, i -> (double) i / ROWS);
            }
            double[] y = draw.of(Vectors.of(ROWS, i -> height * truth.of(x[i], i % 2, z[i])), random);
            return Table.builder()
                    .add("x", x)
                    .add("z", z)
                    .add("g", Vectors.of(ROWS, i -> i % 2))
                    .add("t", Vectors.of(ROWS, i -> i))
                    .add("id", Vectors.of(ROWS, i -> Math.floorDiv(i, GROUP)))
                    .add("set", Vectors.of(ROWS, i -> Math.floorDiv(i, MATCHED)))
                    .add("y", y)
                    .build();
        }

        /**
         * Returns the percentages of type A (or the test of no effect), type B, and pointwise and simultaneous
         * coverage.
         */
        double[] rates(int samples) {
            double[] sizes = CalibrationStudy.rates(samples, random -> {
                GlmFit fit = glm.fit(sample(0, random));
                TestReport report =
                        TEST.withSeed(random.nextLong()).ofTerm(fit, name.contains("variance") ? "id" : "x");
                return new boolean[] {
                    HardNullStudy.rejects(report.typeA().or(report::equality)), HardNullStudy.rejects(report.typeB())
                };
            });
            double[] coverages = CalibrationStudy.rates(samples, random -> {
                Table table = sample(1, random);
                Bands bands = Bands.of(glm.fit(table).model().population());
                double[] x = table.numbers("x");
                double[] z = table.numbers("z");
                double[] etas = Vectors.of(ROWS, i -> truth.of(x[i], i % 2, z[i]));
                // These two families predict a ratio to the average row.
                double centre = name.matches("(Cox|Conditional).*") ? Vectors.sum(etas) / ROWS : 0;
                double[] means = Vectors.map(etas, eta -> mean.applyAsDouble(eta - centre));
                Band pointwise = bands.pointwise(table, 0.95);
                int row = random.nextInt(ROWS);
                return new boolean[] {
                    pointwise.lower()[row] <= means[row]
                            && means[row] <= pointwise.upper()[row],
                    CurveSamples.covered(bands.simultaneous(table, 0.95), means) == 1
                };
            });
            return Vectors.concat(sizes, coverages);
        }
    }

    private static double sigmoid(double x) {
        return Math.tanh(4 * (x - 0.5));
    }

    private static Draw each(ToDoubleBiFunction<Double, SplittableRandom> response) {
        return (eta, random) -> Arrays.stream(eta)
                .map(own -> response.applyAsDouble(own, random))
                .toArray();
    }

    private static Draw grouped(Draw within) {
        return (eta, random) -> {
            double[] effects = Samplers.normal(random, ROWS / GROUP);
            return within.of(Vectors.of(ROWS, i -> eta[i] + 0.7 * effects[i / GROUP]), random);
        };
    }

    private static Draw serial(int length) {
        return (eta, random) -> {
            double[] errors = Samplers.normal(random, ROWS);
            for (int i = 0; i < ROWS; i++) {
                errors[i] = i % length == 0 ? errors[i] : 0.6 * errors[i - 1] + 0.8 * errors[i];
            }
            return Vectors.step(eta, 0.5, errors);
        };
    }

    /** About a third of the times are censored, and those are made negative. */
    private static Draw censored(ToDoubleFunction<SplittableRandom> error) {
        return each((eta, random) -> {
            double time = Math.exp(eta + 0.7 * error.applyAsDouble(random));
            double limit = 2.5 * random.nextExponential();
            return time < limit ? time : -limit;
        });
    }

    /** Each set has one case, drawn in proportion to the odds. */
    private static double[] matched(double[] eta, SplittableRandom random) {
        double[] times = Vectors.map(eta, own -> random.nextExponential() / Math.exp(own));
        return Vectors.of(
                ROWS,
                i -> times[i]
                                == Arrays.stream(times, i - i % MATCHED, i - i % MATCHED + MATCHED)
                                        .min()
                                        .orElseThrow()
                        ? 1
                        : 0);
    }

    private static Glm glm(String formula, String family) {
        return Glm.of(formula).withFamily(Family.parse(family));
    }

    static List<Case> cases() {
        Draw normal = each((eta, random) -> eta + 0.5 * random.nextGaussian());
        Draw binary = each((eta, random) -> random.nextDouble() < Link.LOGIT.mean(eta) ? 1 : 0);
        Draw counts = each((eta, random) -> Samplers.poisson(random, Math.exp(eta)));
        Draw levels = each((eta, random) ->
                Math.max(1, Math.min(4, Math.ceil(eta + Link.LOGIT.apply(random.nextDouble()) + 2))));
        Draw costs = each((eta, random) -> {
            double claims = Samplers.poisson(random, Math.exp(eta / 2));
            return claims == 0 ? 0 : Samplers.gamma(random, claims, claims * Math.exp(eta / 2));
        });
        Draw weibull = censored(random -> Math.log(random.nextExponential()));
        Draw hazards = (eta, random) -> weibull.of(Vectors.scaled(-0.7, eta), random);
        Truth rising = (x, g, z) -> sigmoid(x);
        DoubleUnaryOperator same = eta -> eta;
        DoubleUnaryOperator level =
                eta -> 1 + Link.LOGIT.mean(eta + 1) + Link.LOGIT.mean(eta) + Link.LOGIT.mean(eta - 1);
        String curve = "y ~ increasing(x)";
        String times = "Surv(abs(y), y > 0) ~ increasing(x)";
        String groups = " + (1 | id)";
        List<Case> cases = new ArrayList<>(List.of(
                new Case("Ordinal, four levels", glm(curve, "ordinal"), levels, rising, level),
                new Case("Weibull, a third censored", glm(times, "weibull"), weibull, rising, Math::exp),
                new Case(
                        "Lognormal, a third censored",
                        glm(times, "lognormal"),
                        censored(SplittableRandom::nextGaussian),
                        rising,
                        Math::exp),
                new Case("Cox, a third censored", glm(times, "cox"), hazards, rising, Math::exp),
                new Case("Cox, 20 strata", glm(times + " + strata(id)", "cox"), hazards, rising, Math::exp),
                new Case("Cox, 20 clusters", glm(times, "cox").withClusteredErrors("id"), hazards, rising, Math::exp),
                new Case(
                        "Cox, a frailty for 20 groups",
                        glm(times + groups, "cox"),
                        grouped(hazards),
                        rising,
                        Math::exp),
                new Case(
                        "Conditional, 80 cases with two controls each",
                        glm(curve + " + strata(set)", "conditional"),
                        NewModelStudy::matched,
                        rising,
                        Math::exp),
                new Case(
                        "Conditional, 20 sets of any make-up",
                        glm(curve + " + strata(id)", "conditional"),
                        grouped(binary),
                        rising,
                        Math::exp),
                new Case("Tweedie, a third zeros", glm(curve, "tweedie(1.5)"), costs, rising, Math::exp)));
        cases.addAll(specialTerms(normal, same));
        cases.addAll(List.of(
                new Case("20 groups, x within them", Glm.of(curve + groups), grouped(normal), rising, same),
                new Case("20 groups, x between them", Glm.of(curve + groups), grouped(normal), rising, same),
                new Case(
                        "20 groups, binary",
                        glm(curve + groups, "binomial"),
                        grouped(binary),
                        rising,
                        Link.LOGIT::mean),
                new Case(
                        "20 groups, Poisson, x between them",
                        glm(curve + groups, "poisson"),
                        grouped(counts),
                        rising,
                        Math::exp),
                new Case("20 groups, ordinal", glm(curve + groups, "ordinal"), grouped(levels), rising, level),
                new Case("20 groups, Weibull", glm(times + groups, "weibull"), grouped(weibull), rising, Math::exp),
                new Case("A zero variance", Glm.of(curve + groups), normal, rising, same),
                new Case("A zero variance, binary", glm(curve + groups, "binomial"), binary, rising, Link.LOGIT::mean),
                new Case(
                        "AR(1) with ρ = 0.6, x is time",
                        Glm.of(curve).withSerialErrors("t"),
                        serial(ROWS),
                        rising,
                        same),
                new Case(
                        "AR(1) in 20 series", Glm.of(curve).withSerialErrors("t", "id"), serial(GROUP), rising, same)));
        return cases;
    }

    private static List<Case> specialTerms(Draw normal, DoubleUnaryOperator same) {
        return List.of(
                new Case(
                        "A curve for each of two levels",
                        Glm.of("y ~ increasing(x, by=factor(g))"),
                        normal,
                        (x, g, z) -> g == 0 ? sigmoid(x) : x * x,
                        same),
                new Case(
                        "A varying coefficient",
                        Glm.of("y ~ increasing(x, by=z)"),
                        normal,
                        (x, g, z) -> z * sigmoid(x),
                        same),
                new Case(
                        "Cyclic",
                        Glm.of("y ~ cyclic(x, period=1)"),
                        normal,
                        (x, g, z) -> Math.sin(2 * Math.PI * x),
                        same),
                new Case(
                        "Rising on a stretch",
                        Glm.of("y ~ increasing(x, on=[0, 0.5])"),
                        normal,
                        (x, g, z) -> Math.sin(Math.PI * x),
                        same),
                new Case(
                        "A surface, convex in x",
                        Glm.of("y ~ surface(x, z, shapes=['convex', 'none'], k=5)"),
                        normal,
                        (x, g, z) -> 2 * z * x * x,
                        same));
    }

    /** Runs the cases whose name holds some text. */
    static void print(int samples, String text, PrintStream out) {
        out.println("| Model | Type A | Type B | Pointwise | Simultaneous |\n" + "| --- ".repeat(5) + "|");
        for (Case own : cases().stream().filter(one -> one.name.contains(text)).toList()) {
            double[] rates = own.rates(samples);
            out.printf(
                    Locale.ROOT,
                    "| %s | %.1f | %s | %.1f | %.1f |%n",
                    own.name,
                    rates[0],
                    rates[1] == 0 ? "" : String.format(Locale.ROOT, "%.1f", rates[1]),
                    rates[2],
                    rates[3]);
        }
    }
}
