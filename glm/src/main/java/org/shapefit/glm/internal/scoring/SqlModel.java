package org.shapefit.glm.internal.scoring;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Unseen;
import org.shapefit.glm.internal.basis.Arithmetic;
import org.shapefit.glm.internal.basis.CurveBasis;
import org.shapefit.glm.internal.basis.Groups;
import org.shapefit.glm.internal.basis.Multiplier;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.spi.Sql;
import org.shapefit.glm.internal.spi.SqlColumns;
import org.shapefit.glm.internal.spi.SqlPolynomials;
import org.shapefit.glm.internal.spi.SqlSteps;
import org.shapefit.glm.internal.spi.SqlTarget;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.splines.internal.SplineSpace;

/** Writes a fitted model's prediction as one SQL expression. */
public final class SqlModel implements Arithmetic<SqlModel.Text> {
    /** Some SQL, and its value if it is a plain number, or else NaN. */
    public record Text(String sql, double constant) {
        Text(String sql) {
            this(sql, Double.NaN);
            Sql.checkLength(sql.length());
        }

        static Text of(double constant) {
            return new Text(Sql.number(constant), constant);
        }
    }

    private final Scoring model;
    private final Sql sql;
    private final SqlFunctions functions;
    private final SqlExpressions expressions;

    private SqlModel(Scoring model, SqlColumns columns) {
        this.model = model;
        sql = columns.steps().sql();
        functions = new SqlFunctions(sql, columns.steps());
        expressions = new SqlExpressions(columns, functions);
    }

    /** Returns the expression. It is NULL for a missing value or an unseen level, unless the model says otherwise. */
    public static String of(Scoring model, Law law, SqlTarget target) {
        return ofExtreme(List.of(model), true, law, target);
    }

    /** Returns that of the greatest, or the least, of some linear predictors that have the same terms. */
    public static String ofExtreme(List<Scoring> models, boolean greatest, Law law, SqlTarget target) {
        Predictor predictor = models.get(0).predictor();
        Sql.checkLength(20.0 * predictor.size() * models.size());
        SqlColumns columns =
                new SqlColumns(target, predictor.columns(), predictor.inputs(), predictor.levelsByColumn());
        SqlSteps steps = columns.steps();
        List<SqlModel> writers = Lists.map(models, model -> new SqlModel(model, columns));
        List<String> etas = Lists.map(writers, writer -> steps.let(target.sql().narrow(steps.let(writer.eta()))));
        String eta = steps.let(target.sql().extreme(etas, greatest));
        return columns.expression(new SqlLinks(target.sql(), steps, writers.get(0).functions).mean(law, eta));
    }

    /** Returns the linear predictor. It and its terms are {@link Sql#wide} values. */
    private String eta() {
        List<String> terms = new ArrayList<>(Lists.map(model.terms(this, Text::of), Text::sql));
        model.unboundedSets().stream()
                .filter(set -> !model.averagedFactors(set).isEmpty())
                .map(this::notAveraged)
                .forEach(terms::add);
        List<String> offsets = Lists.map(model.predictor().offsets(), offset -> sql.wide(expressions.variable(offset)));
        return expressions.ifDefined(Sql.sum(Lists.concat(terms, offsets)));
    }

    /** Takes away the unbounded part of some linked terms in a row that has an unseen level of theirs. */
    private String notAveraged(int[] set) {
        List<String> unseen =
                Lists.map(model.averagedFactors(set), factor -> expressions.byLevel(factor, level -> "0", "1"));
        Text part = sum(Arrays.stream(set)
                .mapToObj(t -> model.unboundedPart(t, this, Text::of))
                .toList());
        return "CASE WHEN " + Sql.sum(unseen) + " > 0 THEN -(" + part.sql + ") ELSE 0 END";
    }

    @Override
    public Text sum(List<Text> parts) {
        return new Text(Sql.sum(Lists.map(parts, Text::sql)));
    }

    @Override
    public Text times(Multiplier number, Text value) {
        String product = IntStream.range(0, number.origins().length)
                .mapToObj(k -> SqlPolynomials.past(
                        sql, expressions.variable(number.numbers().get(k)), number.origins()[k]))
                .collect(Collectors.joining(" * "));
        String centred = number.centre() == 0 ? product : "(" + product + " - " + Sql.number(number.centre()) + ")";
        return new Text(centred + " / " + Sql.number(number.scale()) + " * " + value.sql);
    }

    @Override
    public Text byLevel(Levels factor, IntFunction<Text> value) {
        double[] shares = model.unseen() == Unseen.AVERAGE ? model.shares(factor) : new double[0];
        List<String> values =
                IntStream.range(0, factor.size()).mapToObj(value).map(Text::sql).toList();
        List<String> average = Lists.of(shares.length, level -> Sql.number(shares[level]) + " * " + values.get(level));
        return new Text(expressions.byLevel(factor, values::get, average.isEmpty() ? "NULL" : Sql.sum(average)));
    }

    @Override
    public Text byGroup(Groups groups, IntFunction<Text> value) {
        return new Text(Objects.requireNonNull(group(groups, value, 0, 0)));
    }

    /**
     * Returns the effect of a row's group among those that share a cell of the first few factors, or null if none of
     * them occurs.
     */
    private @Nullable String group(Groups groups, IntFunction<Text> value, int depth, double cell) {
        double span =
                groups.factors().stream().skip(depth).mapToDouble(Levels::size).reduce(1, (a, b) -> a * b);
        int at = Arrays.binarySearch(groups.cells(), cell * span);
        int next = at >= 0 ? at : -at - 1;
        if (next == groups.size() || groups.cells()[next] >= (cell + 1) * span) {
            return null;
        }
        if (depth == groups.factors().size()) {
            return value.apply(next).sql;
        }
        Levels factor = groups.factors().get(depth);
        return expressions.byLevel(
                factor, level -> group(groups, value, depth + 1, cell * factor.size() + level), Sql.number(0));
    }

    /** A curve is a polynomial on each knot interval. A surface is a sum of single B-splines, each times a curve. */
    @Override
    public Text spline(CurveBasis curve, IntFunction<Text> coefficient) {
        List<Text> all = Lists.of(curve.size(), coefficient);
        double[] beta = all.stream().mapToDouble(Text::constant).toArray();
        return Double.isNaN(beta[0])
                ? sum(Lists.of(
                        beta.length,
                        j -> new Text(curve(curve, Vectors.unit(beta.length, j)) + " * " + all.get(j).sql)))
                : new Text(curve(curve, beta));
    }

    private String curve(CurveBasis curve, double[] beta) {
        SplineSpace space = curve.space();
        String x = expressions.variable(curve.variable());
        return SqlPolynomials.piecewise(
                sql,
                curve.cyclic() ? phase(x, space) : x,
                space.breaks(),
                space.polynomials(beta),
                curve.cyclic() ? Extrapolation.CONSTANT : curve.beyond());
    }

    /** Returns x less a whole number of periods. Rounding may leave that just outside the curve's ends. */
    private String phase(String x, SplineSpace space) {
        String period = Sql.number(space.upper() - space.lower());
        String past = SqlPolynomials.past(sql, x, space.lower());
        // The remainder has the sign of x − lower. SQLite's % is for whole numbers.
        String rest =
                functions.steps().let(sql == Sql.SQLITE ? "MOD(" + past + ", " + period + ")" : past + " % " + period);
        return functions
                .steps()
                .let(sql.narrow("(" + Sql.number(space.lower()) + " + " + rest + " + CASE WHEN " + rest + " < 0 THEN "
                        + period + " ELSE 0 END)"));
    }
}
