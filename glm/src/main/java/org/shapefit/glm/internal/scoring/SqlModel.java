package org.shapefit.glm.internal.scoring;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.interpolation.DividedDifferenceInterpolator;
import org.apache.commons.numbers.gamma.Erfcx;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Link;
import org.shapefit.glm.Unseen;
import org.shapefit.glm.internal.basis.Arithmetic;
import org.shapefit.glm.internal.basis.CurveBasis;
import org.shapefit.glm.internal.basis.Groups;
import org.shapefit.glm.internal.basis.Multiplier;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.spi.Sql;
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
    /** The degree of the polynomial in t that gives the normal tail to 10⁻¹² of itself. */
    private static final int NORMAL_DEGREE = 22;

    /** The z at which t is ½. */
    private static final double NORMAL_MIDDLE = 4;

    private final Scoring model;
    private final Sql sql;
    private final SqlExpressions expressions;

    private SqlModel(Scoring model, Sql sql) {
        this.model = model;
        this.sql = sql;
        expressions = new SqlExpressions(sql, model.predictor().inputs());
    }

    /** Returns the expression. It is NULL for a missing value or an unseen level, unless the model says otherwise. */
    public static String of(Scoring model, Law law, Sql sql) {
        Predictor predictor = model.predictor();
        Sql.checkLength(20.0 * predictor.size());
        SqlModel writer = new SqlModel(model, sql);
        List<String> terms = Lists.map(model.terms(writer, Text::of), Text::sql);
        String eta = Sql.sum(Lists.concat(terms, Lists.map(predictor.offsets(), writer.expressions::of)));
        String mean = writer.mean(law, eta);
        List<String> present = predictor.columns().stream()
                .filter(column -> !predictor.inputs().fills().containsKey(column))
                .map(column -> writer.expressions.isPresent(
                        column,
                        writer.expressions.isText(
                                column, predictor.bases().stream().flatMap(basis -> basis.factors().stream()))))
                .toList();
        String whole =
                present.isEmpty() ? mean : "CASE WHEN " + String.join(" AND ", present) + " THEN " + mean + " END";
        Sql.checkLength(whole.length());
        return whole;
    }

    private String mean(Law law, String eta) {
        if (law.levels().isEmpty()) {
            return inverse(law.link(), sql.clipped(eta, law.least(), law.greatest()));
        }
        return sql.bound(eta, "shapefit_eta", own -> {
            IntFunction<String> below = j -> inverse(law.link(), "(" + Sql.number(law.own()[j]) + " - " + own + ")");
            return "(" + Sql.number(law.levels().size()) + " - " + Sql.sum(Lists.of(law.own().length, below)) + ")";
        });
    }

    private String inverse(Link link, String eta) {
        return switch (link) {
            case IDENTITY -> eta;
            case LOG -> "EXP(" + eta + ")";
            case LOGIT -> "(1.0E0 / (1.0E0 + EXP(- " + eta + ")))";
            case PROBIT -> sql.bound(eta, "shapefit_z", SqlModel::normal);
            case CLOGLOG ->
                sql.bound(
                        "EXP(" + eta + ")",
                        "shapefit_rate",
                        rate -> "CASE WHEN " + rate + " < 1.0E-4 THEN "
                                + Sql.polynomial(new double[] {0, 1, -0.5, 1 / 6.0}, rate) + " ELSE 1.0E0 - EXP(- "
                                + rate + ") END");
            case INVERSE -> "(1.0E0 / NULLIF(" + eta + ", 0))";
            case INVERSE_SQUARE -> "(1.0E0 / NULLIF(SQRT(" + eta + "), 0))";
            case SQRT -> "POWER(" + eta + ", 2)";
        };
    }

    /**
     * SQL has no normal distribution. Its tail is exp(−z²/2) times t times a smooth function of t = 4/(4 + |z|), which
     * is interpolated at Chebyshev's points.
     */
    private static String normal(String z) {
        double[] nodes = Vectors.of(NORMAL_DEGREE + 1, k -> -Math.cos(Math.PI * (k + 0.5) / (NORMAL_DEGREE + 1)));
        double[] values = Arrays.stream(nodes)
                .map(u -> (u + 1) / 2)
                .map(t -> Erfcx.value(NORMAL_MIDDLE * (1 / t - 1) / Math.sqrt(2)) / (2 * t))
                .toArray();
        String t = "(" + Sql.number(NORMAL_MIDDLE) + " / (" + Sql.number(NORMAL_MIDDLE) + " + ABS(" + z + ")))";
        double[] series =
                new DividedDifferenceInterpolator().interpolate(nodes, values).getCoefficients();
        String tail = "EXP(- " + z + " * " + z + " / 2) * " + t + " * " + Sql.polynomial(series, "(2 * " + t + " - 1)");
        return "(CASE WHEN " + z + " > 0 THEN 1 ELSE 0 END + CASE WHEN " + z + " > 0 THEN -1 ELSE 1 END * " + tail
                + ")";
    }

    @Override
    public Text sum(List<Text> parts) {
        return new Text(Sql.sum(Lists.map(parts, Text::sql)));
    }

    @Override
    public Text times(Multiplier number, Text value) {
        String product = IntStream.range(0, number.origins().length)
                .mapToObj(k -> less(expressions.of(number.numbers().get(k)), number.origins()[k]))
                .collect(Collectors.joining(" * "));
        return new Text(less(product, number.centre()) + " / " + Sql.number(number.scale()) + " * " + value.sql);
    }

    private static String less(String value, double origin) {
        return "(" + value + (origin == 0 ? "" : " - " + Sql.number(origin)) + ")";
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
        String x = expressions.of(curve.variable());
        if (curve.cyclic()) {
            String period = Sql.number(space.upper() - space.lower());
            // Spark's FLOOR gives a long, and rounding may leave the phase just outside its period.
            x = "(" + x + " - " + period + " * FLOOR((" + x + " - " + Sql.number(space.lower()) + ") / " + period
                    + "))";
        }
        return Sql.piecewise(
                x, space.breaks(), space.polynomials(beta), curve.cyclic() ? Extrapolation.CONSTANT : curve.beyond());
    }
}
