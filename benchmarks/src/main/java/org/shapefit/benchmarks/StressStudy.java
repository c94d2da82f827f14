package org.shapefit.benchmarks;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Link;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.isotonic.Isotonic;

/**
 * Fits an unsmoothed term, a line and a spline to each of many {@link AwkwardData} sets. No fit may fail, the
 * unsmoothed one must equal the pooled means, and the other two must have their shape and do no worse than the best
 * line.
 */
final class StressStudy {
    static final int DATA_SETS = 20_000;

    /** Relative to a mean's own size for positive responses, and otherwise to the largest; also for deviances. */
    private static final double TOLERANCE = 1e-6;

    /** The rounding of the textbook deviances and of η, relative to their terms. */
    private static final double ROUNDING = 1e-13;

    private static final List<String> OPTIONS =
            List.of("", "", "", ", k=6", ", k=8, lambda=0", ", lambda=1e-4", ", degree=2");

    private final AwkwardData data;
    private final SplittableRandom random;
    private final List<String> faults = new ArrayList<>();

    private StressStudy(int number) {
        data = AwkwardData.numbered(number);
        random = new SplittableRandom(-1L - number);
    }

    /** Returns what went wrong with the data sets in a range. */
    static List<String> faults(int first, int count) {
        return Parallel.map(
                        count,
                        k -> Stream.concat(
                                        new StressStudy(first + k).run(first + k).stream(),
                                        NewModelStress.faults(first + k).stream())
                                .toList())
                .stream()
                .flatMap(List::stream)
                .toList();
    }

    static void print(int first, int count, PrintStream out) {
        List<String> faults = faults(first, count);
        faults.forEach(out::println);
        out.println(Spelling.count(faults.size(), "fault") + " in " + count + " data sets, "
                + OracleFamily.withLinks().size() + " families and links");
        Checks.require(faults.isEmpty(), "the stress study failed");
    }

    private List<String> run(int number) {
        Shape monotone = random.nextInt(4) == 0 ? Shape.DECREASING : Shape.INCREASING;
        List<Shape> shapes = List.of(Shape.values());
        Shape shape = random.nextBoolean() ? monotone : shapes.get(random.nextInt(shapes.size()));
        String spline = shape + "(x" + OPTIONS.get(random.nextInt(OPTIONS.size())) + ")";
        check(data.model(monotone + "(x, smooth=false)"), fit -> isPooled(fit, monotone));
        check(
                data.model(spline),
                fit -> Stream.of(hasShape(fit, shape), beatsLine(fit, shape.direction()))
                        .flatMap(Optional::stream)
                        .findFirst());
        check(
                data.model("x").subjectTo(monotone.direction() > 0 ? "x >= 0" : "x <= 0"),
                fit -> isLimitedByRounding(fit) ? Optional.empty() : beatsLine(fit, monotone.direction()));
        return faults.stream()
                .map(fault -> number + ", " + data.family() + ", "
                        + data.family().link() + ", " + data.x().length + " rows, " + fault)
                .toList();
    }

    private void check(Glm model, Function<GlmFit, Optional<String>> oracle) {
        String formula = Access.get().formula(model).toString();
        try {
            GlmFit fit = model.fit(data.table());
            if (data.oracle().isPositive() && Access.get().view(fit).best().isSeparated()) {
                faults.add(formula + ": a false warning of separation");
            }
            oracle.apply(fit).ifPresent(fault -> faults.add(formula + ": " + fault));
        } catch (RuntimeException failure) {
            faults.add(formula + ": " + failure);
        }
    }

    /** A line's intercept and slope cannot give a mean that is a rounding of theirs, and the fit says so. */
    private static boolean isLimitedByRounding(GlmFit fit) {
        return fit.warnings().stream().anyMatch(warning -> warning.contains("as double precision allows"));
    }

    private Optional<String> isPooled(GlmFit fit, Shape shape) {
        double[] fitted = fit.fitted();
        if (data.oracle() == OracleFamily.QUANTILE || data.oracle() == OracleFamily.LAD) {
            double level = data.oracle() == OracleFamily.LAD ? 0.5 : OracleFamily.LEVEL;
            return atMost(
                    fit,
                    data.deviance(
                            Isotonic.of(shape)
                                    .withQuantile(level)
                                    .fit(data.x(), data.y(), data.weights())
                                    .fitted(),
                            0),
                    0,
                    "the exact fit's");
        }
        if (!data.oracle().isExponential()) {
            return beatsLine(fit, shape.direction());
        }
        Link link = data.family().link();
        double[] pooled = Oracles.pooledMeans(
                data, link == Link.INVERSE || link == Link.INVERSE_SQUARE ? -shape.direction() : shape.direction());
        double largest = Vectors.largest(pooled) > 0 ? Vectors.largest(pooled) : 1;
        return IntStream.range(0, pooled.length)
                .filter(i -> !(Math.abs(fitted[i] - pooled[i])
                        <= TOLERANCE * (data.oracle().isPositive() ? pooled[i] : largest)))
                .mapToObj(i -> "row " + i + " has " + fitted[i] + " for the pooled mean " + pooled[i])
                .findFirst();
    }

