package org.shapefit.glm.internal.groups;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Compressed;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * The normal law of all the random effects, in multiples of the dispersion. Immutable; two are equal only if they are
 * the same object.
 */
public final class GroupPrior {
    /** That of a model without random effects. */
    public static final GroupPrior NONE = new GroupPrior(List.of(), null, false);

    /** The largest entry of a factor. Its square, beside a group mean's variance, leaves the intercept a few digits. */
    public static final double LARGEST = 1e5;

    /** An effect of which the others leave less than this share of its sum of squares depends on them. */
    private static final double ALIASED = 1e-12;

    /** A diagonal entry of this size leaves a mean group a fifth of its own effect. */
    private static final double LEAST_START = 0.5;

    /** From this many effects on, a search for their variances costs more than the passes over the rows. */
    private static final int MANY_EFFECTS = 1000;

    private final List<GroupCovariance> terms;
    private final @Nullable Corner corner;
    private final boolean open;
    private final List<Entry> entries = new ArrayList<>();

    /** For each term, a factor of its covariance with a floor, and the inverse of that. */
    private final List<double[][]> roots = new ArrayList<>();

    private final List<double[][]> inverseRoots = new ArrayList<>();

    /** A parameter: one entry of the triangular factor of a term, which is counted among the random ones. */
    public record Entry(int term, int row, int column) {}

    /** The first entry of one term's factor, held at a value that is in the units of η and not of the dispersion. */
    private record Corner(int term, double value) {}

    private GroupPrior(List<GroupCovariance> terms, @Nullable Corner corner, boolean open) {
        this.terms = terms;
        this.corner = corner;
        this.open = open;
        for (int t = 0; t < terms.size(); t++) {
            GroupCovariance own = terms.get(t);
            for (int row = 0; row < own.size(); row++) {
                for (int column = own.heldColumns(); column <= row; column++) {
                    if (corner == null || corner.term != t || row > 0) {
                        entries.add(new Entry(t, row, column));
                    }
                }
            }
            double[][] floored = own.floored();
            roots.add(Matrices.times(own.whitening(), floored));
            inverseRoots.add(
                    Matrices.times(Cholesky.ofUpper(Matrices.transpose(floored)).inverseColumns(), own.unwhitening()));
        }
    }

    /** Returns the prior, yet to be estimated, under which a mean group's effects are shrunk by half. */
    public static GroupPrior start(Predictor predictor, Supplier<Compressed> information) {
        List<GroupCovariance> terms = new ArrayList<>();
        predictor.randomEffects().forEach((term, basis) -> {
            int first = predictor.first(term);
            int size = basis.width();
            Compressed gram = information.get();
            double[][] mean = new double[size][size];
            for (int j = 0; j < basis.size(); j++) {
                for (int at = gram.start()[first + j]; at < gram.start()[first + j + 1]; at++) {
                    int effect = gram.index()[at] - first - j + j % size;
                    if (effect >= 0 && effect < size) {
                        mean[j % size][effect] +=
                                gram.value()[at] / basis.groups().size();
                    }
                }
            }
            Cholesky factor = Cholesky.revealing(mean, ALIASED);
            if (!factor.isWhole()) {
                throw new IllegalArgumentException(predictor.terms().get(term).label() + ": the effect "
                        + Spelling.quote(
                                basis.effects().get(factor.skipped()[0]).name())
                        + " is zero, or a combination of the others, in every row; remove it");
            }
            terms.add(new GroupCovariance(
                    term,
                    first,
                    basis.groups().size(),
                    Matrices.transpose(factor.inverseColumns()),
                    factor.upper(),
                    Matrices.identity(size),
                    0));
        });
        return terms.isEmpty() ? NONE : new GroupPrior(List.copyOf(terms), null, true);
    }

    /** Returns each random term's covariance. */
    public List<GroupCovariance> terms() {
        return terms;
    }

    /** Returns the position among those of one of the model's terms. */
    public int position(int term) {
        return Lists.map(terms, GroupCovariance::term).indexOf(term);
    }

    /** Returns the number of random coefficients. */
    public int effects() {
        return terms.stream().mapToInt(own -> own.end() - own.first()).sum();
    }

    /** Says whether a fit by a working model's restricted likelihood is to estimate it. */
    public boolean isOpen() {
        return open;
    }

    /** Returns it as one that such a fit is to estimate, or to keep. */
    public GroupPrior opened(boolean estimated) {
        return terms.isEmpty() || estimated == open ? this : new GroupPrior(terms, corner, estimated);
    }

    /** Returns the entries that are estimated. */
    public List<Entry> entries() {
        return entries;
    }

    /** Returns their values. */
    public double[] parameters() {
        return entries.stream()
                .mapToDouble(entry -> terms.get(entry.term).lower()[entry.row][entry.column])
                .toArray();
    }

    /** Returns the prior at other values of them, with any held standard deviation right for a dispersion. */
    public GroupPrior at(double[] parameters, double dispersion) {
        List<double[][]> lowers = Lists.map(terms, own -> Matrices.copy(own.lower()));
        for (int k = 0; k < entries.size(); k++) {
            Entry entry = entries.get(k);
            lowers.get(entry.term)[entry.row][entry.column] = parameters[k];
        }
        if (corner != null) {
            double[][] lower = lowers.get(corner.term);
            lower[0][0] = Math.copySign(corner.value / Math.sqrt(dispersion), lower[0][0]);
        }
        return new GroupPrior(
                Lists.of(
                        terms.size(),
                        t -> terms.get(t).with(lowers.get(t), terms.get(t).heldColumns())),
                corner,
                open);
    }

