package org.shapefit.glm.internal.terms;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.basis.GroupBasis;
import org.shapefit.glm.internal.basis.Groups;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.spi.Claim;
import org.shapefit.splines.internal.Roughness;

/**
 * A random intercept, or slope, for each cell of some factors. Its normal law is the penalty ‖b‖², so its variance is
 * the dispersion over that penalty's strength, and is chosen as a λ is.
 */
public record RandomSpec(@Nullable Expression slope, List<Expression> groups) implements TermSpec {
    /** Checks the variables. */
    public RandomSpec {
        Checks.require(
                !groups.isEmpty() && Set.copyOf(groups).size() == groups.size(),
                "a random effect needs one or more different grouping columns");
    }

    @Override
    public List<Expression> variables() {
        return Stream.concat(Stream.ofNullable(slope), groups.stream()).toList();
    }

    @Override
    public List<Expression> subjects() {
        return groups;
    }

    @Override
    public List<Expression> factors() {
        return groups;
    }

    @Override
    public boolean isRandom() {
        return true;
    }

    /** Returns its short name in results: the grouping, after any slope. */
    public String key() {
        return (slope == null ? "" : slope.label() + " | ")
                + groups.stream().map(Expression::label).collect(Collectors.joining(":"));
    }

    @Override
    public String label() {
        return "(" + (slope == null ? "1 | " : "0 + ") + key() + ")";
    }

    @Override
    public String text() {
        return "(" + (slope == null ? "1" : "0 + " + slope)
                + groups.stream().map(Expression::toString).collect(Collectors.joining(":", " | ", ")"));
    }

    @Override
    public Claim claim() {
        return new Claim("the variance of " + label() + " is positive", "the variance of " + label() + " is zero");
    }

    @Override
    public TermSpec map(UnaryOperator<Expression> change) {
        return new RandomSpec(slope == null ? null : slope.map(change), Lists.map(groups, group -> group.map(change)));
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
        TermContext.checkLevels("its basis", cells.length, "merge groups");
        Checks.require(
                slope == null || !context.isText(slope, false),
                "a random slope must be in a number; for an effect of each level within a group write (1 | g:h)");
        GroupBasis basis =
                new GroupBasis(new Groups(factors, cells), slope, slope == null ? 1 : context.rootMeanSquare(slope), 0);
        SparseRow[] units = SparseRow.rows(cells.length, SparseRow::unit);
        Block.Penalty normal = new Block.Penalty(new Roughness(units, units.length), Double.NaN);
        Block block = new Block(IntStream.range(0, cells.length).toArray(), units, List.of(normal), List.of());
        return new BuiltTerm(this, basis, Map.of(), List.of(block));
    }
}
