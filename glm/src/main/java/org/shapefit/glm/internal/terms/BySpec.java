package org.shapefit.glm.internal.terms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.Basis;
import org.shapefit.glm.internal.basis.ByLevelBasis;
import org.shapefit.glm.internal.basis.VaryingBasis;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.spi.Claim;
import org.shapefit.glm.internal.spi.Size;
import org.shapefit.splines.internal.CurveSpace;
import org.shapefit.splines.internal.DistinctValues;

/**
 * A term for each level of a factor, or a term times a number. The levels' own intercepts are the factor's main effect,
 * so each level's term starts from zero.
 *
 * @param by one variable, which is a factor if it holds text or was declared one
 */
public record BySpec(OptionSpec inner, LinearSpec by) implements OptionSpec {
    /** The numbers from 1 up to at most this are more often the codes of groups than amounts. */
    private static final int MOST_CODES = 10;

    /** Checks the variables. */
    public BySpec {
        Checks.require(!(inner instanceof BySpec), "by is given twice");
        Checks.require(
                !inner.variables().containsAll(by.variables()), "by must name another variable than the term's own");
    }

    /** Returns the variable after {@code by}. */
    public Expression variable() {
        return by.variables().get(0);
    }

    /** Says whether it is a factor in some rows. */
    public boolean isByLevel(Rows rows) {
        return !by.factors().isEmpty() || variable().isText(column -> rows.isText(column, false));
    }

    /** Returns it with its variable as a factor if another term of the model takes that as one. */
    public BySpec beside(List<TermSpec> others) {
        boolean factor = others.stream()
                .anyMatch(other -> !other.isRandom() && other.factors().contains(variable()));
        return factor && by.factors().isEmpty() ? new BySpec(inner, LinearSpec.of(variable(), true)) : this;
    }

    @Override
    public String function() {
        return inner.function();
    }

    @Override
    public TermOptions options() {
        return inner.options();
    }

    @Override
    public List<String> optionNames() {
        return inner.optionNames();
    }

    @Override
    public OptionSpec withOptions(TermOptions options) {
        return new BySpec(inner.withOptions(options), by);
    }

    @Override
    public List<Expression> variables() {
        return Lists.concat(inner.variables(), List.of(variable()));
    }

    @Override
    public List<Expression> subjects() {
        return inner.variables();
    }

    @Override
    public List<Expression> factors() {
        return Lists.concat(inner.factors(), by.factors());
    }

    @Override
    public Map<Expression, List<String>> orders() {
        return by.orders();
    }

    private static String withArgument(String call, String argument) {
        return call.substring(0, call.length() - 1) + ", by=" + argument + ")";
    }

    @Override
    public String label() {
        return withArgument(inner.label(), by.label());
    }

    @Override
    public String text() {
        return withArgument(inner.text(), by.text());
    }

    @Override
    public TermSpec map(UnaryOperator<Expression> change) {
        return new BySpec((OptionSpec) inner.map(change), by.map(change));
    }

    @Override
    public boolean isUnsmoothed() {
        return inner.isUnsmoothed();
    }

    @Override
    public Claim claim() {
        Claim own = inner.claim();
        String each = ", for any " + by.label();
        return own.tight().isEmpty() ? OptionSpec.super.claim() : new Claim(own.text() + each, own.tight() + each);
    }

    @Override
    public TermSpec unpenalised(Rows rows, Size size) {
        return new BySpec((OptionSpec) inner.unpenalised(rows, size), by);
    }

    @Override
    public Sizing sizing() {
        return inner.sizing();
    }

    @Override
    public @Nullable Shape curveShape() {
        return inner.curveShape();
    }

    @Override
    public Map<Expression, Shape> shapes() {
        return inner.shapes();
    }

    @Override
    public Optional<CurveSpace.Stretch> shapedStretch() {
        return inner.shapedStretch();
    }

    @Override
    public TermSpec smoothed() {
        return new BySpec((OptionSpec) inner.smoothed(), by);
    }

    @Override
    public BuiltTerm build(TermContext context) {
        return isByLevel(context.rows()) ? byLevel(context) : varying(context);
    }

    /** A line in z beside it is the coefficient's constant part, which the term then gives up. */
    private BuiltTerm varying(TermContext context) {
        Expression z = variable();
        double scale = context.rootMeanSquare(z);
        DistinctValues values = context.rows().distinct(z);
        if (z instanceof Expression.Name
                && values.count() <= MOST_CODES
                && Arrays.equals(values.all(), Vectors.of((int) values.count(), k -> k + 1))) {
            context.warn(label() + " takes " + Spelling.quote(z.label())
                    + " as a number, which multiplies one curve. If its values are codes for groups, write by=factor("
                    + z + "); if not, by=I(" + z + ").");
        }
        BuiltTerm own = context.within(inner, context.rows(), context.spansNumber(z) ? 1 : 0);
        Map<String, Integer> names = new LinkedHashMap<>();
        own.coefficients().forEach((name, column) -> names.put(name + ":" + z.label(), column));
        return new BuiltTerm(
                this,
                new VaryingBasis(own.basis(), z, scale),
                names,
                Lists.map(own.blocks(), block -> block.placed(0, "as the coefficient of " + z.label() + ", ")));
    }

    private BuiltTerm byLevel(TermContext context) {
        Levels levels = ObservedLevels.of(variable(), context);
        LevelRows.check(context, levels, inner, by.orders().getOrDefault(variable(), List.of()));
        // An unsmoothed curve has a coefficient for each value, so each level takes only its own values.
        boolean own = inner.isUnsmoothed()
                && inner.factors().isEmpty()
                && !context.isText(inner.variables().get(0), true);
        BuiltTerm shared = own ? null : context.within(inner, context.rows(), 1);
        List<Basis> bases = new ArrayList<>();
        List<Block> blocks = new ArrayList<>();
        Map<String, Integer> names = new LinkedHashMap<>();
        int size = 0;
        for (int level = 0; level < levels.size(); level++) {
            BuiltTerm part = shared != null
                    ? shared
                    : context.within(inner, new LevelRows(context.rows().forLevels(variable()), levels, level), 1);
            String name = by.label() + "[" + levels.labels().get(level) + "]";
            int first = size;
            size += part.basis().size();
            TermContext.checkSize(
                    "its basis",
                    size,
                    TermContext.MOST_COEFFICIENTS,
                    "use a smaller k, merge levels, or use one curve with (1 | " + variable() + ")");
            bases.add(part.basis());
            part.coefficients().forEach((inside, column) -> names.put(inside + ":" + name, first + column));
            part.blocks().forEach(block -> blocks.add(block.placed(first, "for " + name + ", ")));
        }
        return new BuiltTerm(this, new ByLevelBasis(levels, List.copyOf(bases)), names, List.copyOf(blocks));
    }
}
