package org.shapefit.benchmarks;

import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Link;
import org.shapefit.glm.Table;

/** A model with seeded data of any size, for the speed table and the scaling study. */
record Workload(Glm glm, Table table) {
    GlmFit fit() {
        return glm.fit(table);
    }

    private static double sigmoid(double x) {
        return Math.tanh(5 * (x - 0.5));
    }

    private static double[] events(double[] eta, SplittableRandom random) {
        return Vectors.of(eta.length, i -> random.nextDouble() < Link.LOGIT.mean(eta[i]) ? 1 : 0);
    }

    /** One rising curve with normal errors. */
    static Workload curve(int rows, Family family) {
        SplittableRandom random = new SplittableRandom(1);
        double[] x = random.doubles(rows).toArray();
        return new Workload(
                Glm.of("y ~ increasing(x)").withFamily(family),
                Table.of("x", x, "y", Vectors.of(rows, i -> sigmoid(x[i]) + 0.3 * random.nextGaussian())));
    }

    /** A logistic model of increasing terms, which in turn are flat, sigmoid and quadratic. */
    static Workload manyTerms(int rows, int terms) {
        return manyTerms(rows, terms, t -> t % 3);
    }

    /** The same, given each term's kind: 0, 1 or 2 in that order. */
    static Workload manyTerms(int rows, int terms, IntUnaryOperator kind) {
        SplittableRandom random = new SplittableRandom(1);
        double[][] x = Matrices.of(terms, t -> random.doubles(rows).toArray());
        double[] eta = new double[rows];
        for (int t = 0; t < terms; t++) {
            for (int i = 0; i < rows && kind.applyAsInt(t) != 0; i++) {
                eta[i] += (kind.applyAsInt(t) == 1 ? sigmoid(x[t][i]) : 2 * x[t][i] * x[t][i] - 2 / 3.0)
                        * 2
                        / Math.sqrt(terms);
            }
        }
        Table.Builder table = Table.builder().add("y", events(eta, random));
        StringJoiner formula = new StringJoiner(" + ", "y ~ ", "");
        for (int t = 0; t < terms; t++) {
            table.add("x" + (t + 1), x[t]);
            formula.add("increasing(x" + (t + 1) + ")");
        }
        return new Workload(Glm.of(formula.toString()).withFamily(Family.binomial()), table.build());
    }

    /**
     * A logistic model of slopes that are held to be positive, half of which are 0, in predictors whose neighbours are
     * correlated by 0.5.
     */
    static Workload signedSlopes(int rows, int slopes) {
        SplittableRandom random = new SplittableRandom(1);
        double[][] x = Matrices.of(slopes, j -> Samplers.normal(random, rows));
        for (int j = 1; j < slopes; j++) {
            x[j] = Vectors.step(Vectors.scaled(Math.sqrt(0.75), x[j]), 0.5, x[j - 1]);
        }
        double[] eta = Matrices.combine(Vectors.of(slopes, j -> j % 2 / Math.sqrt(slopes)), x, rows);
        Table.Builder table = Table.builder().add("y", events(eta, random));
        List<String> names = Lists.of(slopes, j -> "x" + (j + 1));
        IntStream.range(0, slopes).forEach(j -> table.add(names.get(j), x[j]));
        Glm glm = Glm.of("y ~ " + String.join(" + ", names)).withFamily(Family.binomial());
        for (String name : names) {
            glm = glm.subjectTo(name + " >= 0");
        }
        return new Workload(glm, table.build());
    }

