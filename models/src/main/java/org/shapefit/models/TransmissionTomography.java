package org.shapefit.models;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.SparseMatrix;
import org.shapefit.core.internal.access.SparseRows;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Compressed;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/**
 * Finds the attenuation in each pixel of a slice, from the photons that get through it along some rays (Lange et al.,
 * Example 6). A ray's count is Poisson, with mean blank × exp(−Σ length × attenuation). Immutable.
 *
 * <pre>{@code
 * double[] picture = TransmissionTomography.of(lengths, counts, blank).withSmoothing(100, width).fit().attenuation();
 * }</pre>
 */
public final class TransmissionTomography {
    private final Attenuation model;
    private final double[] lower;
    private final double[] upper;

    private TransmissionTomography(Attenuation model, double[] lower, double[] upper) {
        this.model = model;
        this.lower = lower;
        this.upper = upper;
    }

    /**
     * Returns the model without a prior, in which no attenuation is negative.
     *
     * @param lengths a row for each ray, with the length of its path through each pixel
     * @param counts the photons detected on each ray
     * @param blank each ray's mean count with nothing in the way. A ray with 0 for both, as from a dead detector, is
     *     left out
     * @throws IllegalArgumentException if the sizes disagree, a value is negative, or a ray has a count but no blank
     */
    public static TransmissionTomography of(SparseMatrix lengths, double[] counts, double[] blank) {
        double[] seen = Checks.nonNegative("counts", counts.clone(), lengths.rows());
        double[] sent = Checks.nonNegative("blank", blank.clone(), lengths.rows());
        SparseRow[] rows = SparseRows.of(lengths).clone();
        for (int i = 0; i < rows.length; i++) {
            if (Arrays.stream(rows[i].value()).anyMatch(length -> length < 0)) {
                throw new IllegalArgumentException("ray " + i + " has a negative length");
            }
            if (sent[i] == 0 && seen[i] > 0) {
                throw new IllegalArgumentException(
                        "counts[" + i + "] is " + Spelling.exact(seen[i]) + ", but blank[" + i + "] is 0");
            }
            rows[i] = sent[i] == 0 ? SparseRow.of(new double[0]) : rows[i];
        }
        int pixels = lengths.columns();
        return new TransmissionTomography(
                new Attenuation(
                        Compressed.of(rows, pixels),
                        seen,
                        sent,
                        Compressed.of(new SparseRow[0], pixels),
                        0,
                        Double.POSITIVE_INFINITY),
                new double[pixels],
                Vectors.filled(pixels, Double.POSITIVE_INFINITY));
    }

    /**
     * Subtracts strength/2 × the squared difference of each two neighbours from the log-likelihood, for pixels that are
     * numbered along the rows of a picture this wide. Without a prior the maximum fits the noise.
     *
     * @throws IllegalArgumentException unless the width divides the number of pixels
     */
    public TransmissionTomography withSmoothing(double strength, int width) {
        int pixels = lower.length;
        Checks.require(
                width >= 1 && pixels % width == 0, "the width " + width + " does not divide the " + pixels + " pixels");
        return withSmoothing(
                strength,
                Stream.concat(
                                IntStream.range(0, pixels)
                                        .filter(j -> j % width > 0)
                                        .mapToObj(j -> new int[] {j - 1, j}),
                                IntStream.range(width, pixels).mapToObj(j -> new int[] {j - width, j}))
                        .toArray(int[][]::new));
    }

    /** Does the same for any layout, given each pair of neighbours once. */
    public TransmissionTomography withSmoothing(double strength, int[][] neighbours) {
        SparseRow[] rows = new SparseRow[Checks.nonNegative("strength", strength) > 0 ? neighbours.length : 0];
        for (int k = 0; k < rows.length; k++) {
            int[] pair = neighbours[k];
            if (pair.length != 2
                    || pair[0] == pair[1]
                    || Math.min(pair[0], pair[1]) < 0
                    || Math.max(pair[0], pair[1]) >= lower.length) {
                throw new IllegalArgumentException(
                        "neighbours[" + k + "] must be two different pixels from 0 to " + (lower.length - 1));
            }
            rows[k] = SparseRow.unit(pair[0]).plus(-1, SparseRow.unit(pair[1]), 0);
        }
        return new TransmissionTomography(
                new Attenuation(
                        model.rays(),
                        model.counts(),
                        model.blank(),
                        Compressed.of(rows, lower.length),
                        strength,
                        model.edge()),
                lower,
                upper);
    }

