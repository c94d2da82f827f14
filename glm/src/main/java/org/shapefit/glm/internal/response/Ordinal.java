package org.shapefit.glm.internal.response;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Link;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.data.Ranked;
import org.shapefit.glm.internal.data.Tree;
import org.shapefit.glm.internal.spi.Target;

/**
 * Ordered levels, numbered from 1, with P(Y ≤ j) = F(θ_j − η) (McCullagh, 1980). Its own coefficients are the
 * thresholds. In the fitter the first stays at 0 and the intercept takes its place. Its mean is the expected number of
 * the level.
 */
public final class Ordinal extends JointLaw {
    /** A response with more levels is as good as continuous, and each adds to the cost of every prediction. */
    public static final int MOST_LEVELS = 200;

    /** The error left in an η that is found from its mean. */
    private static final double ACCURACY = 1e-12;

    /** The key of {@link #declared} in a model file. */
    private static final String DECLARED = "declaredLevels";

    private final List<String> levels;

    /** Those, with any that the user declared and no row has. */
    private final List<String> declared;

    /** The η at which the thresholds give the responses' own shares. */
    private final double nullEta;

    /** Takes the link. */
    public Ordinal(Link link) {
        this(latent(link), List.of(), List.of(), new double[0], Double.NaN, 0);
    }

    private Ordinal(
            Latent latent,
            List<String> levels,
            List<String> declared,
            double[] thresholds,
            double events,
            double nullEta) {
        super("ordinal", latent.link, latent, thresholds, events);
        this.declared = declared;
        this.levels = levels;
        this.nullEta = nullEta;
    }