    /** A rising curve and groups of ten rows that are scattered along one series with AR(1) errors. */
    static Workload scattered(int rows) {
        SplittableRandom random = new SplittableRandom(1);
        double[] x = random.doubles(rows).toArray();
        double[] g = Vectors.of(rows, i -> Math.floorDiv(i, 10));
        for (int i = rows - 1; i > 0; i--) {
            int other = random.nextInt(i + 1);
            double own = g[i];
            g[i] = g[other];
            g[other] = own;
        }
        double[] effects = Samplers.normal(random, rows / 10 + 1);
        double[] errors = Samplers.normal(random, rows);
        IntStream.range(1, rows).forEach(i -> errors[i] += 0.6 * errors[i - 1]);
        return new Workload(
                Glm.of("y ~ increasing(x) + (1 | g)").withSerialErrors("t"),
                Table.builder()
                        .add("x", x)
                        .add("g", g)
                        .add("t", Vectors.of(rows, i -> i))
                        .add("y", Vectors.of(rows, i -> sigmoid(x[i]) + effects[(int) g[i]] + errors[i]))
                        .build());
    }

    /** A rising curve beside a factor, each of whose levels occurs. */
    static Workload factor(int rows, int levels) {
        return grouped(rows, levels, "factor(g)");
    }

    /** The same with any term in the groups. */
    static Workload grouped(int rows, int levels, String term) {
        SplittableRandom random = new SplittableRandom(1);
        double[] x = random.doubles(rows).toArray();
        double[] g = Vectors.of(rows, i -> i < levels ? i : random.nextInt(levels));
        double[] effects = Samplers.normal(random, levels);
        return new Workload(
                Glm.of("y ~ increasing(x) + " + term),
                Table.of(
                        "x",
                        x,
                        "g",
                        g,
                        "y",
                        Vectors.of(rows, i -> sigmoid(x[i]) + effects[(int) g[i]] + random.nextGaussian())));
    }

    /** A logistic curve with a random intercept. */
    static Workload groupedBinary(int rows, int levels) {
        SplittableRandom random = new SplittableRandom(1);
        double[] x = random.doubles(rows).toArray();
        double[] g = Vectors.of(rows, i -> i < levels ? i : random.nextInt(levels));
        double[] effects = Samplers.normal(random, levels);
        double[] y = Vectors.of(
                rows, i -> random.nextDouble() < Link.LOGIT.mean(2 * sigmoid(x[i]) - 1 + effects[(int) g[i]]) ? 1 : 0);
        return new Workload(
                Glm.of("y ~ increasing(x) + (1 | g)").withFamily(Family.binomial()), Table.of("x", x, "g", g, "y", y));
    }

    /** A logistic model of some terms in x and w, whose values all differ, and z. */
    static Workload unsmoothed(int rows, String terms) {
        SplittableRandom random = new SplittableRandom(1);
        double[] x = random.doubles(rows).toArray();
        double[] w = random.doubles(rows).toArray();
        double[] z = Samplers.normal(random, rows);
        double[] eta = Vectors.of(rows, i -> 2 * sigmoid(x[i]) + 0.5 * z[i] + (terms.contains("(w") ? w[i] * w[i] : 0));
        return new Workload(
                Glm.of("y ~ " + terms).withFamily(Family.binomial()),
                Table.builder()
                        .add("x", x)
                        .add("w", w)
                        .add("z", z)
                        .add("y", events(eta, random))
                        .build());
    }

    /** A Cox model of three rising curves, with no tied times and a third of them censored. */
    static Workload cohort(int rows) {
        SplittableRandom random = new SplittableRandom(1);
        double[][] x = Matrices.of(3, column -> random.doubles(rows).toArray());
        double[] events = Vectors.of(
                rows,
                i -> random.nextExponential()
                        / Math.exp(sigmoid(x[0][i]) + x[1][i] * x[1][i] + Math.sqrt(x[2][i]) - 1));
        double[] limits = Vectors.of(rows, i -> 2 * random.nextExponential());
        return new Workload(
                Glm.of("Surv(time, event) ~ increasing(a) + increasing(b) + increasing(c)")
                        .withFamily(Family.cox()),
                Table.builder()
                        .add("a", x[0])
                        .add("b", x[1])
                        .add("c", x[2])
                        .add("time", Vectors.of(rows, i -> Math.min(events[i], limits[i])))
                        .add("event", Vectors.of(rows, i -> events[i] < limits[i] ? 1 : 0))
                        .build());
    }
}