    /**
     * Returns the first prior with each lone effect's variance as a one-way analysis of variance gives it.
     *
     * @param scores each column's sum of the weighted residuals from the null model
     * @param weights each column's sum of the weights
     * @param squares the weighted sum of the squares of those residuals
     */
    public GroupPrior byMoments(double[] scores, double[] weights, double squares, long rows) {
        double[] parameters = parameters();
        for (int k = 0; k < parameters.length; k++) {
            GroupCovariance own = terms.get(entries.get(k).term);
            double between = 0;
            for (int j = own.first(); j < own.end(); j++) {
                between += weights[j] > 0 ? scores[j] / weights[j] * scores[j] : 0;
            }
            double ratio = between / own.groups() / ((squares - between) / (double) (rows - own.groups()));
            if (own.size() == 1 && ratio > 1 && ratio < LARGEST) {
                parameters[k] = Math.max(LEAST_START, Math.sqrt(ratio - 1));
            }
        }
        return at(parameters, 1);
    }

    /** Says whether the effects are so many that each trial of a prior is dear. */
    public boolean isLarge() {
        return effects() >= MANY_EFFECTS;
    }

    /** Returns it as the start of a search, which would stay for some steps at a variance of zero. */
    public GroupPrior awayFromZero() {
        double[] parameters = parameters();
        for (int k = 0; k < parameters.length; k++) {
            if (entries.get(k).row == entries.get(k).column) {
                parameters[k] = Math.max(LEAST_START, Math.abs(parameters[k]));
            }
        }
        return at(parameters, 1);
    }

    /**
     * Returns the prior after a change in each term's share of a group mean's variance, which is a matrix with
     * eigenvalues from 0 to 1. Any that is then below the least is raised to it.
     */
    public GroupPrior moved(List<double[][]> changes, double least) {
        return terms.isEmpty()
                ? this
                : new GroupPrior(Lists.of(terms.size(), t -> terms.get(t).moved(changes.get(t), least)), null, false);
    }

    /** Returns the prior with the covariances of another model's, which has the same random terms. */
    public GroupPrior like(GroupPrior other) {
        return terms.isEmpty()
                ? this
                : new GroupPrior(
                        Lists.of(terms.size(), t -> {
                            GroupCovariance own = terms.get(t);
                            GroupCovariance given = other.terms.get(t);
                            return new GroupCovariance(
                                    own.term(),
                                    own.first(),
                                    own.groups(),
                                    given.whitening(),
                                    given.unwhitening(),
                                    given.lower(),
                                    given.heldColumns());
                        }),
                        null,
                        false);
    }

    private GroupPrior with(int position, GroupCovariance other, @Nullable Corner held) {
        return new GroupPrior(Lists.of(terms.size(), t -> t == position ? other : terms.get(t)), held, open);
    }

    /** Returns the prior in which a term has no variance at all. */
    public GroupPrior without(int term) {
        GroupCovariance own = terms.get(position(term));
        return with(position(term), own.with(new double[own.size()][own.size()], own.size()), corner);
    }

    /**
     * Returns the prior in which a combination of each group's coefficients in a term has a given standard deviation.
     */
    public GroupPrior holding(int term, double[] combination, double deviation, double dispersion) {
        int position = position(term);
        GroupCovariance turned = terms.get(position).leadingWith(combination);
        if (deviation == 0) {
            return with(position, turned.withoutLeading(), null);
        }
        double length = Vectors.norm(Matrices.combine(combination, turned.whitening(), turned.size()));
        GroupPrior held = with(position, turned, new Corner(position, deviation / length));
        return held.at(held.parameters(), dispersion);
    }

    /** Returns a factor F of one term's covariance that can be inverted, so that its coefficients are Fu. */
    public double[][] root(int position) {
        return roots.get(position);
    }

    /** Returns those u for every group, in the places of their coefficients, and zeros elsewhere. */
    public double[] standardised(double[] beta) {
        return applied(inverseRoots, beta);
    }

    /** Returns the prior's precision times the coefficients. */
    public double[] pull(double[] beta) {
        return applied(Lists.map(inverseRoots, Matrices::transpose), standardised(beta));
    }

    /** Returns the coefficients that some u give, without the floor. */
    public double[] coefficients(double[] standardised) {
        return applied(Lists.map(terms, GroupCovariance::factor), standardised);
    }

    /** Returns the coefficients that standard normal draws give, whichever signs the search left in the factors. */
    public double[] drawn(double[] draws) {
        return applied(Lists.map(terms, GroupCovariance::positiveFactor), draws);
    }

    /** Returns what the prior adds to the deviance. */
    public double penalty(double[] beta) {
        return terms.isEmpty() ? 0 : Math.pow(Vectors.norm(standardised(beta)), 2);
    }

    private double[] applied(List<double[][]> matrices, double[] values) {
        double[] result = new double[values.length];
        for (int t = 0; t < terms.size(); t++) {
            double[][] matrix = matrices.get(t);
            for (int at = terms.get(t).first(); at < terms.get(t).end(); at += matrix.length) {
                for (int a = 0; a < matrix.length; a++) {
                    for (int b = 0; b < matrix.length; b++) {
                        result[at + a] += matrix[a][b] * values[at + b];
                    }
                }
            }
        }
        return result;
    }

    /** Returns, for each u in turn, the change in all of some number of coefficients. */
    Compressed directions(int size) {
        Compressed.Builder directions = new Compressed.Builder(size, effects());
        for (int t = 0; t < terms.size(); t++) {
            GroupCovariance own = terms.get(t);
            for (int j = 0; j < own.end() - own.first(); j++) {
                for (int a = 0; a < own.size(); a++) {
                    directions.add(own.first() + j - j % own.size() + a, roots.get(t)[a][j % own.size()]);
                }
                directions.endRow();
            }
        }
        return directions.build();
    }
}
