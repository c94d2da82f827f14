package org.shapefit.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.inference.internal.simulation.Simulated;
import org.shapefit.inference.internal.simulation.Simulation;
import org.shapefit.inference.internal.testing.BinomialStudy;
import org.shapefit.inference.internal.testing.NormalStudy;
import org.shapefit.inference.internal.testing.PlannedStudy;

/**
 * The power of the ordered test in a one-way study, or the group sizes that reach a power. The ordered test is type A
 * of {@link ConstrainedTest#ofTerm} for {@code increasing(dose, smooth=false)} or its decreasing twin, and the
 * unordered one is its test of {@code factor(dose)}. Results depend on the seed, and not on the threads. Immutable.
 *
 * <pre>{@code
 * Power study = Power.ofMeans(new double[] {10, 11, 12, 12}, 2.5);
 * double power = study.at(20, 20, 20, 20).power();
 * List<Integer> sizes = study.sizesFor(0.9).sizes();
 * }</pre>
 */
public final class Power {
    /** The samples are drawn in this many independent batches, whose spread gives the Monte Carlo error. */
    private static final int BATCHES = 20;

    /** These give an error near 0.001. */
    private static final int USUAL_SAMPLES = 100_000;

    private static final int FEWEST_SAMPLES = 1000;
    private static final int MOST_GROUPS = 50;
    private static final int LARGEST_GROUP = 10_000_000;

    /** A noncentrality of about this gives the usual powers, so a search for a size starts there. */
    private static final double USUAL_NONCENTRALITY = 10;

    /** A fit whose sum of squares is this small beside that of the means is flat but for rounding. */
    private static final double FLAT = 1e-20;

    /**
     * The chance that a test rejects, in groups of some sizes.
     *
     * @param monteCarloError the power's; 0 where it has a formula
     * @param warnings sentences on anything that limits trust in it
     */
    public record Estimate(List<Integer> sizes, double power, double monteCarloError, List<String> warnings) {
        /** Copies the lists. */
        public Estimate {
            sizes = List.copyOf(sizes);
            warnings = List.copyOf(warnings);
        }
    }

    /** The study as it was given, and its mirror image, in which a falling order is a rising one. */
    private record Truth(PlannedStudy given, PlannedStudy mirrored) {}

    private final Truth truth;
    private final @Nullable Shape shape;
    private final boolean ordered;
    private final double alpha;
    private final int samples;
    private final long seed;

    private Power(Truth truth, @Nullable Shape shape, boolean ordered, double alpha, int samples, long seed) {
        this.truth = truth;
        this.shape = shape;
        this.ordered = ordered;
        this.alpha = alpha;
        this.samples = samples;
        this.seed = seed;
    }

    private static Power of(PlannedStudy given, PlannedStudy mirrored) {
        return new Power(new Truth(given, mirrored), null, true, 0.05, USUAL_SAMPLES, Simulation.DEFAULT.seed());
    }

    /**
     * Plans for normal responses with these true means, in the order of the doses, at the 5% level.
     *
     * @throws IllegalArgumentException unless there are 2 to 50 finite means and the standard deviation is positive
     */
    public static Power ofMeans(double[] means, double standardDeviation) {
        checkGroups("means", means);
        Checks.positive("the standard deviation", standardDeviation);
        double[] scaled = Vectors.map(means, mean -> (mean - means[0]) / standardDeviation);
        Checks.require(
                Double.isFinite(Vectors.dot(scaled, scaled) * LARGEST_GROUP),
                "the standard deviation is too small beside the means");
        return of(new NormalStudy(scaled), new NormalStudy(Vectors.scaled(-1, scaled)));
    }

