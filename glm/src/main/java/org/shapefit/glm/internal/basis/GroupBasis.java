package org.shapefit.glm.internal.basis;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Tree;

/**
 * The columns of a random term: for each group, one for each of its effects. A row of an unseen group reaches none.
 *
 * @param covariance of one group's coefficients, once it has been fitted
 */
public record GroupBasis(Groups groups, List<GroupEffect> effects, double[][] covariance) implements Basis {
    static final String KIND = "groups";

    /** Returns it with the covariance of one group's coefficients. */
    public GroupBasis withCovariance(double[][] fitted) {
        // A file holds a lone effect's deviation, so the variance is the square of that here too.
        double deviation = Math.sqrt(fitted[0][0]);
        return new GroupBasis(groups, effects, isSimple() ? new double[][] {{deviation * deviation}} : fitted);
    }

    /** Returns the basis for which every group is unseen. */
    public GroupBasis population() {
        return new GroupBasis(new Groups(List.of(), groups.cells()), effects, covariance);
    }

    /** Returns an effect in the user's units and origins, as a combination of one group's coefficients. */
    public double[] named(int effect) {
        boolean intercept = effects.get(effect).name().isEmpty();
        return Vectors.of(effects.size(), other -> {
            Multiplier number = effects.get(other).number();
            return (other == effect ? 1 : intercept ? -number.centre() : 0) / number.scale();
        });
    }

    /** Returns the covariance of two effects in those units. */
    public double covariance(int first, int second) {
        return Vectors.dot(named(first), Matrices.times(covariance, named(second)));
    }

    /** Returns an effect's standard deviation in those units. */
    public double deviation(int effect) {
        return Math.sqrt(Math.max(0, covariance(effect, effect)));
    }

    /** Returns the correlation of two effects; NaN if either does not vary. */
    public double correlation(int first, int second) {
        double scale = deviation(first) * deviation(second);
        return scale > 0 ? Math.max(-1, Math.min(1, covariance(first, second) / scale)) : Double.NaN;
    }

    /** Returns an effect's short name in results: the grouping, after any slope. */
    public String key(int effect, String grouping) {
        return effects.get(effect).name().isEmpty()
                ? grouping
                : effects.get(effect).name() + " | " + grouping;
    }

    /** Returns, for each complete row, z'Sz with z the row's multipliers of the effects. */
    public double[] variances(Frame block, double[][] ofEffects) {
        double[][] z = Matrices.of(effects.size(), a -> effects.get(a).values(block));
        return Vectors.of(block.size(), row -> {
            double[] own = Vectors.of(z.length, a -> z[a][row]);
            return Vectors.dot(own, Matrices.times(ofEffects, own));
        });
    }

    /** Returns the variance of each complete row's effects if the fit did not see its group, and otherwise 0. */
    public double[] unseenVariances(Frame block) {
        int[] found = groups.find(block);
        double[] variances = variances(block, covariance);
        return Vectors.of(found.length, i -> found[i] < 0 ? Math.max(0, variances[i]) : 0);
    }

    @Override
    public int size() {
        return Math.multiplyExact(groups.size(), effects.size());
    }

    @Override
    public int width() {
        return effects.size();
    }

    @Override
    public List<Run> runs(Frame block) {
        Run own = groups.runs(block).get(0);
        int[] places = own.places().clone();
        for (int row = 0; row < places.length; row++) {
            places[row] *= width();
        }
        return List.of(new Run(
                0,
                places,
                Matrices.of(
                        width(),
                        a -> Vectors.product(own.values()[0], effects.get(a).values(block)))));
    }

    @Override
    public <T> T combine(Arithmetic<T> arithmetic, IntFunction<T> coefficient) {
        List<T> parts = Lists.of(
                width(),
                a -> effects.get(a)
                        .times(
                                arithmetic,
                                groups.combine(arithmetic, group -> coefficient.apply(group * width() + a))));
        return parts.size() == 1 ? parts.get(0) : arithmetic.sum(parts);
    }

    @Override
    public List<Expression> variables() {
        return Stream.concat(
                        effects.stream().flatMap(GroupEffect::variables),
                        groups.factors().stream().map(Levels::variable))
                .distinct()
                .toList();
    }

    /** These are the factors of its effects. A group that the fit did not see is no fault. */
    @Override
    public List<Levels> factors() {
        return effects.stream()
                .flatMap(effect -> effect.factors().stream())
                .distinct()
                .toList();
    }

    /** Says whether it is one intercept or one slope, as version 2 of the model file has them. */
    public boolean isSimple() {
        return width() == 1
                && effects.get(0).factors().isEmpty()
                && effects.get(0).number().numbers().size() <= 1;
    }

    @Override
    public Fields save(Fields entry) {
        entry.put("basis", KIND)
                .put("groups", Lists.map(groups.factors(), Levels::save))
                .put("cells", groups.cells());
        Multiplier number = effects.get(0).number();
        return isSimple()
                ? entry.put(
                                "slope",
                                number.numbers().isEmpty()
                                        ? null
                                        : number.numbers().get(0))
                        .put("scale", number.scale())
                        .put("deviation", Math.sqrt(covariance[0][0]))
                : entry.put("effects", Lists.map(effects, GroupEffect::save)).put("covariance", List.of(covariance));
    }

    static GroupBasis read(Tree entry, Function<String, Expression> parser) {
        double[] cells = entry.get("cells").numbers();
        if (cells.length == 0
                || cells[0] < 0
                || IntStream.range(1, cells.length).anyMatch(k -> cells[k] <= cells[k - 1])) {
            throw entry.get("cells").wrong("a strictly rising list");
        }
        Groups groups = new Groups(Lists.map(entry.get("groups").list(), group -> Levels.read(group, parser)), cells);
        if (!entry.has("effects")) {
            GroupEffect effect = GroupEffect.of(
                    entry.has("slope") ? parser.apply(entry.get("slope").text()) : null,
                    Checks.positive("scale", entry.get("scale").number()));
            double deviation = entry.get("deviation").number();
            return new GroupBasis(groups, List.of(effect), new double[][] {{deviation * deviation}});
        }
        List<GroupEffect> effects = Lists.map(entry.get("effects").list(), effect -> GroupEffect.read(effect, parser));
        double[][] covariance = entry.get("covariance").matrix(effects.size());
        if (effects.isEmpty() || covariance.length != effects.size()) {
            throw entry.get("covariance").wrong("a row for each effect");
        }
        return new GroupBasis(groups, effects, covariance);
    }
}
