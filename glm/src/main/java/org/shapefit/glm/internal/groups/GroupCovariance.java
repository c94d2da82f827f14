package org.shapefit.glm.internal.groups;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Eigen;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * The covariance of one group's coefficients in a random term, as RTT'R'. The fixed R turns the effects into
 * uncorrelated ones of which a mean group has unit information, so no parameter depends on a slope's units or origin.
 * The parameters are the entries of the lower triangular T, which may be singular (Bates and others, 2015).
 *
 * @param first the term's first column; each group's coefficients stand together
 * @param whitening R
 * @param unwhitening its inverse
 * @param lower T
 * @param heldColumns how many of T's first columns are not estimated; a held corner is not one of them
 */
public record GroupCovariance(
        int term,
        int first,
        int groups,
        double[][] whitening,
        double[][] unwhitening,
        double[][] lower,
        int heldColumns) {
    /** Where an inverse is needed, this squared is added to TT'. It adds 10⁻⁸ of a degree of freedom to a group. */
    private static final double FLOOR = 1e-4;

    /** A smaller entry of T is zero but for the accuracy of its search. */
    private static final double NONE = 3e-4;

    /** Returns the number of effects in a group. */
    public int size() {
        return lower.length;
    }

    /** Returns the column after its last. */
    public int end() {
        return first + groups * size();
    }

    GroupCovariance with(double[][] other, int held) {
        return new GroupCovariance(term, first, groups, whitening, unwhitening, other, held);
    }

    /** Returns RT. */
    double[][] factor() {
        return Matrices.times(whitening, lower);
    }

    /** Returns RT with the signs of its columns such that T's diagonal is not negative. */
    double[][] positiveFactor() {
        double[] signs = Vectors.map(Matrices.diagonal(lower), entry -> entry < 0 ? -1 : 1);
        return Matrices.times(whitening, Matrices.of(size(), row -> Vectors.product(lower[row], signs)));
    }

    /** Returns T with what is only the search's error set to zero. */
    private double[][] cleaned() {
        return Matrices.of(size(), row -> Vectors.map(lower[row], entry -> Math.abs(entry) < NONE ? 0 : entry));
    }

    /** Returns the covariance. */
    public double[][] matrix() {
        return Matrices.gram(Matrices.transpose(Matrices.times(whitening, cleaned())));
    }

    /** Says whether a variance has reached the top of its range. */
    public boolean isAtLargest() {
        return Vectors.largest(Matrices.diagonal(lower)) > GroupPrior.LARGEST / 2;
    }

    /** Says whether some combination of the effects does not vary. */
    public boolean isSingular() {
        return Arrays.stream(Matrices.diagonal(cleaned())).anyMatch(entry -> entry == 0);
    }

    /**
     * Returns it after a change in the groups' share of a group mean's variance. With TT' + I = SS', that share is
     * S⁻¹TT'S⁻ᵀ, and S stays as it is. The covariance is linear in such a change, even where it is singular.
     *
     * @param least what any smaller eigenvalue of the new share is raised to
     */
    GroupCovariance moved(double[][] change, double least) {
        double[][] total = raised(1);
        double[][] relative =
                Matrices.times(Cholesky.ofUpper(Matrices.transpose(total)).inverseColumns(), lower);
        Eigen share = Eigen.of(Matrices.step(Matrices.gram(Matrices.transpose(relative)), 1, change));
        double[][] columns = Matrices.of(
                size(),
                k -> Vectors.scaled(
                        Math.sqrt(Math.max(least, share.values()[k])), Matrices.times(total, share.vectors()[k])));
        return with(triangular(columns, size()), heldColumns);
    }

    /** Returns the triangular factor of TT' with its floor. */
    double[][] floored() {
        return raised(FLOOR);
    }

    /** Returns the triangular factor of TT' plus the square of a number times I. */
    private double[][] raised(double by) {
        double[][] columns = Arrays.copyOf(Matrices.transpose(lower), 2 * size());
        IntStream.range(0, size()).forEach(k -> columns[size() + k] = Vectors.scaled(by, Vectors.unit(size(), k)));
        return triangular(columns, size());
    }

    /** Returns the lower triangular factor of the sum of some columns' squares, by rotating them. They are changed. */
    private static double[][] triangular(double[][] columns, int size) {
        for (int row = 0; row < size; row++) {
            for (int other = row + 1; other < columns.length; other++) {
                double length = Math.hypot(columns[row][row], columns[other][row]);
                if (columns[other][row] != 0) {
                    double cosine = columns[row][row] / length;
                    double sine = columns[other][row] / length;
                    double[] turned = Vectors.step(Vectors.scaled(cosine, columns[row]), sine, columns[other]);
                    columns[other] = Vectors.step(Vectors.scaled(cosine, columns[other]), -sine, columns[row]);
                    columns[other][row] = 0;
                    columns[row] = turned;
                }
            }
        }
        return Matrices.transpose(Arrays.copyOf(columns, size));
    }

    /** Returns the same covariance in other coordinates, of which the first is a multiple of some combination. */
    GroupCovariance leadingWith(double[] combination) {
        double[] normal = Matrices.combine(combination, whitening, size());
        normal[0] += Math.copySign(Vectors.norm(normal), normal[0]);
        double[][] mirror = Matrices.step(
                Matrices.identity(size()), -2 / Vectors.dot(normal, normal), Matrices.gram(new double[][] {normal}));
        return new GroupCovariance(
                term,
                first,
                groups,
                Matrices.times(whitening, mirror),
                Matrices.times(mirror, unwhitening),
                triangular(Matrices.transpose(Matrices.times(mirror, lower)), size()),
                0);
    }

    /** Returns it without any variance in its first coordinate. */
    GroupCovariance withoutLeading() {
        double[][] columns = new double[size() + 1][size()];
        System.arraycopy(Matrices.transpose(lower), 0, columns, 1, size());
        columns[1][0] = 0;
        return with(triangular(columns, size()), 1);
    }
}