    /**
     * Plans for yes-or-no responses with these true risks, in the order of the doses, at the 5% level.
     *
     * @throws IllegalArgumentException unless there are 2 to 50 risks, each from 0 to 1
     */
    public static Power ofRisks(double... risks) {
        checkGroups("risks", risks);
        for (int g = 0; g < risks.length; g++) {
            Checks.require(
                    risks[g] >= 0 && risks[g] <= 1,
                    "the risk of group " + (g + 1) + " is " + Spelling.exact(risks[g])
                            + ", but must lie from 0 to 1; write 5% as 0.05");
        }
        return of(new BinomialStudy(risks.clone()), new BinomialStudy(Vectors.map(risks, risk -> 1 - risk)));
    }

    private static void checkGroups(String name, double[] values) {
        Checks.require(
                values.length >= 2 && values.length <= MOST_GROUPS,
                "give the " + name + " of 2 to " + MOST_GROUPS + " groups, not of " + values.length);
        Checks.finite(name, values);
    }

    /**
     * Sets the order under test. Without this it is the one that the means or risks follow.
     *
     * @throws IllegalArgumentException unless it is increasing or decreasing
     */
    public Power withShape(Shape order) {
        Checks.require(
                order.curvature() == 0, "power is found for an increasing or a decreasing order, not for " + order);
        return new Power(truth, order, ordered, alpha, samples, seed);
    }

    /** Sets the level of the test, strictly between 0 and 1. */
    public Power withAlpha(double level) {
        return new Power(truth, shape, ordered, Checks.fraction("alpha", level), samples, seed);
    }

    /** Sets the number of simulated studies, from 1000 to 10⁸; the default is 100,000. */
    public Power withSamples(int count) {
        return new Power(
                truth,
                shape,
                ordered,
                alpha,
                Checks.simulations("the number of samples", count, FEWEST_SAMPLES, Simulation.MOST_DRAWS),
                seed);
    }

    /** Sets the seed. */
    public Power withSeed(long other) {
        return new Power(truth, shape, ordered, alpha, samples, other);
    }

    /** Returns the same plan for the test that ignores the order: F for means, and the likelihood ratio for risks. */
    public Power unordered() {
        return new Power(truth, shape, false, alpha, samples, seed);
    }

    /**
     * Returns the order under test.
     *
     * @throws IllegalArgumentException if none was set, and the means both rise and fall
     */
    public Shape shape() {
        if (shape != null) {
            return shape;
        }
        Checks.require(
                rises(truth.given) || rises(truth.mirrored),
                "the groups' values both rise and fall, so give the shape to test: increasing or decreasing");
        return rises(truth.given) ? Shape.INCREASING : Shape.DECREASING;
    }

    private static boolean rises(PlannedStudy study) {
        double[] means = study.means();
        return IntStream.range(1, means.length).allMatch(g -> means[g] >= means[g - 1]);
    }

    private PlannedStudy study() {
        return ordered && shape() == Shape.DECREASING ? truth.mirrored : truth.given;
    }

    /**
     * Returns the power for a size of each group, or for one size that they all have.
     *
     * @throws IllegalArgumentException unless each is from 1 to 10⁷, and for means some group has two observations
     */
    public Estimate at(int... sizes) {
        double[] each = perGroup("sizes", Arrays.stream(sizes).asDoubleStream().toArray());
        Checks.require(Vectors.largest(each) <= LARGEST_GROUP, "a group's size is limited to " + LARGEST_GROUP);
        PlannedStudy study = study();
        Checks.require(
                Vectors.sum(each) >= study.fewest(),
                "with one observation in each group, nothing is left to estimate the variance from");
        int batch = (samples + BATCHES - 1) / BATCHES;
        Simulation simulation = Simulation.DEFAULT.withSeed(seed);
        Simulated power = !ordered && study instanceof NormalStudy
                ? new Simulated(study.unordered(each, alpha, batch, new SplittableRandom(seed)), 0)
                : Simulated.meanOf(simulation
                        .run(
                                BATCHES,
                                random -> ordered
                                        ? study.ordered(each, alpha, batch, random)
                                        : study.unordered(each, alpha, batch, random))
                        .stream()
                        .mapToDouble(Double::doubleValue)
                        .toArray());
        List<String> warnings = new ArrayList<>(ordered ? study.warnings(each) : List.of());
        if (ordered && !rises(study)) {
            warnings.add("The groups' values are not " + shape() + ", so the ordered test may have little power.");
        }
        return new Estimate(Lists.of(each.length, g -> (int) each[g]), power.value(), power.error(), warnings);
    }

