package org.shapefit.glm.internal.scoring;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.interpolation.DividedDifferenceInterpolator;
import org.apache.commons.numbers.gamma.Erfcx;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Link;
import org.shapefit.glm.Unseen;
import org.shapefit.glm.internal.basis.Basis;
import org.shapefit.glm.internal.basis.ByLevelBasis;
import org.shapefit.glm.internal.basis.CurveBasis;
import org.shapefit.glm.internal.basis.GroupBasis;
import org.shapefit.glm.internal.basis.Part;
import org.shapefit.glm.internal.basis.PolynomialBasis;
import org.shapefit.glm.internal.basis.ProductBasis;
import org.shapefit.glm.internal.basis.VaryingBasis;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.spi.Sql;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.splines.internal.SplineSpace;

/** Writes a fitted model's prediction as one SQL expression. */
public final class SqlModel {
    /**
     * The degree of the polynomial that gives the normal tail to 10⁻¹² of itself, and the z at which its variable is
     * half way.
     */
    private static final int NORMAL_DEGREE = 22;

    private static final double NORMAL_MIDDLE = 4;

    private final Scoring model;
    private final Sql sql;
    private final SqlExpressions expressions;

    private SqlModel(Scoring model, Sql sql) {
        this.model = model;
        this.sql = sql;
        expressions = new SqlExpressions(sql, model.predictor().inputs());
    }

    /**
     * Returns the expression, which is NULL where a value is missing or a level unseen, unless the model says
     * otherwise.
     */
    public static String of(Scoring model, Law law, Sql sql) {
        Predictor predictor = model.predictor();
        Sql.checkLength(20.0 * predictor.size());
        SqlModel writer = new SqlModel(model, sql);
        String eta = Sql.sum(Stream.concat(
                        IntStream.range(0, predictor.bases().size())
                                .mapToObj(t -> writer.term(predictor.bases().get(t), predictor.first(t))),
                        predictor.offsets().stream().map(writer.expressions::of))
                .toList());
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
        return sql.bound(
                eta,
                "shapefit_eta",
                own -> "(" + Sql.number(law.levels().size()) + " - "
                        + Sql.sum(Arrays.stream(law.own())
                                .mapToObj(threshold ->
                                        inverse(law.link(), "(" + Sql.number(threshold) + " - " + own + ")"))
                                .toList())
                        + ")");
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
        String tail = "EXP(- " + z + " * " + z + " / 2) * " + t + " * "
                + Sql.polynomial(
                        new DividedDifferenceInterpolator()
                                .interpolate(nodes, values)
                                .getCoefficients(),
                        "(2 * " + t + " - 1)");
        return "(CASE WHEN " + z + " > 0 THEN 1 ELSE 0 END + CASE WHEN " + z + " > 0 THEN -1 ELSE 1 END * " + tail
                + ")";
    }

    private String term(Basis basis, int first) {
        double[] beta = model.beta();
        if (!basis.margins().isEmpty()) {
            return surface(basis.margins(), first, basis.size());
        }
        if (basis instanceof ProductBasis product) {
            String cell = cell(product.factors(), first, 1);
            String numbers = IntStream.range(0, product.numbers().size())
                    .mapToObj(k -> "(" + expressions.of(product.numbers().get(k)) + " - "
                            + Sql.number(product.origins()[k]) + ")")
                    .collect(Collectors.joining(" * "));
            return numbers.isEmpty()
                    ? cell
                    : "(" + numbers + " - " + Sql.number(product.centre()) + ") / " + Sql.number(product.scale())
                            + " * " + cell;
        }
        if (basis instanceof ByLevelBasis levels) {
            List<Part> parts = levels.parts();
            return byLevel(
                    levels.by(),
                    level -> term(
                            parts.get(level).basis(), first + parts.get(level).first()));
        }
        if (basis instanceof VaryingBasis varying) {
            return times(term(varying.inner(), first), varying.by(), varying.scale());
        }
        if (basis instanceof GroupBasis groups) {
            return times(
                    groups.groups().isEmpty() ? Sql.number(0) : Objects.requireNonNull(group(groups, first, 0, 0)),
                    groups.slope(),
                    groups.scale());
        }
        return Sql.sum(
                basis instanceof PolynomialBasis polynomial
                        ? IntStream.range(0, basis.size())
                                .mapToObj(k -> times(
                                        Sql.number(beta[first + k]),
                                        polynomial.first().withColumn(k + 1),
                                        basis.scale()))
                                .toList()
                        : List.of());
    }

    private String times(String value, @Nullable Expression number, double scale) {
        return number == null ? value : value + " * (" + expressions.of(number) + " / " + Sql.number(scale) + ")";
    }

    private String byLevel(Levels factor, IntFunction<String> atLevel) {
        double[] shares = model.unseen() == Unseen.AVERAGE ? model.shares(factor) : new double[0];
        List<String> values =
                IntStream.range(0, factor.size()).mapToObj(atLevel).toList();
        return expressions.byLevel(
                factor,
                values::get,
                shares.length == 0
                        ? "NULL"
                        : Sql.sum(IntStream.range(0, shares.length)
                                .mapToObj(level -> Sql.number(shares[level]) + " * " + values.get(level))
                                .toList()));
    }

    private String cell(List<Levels> factors, int first, int stride) {
        return factors.isEmpty()
                ? Sql.number(model.beta()[first])
                : byLevel(
                        factors.get(0),
                        level -> cell(
                                factors.subList(1, factors.size()),
                                first + stride * level,
                                stride * factors.get(0).size()));
    }

    /**
     * Returns the effect of a row's group among those that share a cell of the first few factors, or null if none of
     * them occurs.
     */
    private @Nullable String group(GroupBasis basis, int first, int depth, double cell) {
        double span =
                basis.groups().stream().skip(depth).mapToDouble(Levels::size).reduce(1, (a, b) -> a * b);
        int at = Arrays.binarySearch(basis.cells(), cell * span);
        int next = at >= 0 ? at : -at - 1;
        if (next == basis.size() || basis.cells()[next] >= (cell + 1) * span) {
            return null;
        }
        if (depth == basis.groups().size()) {
            return Sql.number(model.beta()[first + next]);
        }
        Levels factor = basis.groups().get(depth);
        return expressions.byLevel(
                factor, level -> group(basis, first, depth + 1, cell * factor.size() + level), Sql.number(0));
    }

    /** A surface is a sum over its first variable's B-splines, each times a surface in the rest. */
    private String surface(List<CurveBasis> margins, int first, int size) {
        CurveBasis lead = margins.get(0);
        if (margins.size() == 1) {
            return curve(lead, Arrays.copyOfRange(model.beta(), first, first + size));
        }
        int each = size / lead.size();
        String sum = Sql.sum(IntStream.range(0, lead.size())
                .mapToObj(f -> curve(lead, Vectors.unit(lead.size(), f)) + " * "
                        + surface(margins.subList(1, margins.size()), first + f * each, each))
                .toList());
        Sql.checkLength(sum.length());
        return sum;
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