    private Optional<String> beatsLine(GlmFit fit, int direction) {
        double size = fit.model().family().size().orElse(0);
        if (data.oracle() == OracleFamily.HUBER) {
            size = Double.parseDouble(
                            String.valueOf(Access.get().view(fit.model()).save().get("lossScale")))
                    * 1.345;
        }
        return atMost(fit, Oracles.bestLine(data, direction, size), size, "a line's");
    }

    /** Compares the deviance of a fit's own means, and the deviance that it reports, with a bound. */
    private Optional<String> atMost(GlmFit fit, double bound, double size, String whose) {
        double[] fitted = fit.fitted();
        double deviance = data.deviance(fitted, size);
        if (!Double.isFinite(deviance)) {
            // Some mean has rounded to the edge of its range, so only the reported deviance can be checked.
            return fit.deviance() <= bound * (1 + TOLERANCE)
                    ? Optional.empty()
                    : Optional.of("the deviance " + fit.deviance() + " exceeds " + whose + ", " + bound);
        }
        double largest = Vectors.largest(data.y());
        double[] nudged = Vectors.of(
                fitted.length,
                i -> data.oracle().isPositive() || data.oracle() == OracleFamily.BINOMIAL
                        ? fitted[i] * (1 - ROUNDING)
                        : fitted[i] + ROUNDING * largest);
        double mean = Vectors.dot(data.weights(), data.y()) / Vectors.sum(data.weights());
        double constant = data.deviance(Vectors.filled(fitted.length, mean), size);
        double counts = data.oracle().isExponential()
                        && data.oracle() != OracleFamily.GAUSSIAN
                        && data.oracle() != OracleFamily.INVERSE_GAUSSIAN
                ? TOLERANCE * (largest > 0 ? 1 : Vectors.sum(data.weights()))
                        + ROUNDING
                                * Vectors.sum(data.weights())
                                * (data.oracle() == OracleFamily.GAMMA ? 1 : 1 + largest)
                : TOLERANCE * TOLERANCE * (largest > 0 ? constant : 1);
        double[] moved = Vectors.of(
                fitted.length,
                i -> data.oracle().deviance(data.y()[i], nudged[i], size)
                        - data.oracle().deviance(data.y()[i], fitted[i], size));
        double slack = counts + Vectors.dot(data.weights(), Vectors.of(moved.length, i -> Math.abs(moved[i])));
        if (!(deviance <= bound * (1 + TOLERANCE) + slack)) {
            return Optional.of("the deviance " + deviance + " exceeds " + whose + ", " + bound);
        }
        return Math.abs(fit.deviance() - deviance) <= TOLERANCE * deviance + slack || isLimitedByRounding(fit)
                ? Optional.empty()
                : Optional.of("the deviance " + deviance + " is reported as " + fit.deviance());
    }

    /** Checks the linear predictor at each distinct x and half way between them. */
    private Optional<String> hasShape(GlmFit fit, Shape shape) {
        double[] own = Arrays.stream(data.x()).distinct().sorted().toArray();
        double[] x = DoubleStream.concat(
                        Arrays.stream(own),
                        IntStream.range(1, own.length).mapToDouble(k -> own[k - 1] / 2 + own[k] / 2))
                .distinct()
                .sorted()
                .toArray();
        double[] eta = fit.model().predictLink(Table.of("x", x, "e", new double[x.length]));
        double slack = 1e3
                * ROUNDING
                * (Vectors.largest(eta)
                        + (data.family().link() == Link.IDENTITY && Vectors.largest(data.y()) > 0
                                ? Vectors.largest(data.y())
                                : 1));
        for (int k = 1; k < x.length; k++) {
            double chord = k + 1 < x.length
                    ? eta[k - 1] + (eta[k + 1] - eta[k - 1]) * ((x[k] - x[k - 1]) / (x[k + 1] - x[k - 1]))
                    : eta[k];
            if (!(shape.direction() * (eta[k] - eta[k - 1]) >= -slack
                    && shape.curvature() * (chord - eta[k]) >= -slack)) {
                return Optional.of(
                        "it loses its shape at " + x[k] + ", where η goes from " + eta[k - 1] + " to " + eta[k]);
            }
        }
        return Optional.empty();
    }
}