    private double[] perGroup(String name, double[] values) {
        int groups = truth.given.means().length;
        Checks.require(
                values.length == 1 || values.length == groups,
                "there are " + groups + " groups but " + values.length + " " + name
                        + "; give one for each group, or one for all");
        return Vectors.of(
                groups,
                g -> Checks.positive("among the " + name + ", that of group " + (g + 1), values[g % values.length]));
    }

    /**
     * Returns sizes that reach a power, such that one fewer in the smallest group would not. The power for risks is
     * jagged, since counts are whole, so a slightly larger study can have slightly less.
     *
     * @param allocation the groups' relative sizes, such as 2, 1, 1, 1; none for equal groups
     * @throws IllegalArgumentException unless the power lies between the level and 1, and groups of up to 10⁷ reach it
     */
    public Estimate sizesFor(double power, double... allocation) {
        Checks.require(
                Checks.fraction("the wanted power", power) > alpha,
                "the wanted power is " + Spelling.exact(power) + ", but must be above the test's level, "
                        + Spelling.exact(alpha));
        double[] given = perGroup("shares", allocation.length == 0 ? new double[] {1} : allocation);
        double smallest = given[Vectors.whichMin(given)];
        double[] ratios = Vectors.map(given, share -> share / smallest);
        Checks.require(
                2 * Vectors.largest(ratios) <= LARGEST_GROUP,
                "the shares are so unequal that a group would exceed " + LARGEST_GROUP);
        int most = (int) (LARGEST_GROUP / Vectors.largest(ratios));
        // The search keeps a size of the smallest group that fails, and one that suffices.
        int failing = IntStream.of(sizes(1, ratios)).sum() < study().fewest() ? 1 : 0;
        int enough = (int) Math.max(failing + 1, Math.min(most, USUAL_NONCENTRALITY / noncentrality(ratios)));
        Estimate found = at(sizes(enough, ratios));
        while (found.power < power) {
            Checks.require(
                    enough < most,
                    "even groups of up to " + LARGEST_GROUP + " give a power of only "
                            + Spelling.rounded(found.power, 3) + "; the differences are too small");
            failing = enough;
            enough = Math.min(most, 2 * enough);
            found = at(sizes(enough, ratios));
        }
        while (enough - failing > 1) {
            int middle = failing + (enough - failing) / 2;
            Estimate trial = at(sizes(middle, ratios));
            if (trial.power < power) {
                failing = middle;
            } else {
                enough = middle;
                found = trial;
            }
        }
        return found;
    }

    /** Returns about the test's noncentrality when the smallest group has one observation, or refuses if it is 0. */
    private double noncentrality(double[] ratios) {
        double[] means = study().means();
        Checks.require(
                !rises(truth.given) || !rises(truth.mirrored),
                "the groups are all alike, so at any size the test rejects only as often as its level");
        double seen = PlannedStudy.between(ordered ? PlannedStudy.rising(means, ratios) : means, ratios);
        if (seen < FLAT * PlannedStudy.between(means, ratios)) {
            throw new IllegalArgumentException("the nearest " + shape()
                    + " order to the groups' values is flat, so no size reaches the power; test the other direction");
        }
        return seen / study().variance();
    }

    private static int[] sizes(int smallest, double[] ratios) {
        return Arrays.stream(ratios)
                .mapToInt(ratio -> (int) Math.round(smallest * ratio))
                .toArray();
    }
}
