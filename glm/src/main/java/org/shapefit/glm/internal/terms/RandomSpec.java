package org.shapefit.glm.internal.terms;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.GroupBasis;
import org.shapefit.glm.internal.basis.GroupEffect;
import org.shapefit.glm.internal.basis.Groups;
import org.shapefit.glm.internal.basis.Multiplier;
import org.shapefit.glm.internal.basis.ProductBasis;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.spi.Claim;

/**
 * Effects that differ between the cells of some factors, and are drawn from one normal law with any covariance.
 *
 * @param slopes the terms before the bar, which are coded as fixed ones would be
 */
public record RandomSpec(boolean intercept, List<LinearSpec> slopes, List<Expression> groups) implements TermSpec {
    /** A covariance of more effects than this has over 200 parameters, which no search finds in a useful time. */
    private static final int MOST_EFFECTS = 20;

    /** Checks the variables. */
    public RandomSpec {
        Checks.require(
                !groups.isEmpty() && Set.copyOf(groups).size() == groups.size(),
                "a random effect needs one or more different grouping columns");
        Checks.require(intercept || !slopes.isEmpty(), "there is no effect before the bar");
    }

    @Override
    public List<Expression> variables() {
        return Stream.concat(slopes.stream().flatMap(slope -> slope.variables().stream()), groups.stream())
                .distinct()
                .toList();
    }

    @Override
    public List<Expression> subjects() {
        return groups;
    }

    @Override
    public List<Expression> factors() {
        return Stream.concat(slopes.stream().flatMap(slope -> slope.factors().stream()), groups.stream())
                .toList();
    }

    @Override
    public Map<Expression, List<String>> orders() {
        Map<Expression, List<String>> all = new HashMap<>();
        slopes.forEach(slope -> all.putAll(slope.orders()));
        return all;
    }

    @Override
    public boolean isRandom() {
        return true;
    }

    /** Returns the name of its groups, such as {@code school:class}. */
    public String grouping() {
        return groups.stream().map(Expression::label).collect(Collectors.joining(":"));
    }

    /** Returns its short name: the grouping, after the slopes if it has no intercept. */
    public String key() {
        return (intercept ? "" : String.join(" + ", Lists.map(slopes, LinearSpec::label)) + " | ") + grouping();
    }

    private String written(Function<LinearSpec, String> slope, String grouping) {
        return "(" + String.join(" + ", Lists.concat(List.of(intercept ? "1" : "0"), Lists.map(slopes, slope::apply)))
                + " | " + grouping + ")";
    }

    @Override
    public String label() {
        return written(LinearSpec::label, grouping());
    }

    @Override
    public String text() {
        return written(LinearSpec::text, String.join(":", Lists.map(groups, Expression::toString)));
    }

    @Override
    public Claim claim() {
        return new Claim("the variance of " + label() + " is positive", "the variance of " + label() + " is zero");
    }

    @Override
    public TermSpec map(UnaryOperator<Expression> change) {
        return new RandomSpec(
                intercept,
                Lists.map(slopes, slope -> slope.map(change)),
                Lists.map(groups, group -> group.map(change)));
    }

    @Override
    public BuiltTerm build(TermContext context) {
        List<Levels> factors =
                Lists.map(groups, group -> new Levels(group, ObservedLevels.sorted(group, context.rows())));
        Checks.require(
                factors.stream().mapToDouble(Levels::size).reduce(1, (a, b) -> a * b) < Groups.MOST_CELLS,
                "its factors have too many levels between them; join them into one column");
        String tooMany = "it has more than " + TermContext.MOST_LEVELS + " groups";
        double[] cells = factors.size() == 1
                ? Vectors.of(factors.get(0).size(), level -> level)
                : context.rows().union(rows -> Groups.cells(factors, rows), TermContext.MOST_LEVELS, tooMany);
        Checks.require(cells.length > 1, "there is only one group, which can show no variance between groups");
        List<GroupEffect> effects = effects(context);
        TermContext.checkLevels("its basis", (double) cells.length * effects.size(), "merge groups");
        for (BuiltTerm earlier : context.earlier()) {
            Checks.require(
                    !(earlier.spec() instanceof RandomSpec other
                            && other.groups.equals(groups)
                            && earlier.basis() instanceof GroupBasis basis
                            && !Collections.disjoint(
                                    Lists.map(basis.effects(), GroupEffect::name),
                                    Lists.map(effects, GroupEffect::name))),
                    earlier.spec().label()
                            + " has one of its effects already; to leave out the intercept, begin with 0 +");
        }
        GroupBasis basis =
                new GroupBasis(new Groups(factors, cells), effects, new double[effects.size()][effects.size()]);
        return new BuiltTerm(this, basis, Map.of(), List.of(Block.of(IntStream.range(0, basis.size()), List.of())));
    }

    /** A factor loses its first level where the term without it is there too, as in R. */
    private List<GroupEffect> effects(TermContext context) {
        List<GroupEffect> effects = new ArrayList<>(intercept ? List.of(GroupEffect.of(null, 1)) : List.of());
        Set<Set<Expression>> margins = new HashSet<>(Lists.map(slopes, slope -> Set.copyOf(slope.variables())));
        boolean constant = intercept;
        for (LinearSpec slope : slopes) {
            List<Expression> numbers =
                    Lists.filter(slope.variables(), v -> !slope.factors().contains(v) && !context.isText(v, false));
            List<Levels> levels = Lists.map(
                    Lists.filter(slope.variables(), v -> !numbers.contains(v)), v -> ObservedLevels.of(v, context));
            Multiplier number = standardised(numbers, intercept && levels.isEmpty(), context);
            ProductBasis cells = ProductBasis.ofFactors(levels);
            for (int cell = 0; cell < cells.size(); cell++) {
                int[] own = cells.levels(cell);
                List<String> name = new ArrayList<>(Lists.map(numbers, Expression::label));
                boolean baseline = false;
                for (int f = 0; f < own.length; f++) {
                    Expression factor = levels.get(f).variable();
                    Set<Expression> others = Set.copyOf(Lists.filter(slope.variables(), v -> !v.equals(factor)));
                    baseline |= own[f] == 0 && (others.isEmpty() ? constant : margins.contains(others));
                    name.add(factor.label() + "[" + levels.get(f).labels().get(own[f]) + "]");
                }
                if (!baseline) {
                    effects.add(new GroupEffect(String.join(":", name), number, levels, own));
                }
                Checks.require(
                        effects.size() <= MOST_EFFECTS,
                        "it has more than the limit of " + MOST_EFFECTS
                                + " correlated effects; for an independent effect of each level within a group write (1 | g:f)");
            }
            constant |= numbers.isEmpty();
        }
        return List.copyOf(effects);
    }

    /** Beside a correlated intercept a slope's origin changes nothing, so it is centred and a year costs no digits. */
    private static Multiplier standardised(List<Expression> numbers, boolean centred, TermContext context) {
        double[] origins = new double[numbers.size()];
        if (numbers.isEmpty()) {
            return new Multiplier(numbers, origins, 0, 1);
        }
        Moments moments = context.moments(new Multiplier(numbers, origins, 0, 1));
        double centre = centred ? moments.mean() : 0;
        double extent = Math.max(moments.greatest() - centre, centre - moments.least());
        Checks.require(
                extent > 0,
                Spelling.list(Lists.map(numbers, Expression::label)) + " is always " + Spelling.exact(centre)
                        + ", so its slope cannot vary between groups");
        return new Multiplier(numbers, origins, centre, Vectors.powerOfTwo(extent));
    }
}
