package org.shapefit.glm.internal.basis;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Tree;

/**
 * A column for each group of a random effect, times any slope's variable. A row of an unseen group reaches none.
 *
 * @param scale the root mean square of the slope's variable, by which it is divided
 * @param deviation the standard deviation of a coefficient, once it has been fitted
 */
public record GroupBasis(Groups groups, @Nullable Expression slope, double scale, double deviation)
        implements RowProduct {

    static final String KIND = "groups";

    /** Returns it with the standard deviation of its coefficients. */
    public GroupBasis withDeviation(double fitted) {
        return new GroupBasis(groups, slope, scale, fitted);
    }

    /** Returns the basis for which every group is unseen. */
    public GroupBasis population() {
        return new GroupBasis(new Groups(List.of(), groups.cells()), slope, scale, deviation);
    }

    /** Returns the variance of each complete row's effect if the fit did not see its group, and otherwise 0. */
    public double[] unseenVariances(Frame block) {
        int[] found = groups.find(block);
        double[] multipliers = slope == null
                ? Vectors.filled(block.size(), 1)
                : Multiplier.of(slope, scale).values(block);
        return Vectors.of(found.length, i -> found[i] < 0 ? Math.pow(deviation * multipliers[i], 2) : 0);
    }

    @Override
    public List<Columns> marginals() {
        return slope == null ? List.of(groups) : List.of(Multiplier.of(slope, scale), groups);
    }

    @Override
    public List<Expression> variables() {
        return Stream.concat(Stream.ofNullable(slope), groups.factors().stream().map(Levels::variable))
                .toList();
    }

    @Override
    public Fields save(Fields entry) {
        return entry.put("basis", KIND)
                .put("groups", Lists.map(groups.factors(), Levels::save))
                .put("cells", groups.cells())
                .put("slope", slope)
                .put("scale", scale)
                .put("deviation", deviation);
    }

    static GroupBasis read(Tree entry, Function<String, Expression> parser) {
        double[] cells = entry.get("cells").numbers();
        if (cells.length == 0
                || cells[0] < 0
                || IntStream.range(1, cells.length).anyMatch(k -> cells[k] <= cells[k - 1])) {
            throw entry.get("cells").wrong("a strictly rising list");
        }
        return new GroupBasis(
                new Groups(Lists.map(entry.get("groups").list(), group -> Levels.read(group, parser)), cells),
                entry.has("slope") ? parser.apply(entry.get("slope").text()) : null,
                Checks.positive("scale", entry.get("scale").number()),
                entry.get("deviation").number());
    }
}