    private static Latent latent(Link link) {
        return Arrays.stream(Latent.values())
                .filter(latent -> latent.link == link)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "the ordinal family cannot take the " + link + " link; it takes logit, probit and cloglog"));
    }

    @Override
    public Law withLink(Link link) {
        return new Ordinal(link);
    }

    @Override
    public List<String> levels() {
        return levels;
    }

    @Override
    public Expression response(Expression given) {
        return given instanceof Ranked ranked
                ? new Ranked(ranked.variable(), true, ranked.levels())
                : new Ranked(super.response(given), true, List.of());
    }

    @Override
    public Law forResponse(Expression response) {
        List<String> named = response instanceof Ranked ranked ? ranked.levels() : List.of();
        return new Ordinal(latent, named, declared.containsAll(named) ? declared : named, own, events, nullEta);
    }

    @Override
    public void save(Fields model) {
        model.put(DECLARED, declared.equals(levels) ? null : declared);
    }

    @Override
    public Law restored(Tree model) {
        return model.has(DECLARED)
                ? new Ordinal(latent, levels, model.get(DECLARED).texts(), own, events, nullEta)
                : this;
    }

    @Override
    public List<String> ownNames() {
        return IntStream.range(1, levels.size())
                .mapToObj(j -> levels.get(j - 1) + "|" + levels.get(j))
                .toList();
    }

    @Override
    public Law at(double[] thresholds) {
        return new Ordinal(latent, levels, declared, thresholds, events, nullEta);
    }

    /** The events are the rows outside the commonest level, as for a binary response. */
    @Override
    public Law forResponses(Responses responses) {
        double[] totals = responses.sums(levels.size(), (y, weight, second) -> y - 1, (y, weight, second) -> weight);
        double total = Vectors.sum(totals);
        double[] thresholds = new double[totals.length - 1];
        double below = 0;
        for (int j = 0; j < totals.length; j++) {
            if (totals[j] == 0) {
                throw new SolverException("no row has the level " + Spelling.quote(levels.get(j))
                        + ", so its thresholds cannot be fitted");
            }
            below += totals[j];
            if (j < thresholds.length) {
                thresholds[j] = link.apply(below / total);
            }
        }
        double[] fromFirst = Vectors.map(thresholds, threshold -> threshold - thresholds[0]);
        return new Ordinal(latent, levels, declared, fromFirst, total - Vectors.largest(totals), -thresholds[0]);
    }

    @Override
    public double nullEta(Moments moments) {
        return nullEta;
    }

    /** Returns threshold j, counted from 1, less η. */
    private double bound(int j, double eta) {
        return j <= 0 ? Double.NEGATIVE_INFINITY : j > own.length ? Double.POSITIVE_INFINITY : own[j - 1] - eta;
    }

    private double logChance(int level, double eta) {
        return latent.logBetween(bound(level - 1, eta), bound(level, eta));
    }

    @Override
    public double chance(int level, double eta) {
        return Math.exp(logChance(level + 1, eta));
    }

    @Override
    public double mean(double eta) {
        return 1
                + Arrays.stream(own)
                        .map(threshold -> Math.exp(latent.logAbove(threshold - eta)))
                        .sum();
    }

    @Override
    public double between(double from, double to, double share) {
        double wanted = (1 - share) * mean(from) + share * mean(to);
        return wanted <= Math.min(mean(from), mean(to)) || wanted >= Math.max(mean(from), mean(to))
                ? from + share * (to - from)
                : new BrentSolver(Vectors.EPSILON, ACCURACY, 0)
                        .solve(Integer.MAX_VALUE, eta -> mean(eta) - wanted, Math.min(from, to), Math.max(from, to));
    }

    @Override
    public double variance(double eta) {
        double mean = mean(eta);
        return IntStream.range(0, levels.size())
                .mapToDouble(j -> chance(j, eta) * Math.pow(j + 1 - mean, 2))
                .sum();
    }

    @Override
    public double deviance(double y, double eta) {
        return -2 * logChance((int) y, eta);
    }

    @Override
    public double logLoss(double y, double eta, double dispersion) {
        return -logChance((int) y, eta);
    }

    /** Returns the density at a bound over a level's chance. */
    private double pull(double bound, double logChance) {
        return Double.isInfinite(bound) ? 0 : Math.exp(latent.logDensity(bound) - logChance);
    }

    private double score(int level, double eta) {
        double logChance = logChance(level, eta);
        return pull(bound(level - 1, eta), logChance) - pull(bound(level, eta), logChance);
    }

    @Override
    public double information(double eta) {
        return IntStream.rangeClosed(1, levels.size())
                .mapToDouble(j -> chance(j - 1, eta) * Math.pow(score(j, eta), 2))
                .sum();
    }

    /** A step of Fisher's scoring from the null model. */
    @Override
    public DoubleBinaryOperator startingEtas(double overall) {
        double information = information(nullEta);
        double[] etas = Vectors.of(levels.size(), j -> nullEta + score(j + 1, nullEta) / information);
        return (y, weight) -> etas[(int) y - 1];
    }

    @Override
    public int limitSide(double y) {
        return y == 1 ? -1 : y == levels.size() ? 1 : 0;
    }

    @Override
    boolean mayBeCertain() {
        return true;
    }

    /**
     * The first working row is η less a weighted mean of the level's two thresholds, and the second their distance.
     * Both weights are positive, since the latent law is log-concave (Pratt, 1981).
     */
    @Override
    public void evaluate(Observations rows, double[] eta, Working out) {
        Border border = own.length == 1 ? new Border(eta.length, 1) : new Border(eta.length, -1, 1);
        for (int i = 0; i < eta.length; i++) {
            int level = (int) rows.y()[i];
            double prior = rows.weights()[i];
            double lower = bound(level - 1, eta[i]);
            double upper = bound(level, eta[i]);
            double logChance = latent.logBetween(lower, upper);
            double up = pull(upper, logChance);
            double down = pull(lower, logChance);
            double byUpper = up == 0 ? 0 : Math.max(0, up * (up - down - latent.slope(upper)));
            double byLower = down == 0 ? 0 : Math.max(0, down * (latent.slope(lower) - (up - down)));
            double weight = byUpper + byLower;
            double share = level == 1 ? 1 : level > own.length ? 0 : weight > 0 ? byUpper / weight : 0.5;
            int first = Math.max(0, Math.min(level - 2, own.length - 2));
            border.first()[i] = first;
            if (level <= own.length) {
                border.shares()[2 * i + level - 1 - first] = -share;
            }
            if (level > 1) {
                border.shares()[2 * i + level - 2 - first] = share - 1;
            }
            border.weights()[i] = prior * (up * down + share * byLower);
            border.scores()[i] = prior * ((1 - share) * up + share * down);
            out.weights[i] = prior * weight;
            out.scores[i] = prior * (down - up);
            out.deviance += out.kept(i, -2 * prior * logChance);
        }
        out.objective = out.deviance;
        out.border = border;
        out.restrain(1);
    }

    @Override
    public double drawAt(RandomGenerator random, double eta, double weight, double dispersion) {
        double value = eta + link.apply(random.nextDouble());
        return 1.0
                + (double) Arrays.stream(own)
                        .filter(threshold -> threshold < value)
                        .count();
    }

    @Override
    public Target meanTarget() {
        return new Target(this::mean, eta -> {
            double[] logs = Vectors.of(own.length, j -> latent.logDensity(own[j] - eta));
            double most = Math.max(-Double.MAX_VALUE, Arrays.stream(logs).max().orElseThrow());
            double[] densities = Vectors.of(own.length, j -> Math.exp(logs[j] - most) + Double.MIN_NORMAL);
            return Vectors.scaled(-1 / Vectors.sum(densities), densities);
        });
    }

    @Override
    public Target above(String level) {
        int position = new Levels(new Expression.Name(name()), declared).position(level);
        Checks.require(position < declared.size() - 1, "no level lies above " + Spelling.quote(level));
        int j = (int) declared.subList(0, position + 1).stream()
                        .filter(levels::contains)
                        .count()
                - 1;
        if (j < 0 || j == own.length) {
            return new Target(eta -> Double.isNaN(eta) ? eta : j < 0 ? 1 : 0, eta -> new double[own.length]);
        }
        return new Target(
                eta -> Math.exp(latent.logAbove(own[j] - eta)), eta -> Vectors.scaled(-1, Vectors.unit(own.length, j)));
    }
}
