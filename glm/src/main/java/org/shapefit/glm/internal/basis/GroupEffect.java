package org.shapefit.glm.internal.basis;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Tree;

/**
 * One of the effects that each group has: an intercept, a slope, or either within a level of some factors.
 *
 * @param name as a coefficient would have it; empty for the intercept
 * @param levels the one level of each factor
 */
public record GroupEffect(String name, Multiplier number, List<Levels> factors, int[] levels) implements Serializable {
    /** Returns the effect of a number alone, divided by a scale, or for no number the intercept. */
    public static GroupEffect of(@Nullable Expression slope, double scale) {
        return slope == null
                ? new GroupEffect("", new Multiplier(List.of(), new double[0], 0, 1), List.of(), new int[0])
                : new GroupEffect(slope.label(), Multiplier.of(slope, scale), List.of(), new int[0]);
    }

    /** Returns what it is multiplied by in each complete row. */
    double[] values(Frame block) {
        double[] values = number.values(block);
        for (int f = 0; f < levels.length; f++) {
            int[] codes = factors.get(f).codes(block);
            for (int row = 0; row < values.length; row++) {
                values[row] = codes[row] == levels[f] ? values[row] : 0;
            }
        }
        return values;
    }

    /** Returns that times a value, in some arithmetic. */
    <T> T times(Arithmetic<T> arithmetic, T value) {
        T product = value;
        for (int f = 0; f < levels.length; f++) {
            int own = levels[f];
            T inner = product;
            product = arithmetic.byLevel(factors.get(f), level -> level == own ? inner : arithmetic.sum(List.of()));
        }
        return number.numbers().isEmpty() ? product : arithmetic.times(number, product);
    }

    Stream<Expression> variables() {
        return Stream.concat(number.numbers().stream(), factors.stream().map(Levels::variable));
    }

    Fields save() {
        return new Fields()
                .put("name", name)
                .put("numbers", number.numbers())
                .put("centre", number.centre())
                .put("scale", number.scale())
                .put(
                        "factors",
                        Lists.of(
                                levels.length,
                                f -> factors.get(f)
                                        .save()
                                        .put("level", factors.get(f).labels().get(levels[f]))));
    }

    static GroupEffect read(Tree entry, Function<String, Expression> parser) {
        List<Expression> numbers = Lists.map(entry.get("numbers").texts(), parser);
        List<Tree> saved = entry.get("factors").list();
        List<Levels> factors = Lists.map(saved, factor -> Levels.read(factor, parser));
        return new GroupEffect(
                entry.get("name").text(),
                new Multiplier(
                        numbers,
                        new double[numbers.size()],
                        entry.get("centre").number(),
                        Checks.positive("scale", entry.get("scale").number())),
                factors,
                IntStream.range(0, saved.size())
                        .map(f -> factors.get(f)
                                .position(saved.get(f).get("level").text()))
                        .toArray());
    }
}
