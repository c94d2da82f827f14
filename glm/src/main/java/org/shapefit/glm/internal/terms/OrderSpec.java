package org.shapefit.glm.internal.terms;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.spi.Claim;

/** A factor whose levels' effects lie above a root's, or rise to a peak and then fall. */
public record OrderSpec(Kind kind, Expression variable, TermOptions options) implements OptionSpec {
    /** The order. */
    public enum Kind {
        /** Every level is at or above the root. */
        TREE,
        /** Each level is at or below its neighbour on the side of the peak. */
        UMBRELLA
    }

    @Override
    public String function() {
        return Spelling.of(kind);
    }

    @Override
    public List<Expression> variables() {
        return List.of(variable);
    }

    @Override
    public List<Expression> factors() {
        return variables();
    }

    @Override
    public List<String> optionNames() {
        return kind == Kind.TREE ? List.of("root") : List.of("peak", "levels");
    }

    @Override
    public OptionSpec withOptions(TermOptions changed) {
        return new OrderSpec(kind, variable, changed);
    }

    @Override
    public Claim claim() {
        return effectIs("in " + function() + " order", "flat");
    }

    @Override
    public BuiltTerm build(TermContext context) {
        OrderedLevels levels =
                kind == Kind.TREE ? OrderedLevels.sorted(this, context) : OrderedLevels.inOrder(this, context);
        int special = levels.named(optionNames().get(0));
        return levels.built(IntStream.range(0, levels.labels().size())
                .filter(level -> level != special)
                .mapToObj(level -> kind == Kind.TREE
                        ? levels.below(special, level)
                        : levels.below(level, level + Integer.signum(special - level)))
                .toList());
    }

    @Override
    public TermSpec map(UnaryOperator<Expression> change) {
        return new OrderSpec(kind, variable.map(change), options);
    }
}