    /**
     * Makes the prior Huber's, which grows only linearly once two neighbours differ by more than this, and so keeps
     * edges sharp.
     */
    public TransmissionTomography withEdges(double difference) {
        return new TransmissionTomography(
                new Attenuation(
                        model.rays(),
                        model.counts(),
                        model.blank(),
                        model.differences(),
                        model.strength(),
                        Checks.positive("difference", difference)),
                lower,
                upper);
    }

    /**
     * Bounds each pixel. An upper bound may be infinite, and equal bounds fix a pixel, such as one known to be air.
     *
     * @throws IllegalArgumentException if a lower bound is negative, or above its upper one
     */
    public TransmissionTomography withBounds(double[] least, double[] most) {
        double[] from = Checks.nonNegative("least", least.clone(), lower.length);
        Checks.length("most", most, lower.length);
        int[] crossed = IntStream.range(0, from.length)
                .filter(j -> !(from[j] <= most[j]))
                .toArray();
        Checks.require(
                crossed.length == 0, "the upper bound is NaN or below the lower at pixels " + Spelling.list(crossed));
        return new TransmissionTomography(model, from, most.clone());
    }

    /**
     * Returns the picture that maximises the likelihood less the prior. Each of some hundreds of steps is linear in the
     * entries of the system.
     *
     * @throws IllegalArgumentException if no photon came through some pixels, and neither a prior nor a bound keeps
     *     their attenuation finite
     * @throws org.shapefit.core.SolverException if the optimum cannot be reached
     */
    public Reconstruction fit() {
        int pixels = lower.length;
        Compressed rays = model.rays();
        double[] crossed = rays.combine(model.blank());
        double[] passed = rays.combine(model.counts());
        Links neighbours = new Links(pixels);
        Compressed differences = model.differences();
        IntStream.range(0, differences.rows())
                .forEach(k -> neighbours.addBoth(
                        differences.index()[2 * k], differences.index()[2 * k + 1]));
        int[] opaque = Arrays.stream(neighbours.beyond(
                        IntStream.range(0, pixels).filter(j -> passed[j] > 0 || Double.isFinite(upper[j]))))
                .filter(j -> crossed[j] > 0)
                .toArray();
        Checks.require(
                opaque.length == 0,
                "no photon came through pixels " + Spelling.list(opaque)
                        + ", so their attenuation has no finite estimate; use withSmoothing or withBounds");
        List<String> warnings = new ArrayList<>();
        int[] unseen =
                neighbours.beyond(IntStream.range(0, pixels).filter(j -> crossed[j] > 0 || lower[j] == upper[j]));
        if (unseen.length > 0) {
            warnings.add("No ray crosses pixels " + Spelling.list(unseen) + ", so their values say nothing.");
        }
        long used =
                IntStream.range(0, rays.rows()).filter(i -> rays.length(i) > 0).count();
        if (differences.rows() == 0
                && used
                        < IntStream.range(0, pixels)
                                .filter(j -> crossed[j] > 0 && lower[j] < upper[j])
                                .count()) {
            warnings.add("There are fewer rays than pixels and no prior, so other pictures may fit as well.");
        }
        // The start is the even picture that absorbs as much in all.
        double absorbed = IntStream.range(0, rays.rows())
                .filter(i -> rays.length(i) > 0)
                .mapToDouble(i -> Math.log(model.blank()[i]
                        / (model.counts()[i] > 0 ? model.counts()[i] : Math.min(0.5, model.blank()[i]))))
                .sum();
        double even = used == 0 ? 0 : absorbed / Vectors.sum(rays.times(Vectors.filled(pixels, 1)));
        double[] start = Vectors.of(pixels, j -> Math.max(lower[j], Math.min(upper[j], even)));
        Arrays.stream(unseen).forEach(j -> start[j] = lower[j]);
        double[] picture = model.minimise(start, lower, upper);
        return new Reconstruction(picture, model.means(picture), model.deviance(picture), warnings);
    }
}
