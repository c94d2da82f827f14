package org.shapefit.io.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Link;
import org.shapefit.glm.internal.Access;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.family.Likelihood;
import org.shapefit.glm.internal.family.Loss;
import org.shapefit.glm.internal.fit.FittedModel;
import org.shapefit.glm.internal.fit.Uncertainty;
import org.shapefit.glm.internal.formula.FormulaParser;
import org.shapefit.glm.internal.terms.Basis;
import org.shapefit.glm.internal.terms.CurveBasis;
import org.shapefit.glm.internal.terms.Levels;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.glm.internal.terms.ProductBasis;
import org.shapefit.glm.internal.terms.TensorBasis;
import org.shapefit.splines.internal.SplineSpace;

/** The JSON form of a fitted GLM; docs/files.md describes it. */
final class GlmFormat {
    private GlmFormat() {}

    static Map<String, Object> write(FittedModel model) {
        Predictor predictor = model.predictor();
        Uncertainty uncertainty = model.uncertainty();
        Likelihood family = model.family();
        Loss loss = family.loss();
        List<Map<String, Object>> terms = IntStream.range(0, predictor.bases().size())
                .mapToObj(t -> basis(
                                new Fields().put("label", predictor.labels().get(t)),
                                predictor.bases().get(t))
                        .put("beta", model.part(t, model.beta()))
                        .put("means", model.part(t, model.columnMeans()))
                        .map())
                .toList();
        return new Fields()
                .put("kind", "glm")
                .put("formula", model.formula())
                .put("family", family.name())
                .put("link", family.link().toString())
                .put("lossScale", loss == null ? null : loss.scale())
                .put(
                        "coefficients",
                        model.coefficients().entrySet().stream()
                                .map(c -> new Fields()
                                        .put("name", c.getKey())
                                        .put("value", c.getValue())
                                        .map())
                                .toList())
                .put("terms", terms)
                .put("offsets", texts(predictor.offsets()))
                .put(
                        "uncertainty",
                        uncertainty == null
                                ? null
                                : new Fields()
                                        .put("dispersion", uncertainty.dispersion())
                                        .put("residualDegrees", uncertainty.residualDegrees())
                                        .put("covariance", triangle(uncertainty.covariance()))
                                        .put("cautious", triangle(uncertainty.cautious()))
                                        .map())
                .map();
    }

    private static List<String> texts(List<Expression> expressions) {
        return expressions.stream().map(Expression::toString).toList();
    }

    private static Fields basis(Fields fields, Basis basis) {
        if (basis instanceof ProductBasis product) {
            return fields.put("basis", "product")
                    .put("numbers", texts(product.numbers()))
                    .put(
                            "factors",
                            product.factors().stream()
                                    .map(f -> new Fields()
                                            .put("variable", f.variable().toString())
                                            .put("levels", f.labels())
                                            .map())
                                    .toList())
                    .put("centre", product.centre())
                    .put("scale", product.scale());
        }
        if (basis instanceof CurveBasis curve) {
            SplineSpace space = curve.space();
            return fields.put("basis", "spline")
                    .put("variable", curve.variable().toString())
                    .put("degree", space.degree())
                    .put("lower", space.lower())
                    .put("knots", space.interiorKnots())
                    .put("upper", space.upper())
                    .put("beyond", Spelling.of(curve.beyond()));
        }
        return fields.put("basis", "tensor")
                .put(
                        "margins",
                        ((TensorBasis) basis)
                                .margins().stream()
                                        .map(margin ->
                                                basis(new Fields(), margin).map())
                                        .toList());
    }

    static FittedModel read(Tree tree) {
        Likelihood family = Access.get()
                .spec(Glm.of(tree.get("formula").text())
                        .withFamily(Family.parse(tree.get("family").text())
                                .withLink(Link.parse(tree.get("link").text()))))
                .family();
        Loss loss = family.loss();
        List<String> labels = new ArrayList<>();
        List<Basis> bases = new ArrayList<>();
        double[] beta = new double[0];
        double[] means = new double[0];
        for (Tree term : tree.get("terms").list()) {
            Basis basis = basis(term);
            labels.add(term.get("label").text());
            bases.add(basis);
            beta = Vectors.concat(beta, term.get("beta").numbers(basis.size()));
            means = Vectors.concat(means, term.get("means").numbers(basis.size()));
        }
        Map<String, Double> coefficients = new LinkedHashMap<>();
        tree.get("coefficients")
                .list()
                .forEach(entry -> coefficients.put(
                        entry.get("name").text(), entry.get("value").number()));
        return new FittedModel(
                tree.get("formula").text(),
                loss == null
                        ? family
                        : family.withLoss(loss.at(tree.get("lossScale").number(), 0)),
                new Predictor(List.copyOf(labels), List.copyOf(bases), expressions(tree.get("offsets"))),
                beta,
                means,
                Collections.unmodifiableMap(coefficients),
                tree.has("uncertainty") ? uncertainty(tree.get("uncertainty"), beta.length) : null);
    }

    private static List<double[]> triangle(double[][] matrix) {
        return IntStream.range(0, matrix.length)
                .mapToObj(i -> Arrays.copyOf(matrix[i], i + 1))
                .toList();
    }

    private static double[][] symmetric(Tree triangle, int size) {
        List<Tree> rows = triangle.list();
        if (rows.size() != size) {
            throw triangle.wrong("a lower triangle of " + size + " rows");
        }
        return Matrices.mirror(Matrices.transpose(Matrices.of(
                size, i -> Arrays.copyOf(rows.get(i).numbers(i + 1), size))));
    }

    private static Uncertainty uncertainty(Tree tree, int size) {
        return new Uncertainty(
                symmetric(tree.get("covariance"), size),
                symmetric(tree.get("cautious"), size),
                tree.get("dispersion").number(),
                tree.number("residualDegrees", Double.POSITIVE_INFINITY));
    }

    private static List<Expression> expressions(Tree texts) {
        return texts.texts().stream().map(FormulaParser::expression).toList();
    }

    private static Basis basis(Tree term) {
        return switch (term.get("basis").text()) {
            case "product" ->
                new ProductBasis(
                        expressions(term.get("numbers")),
                        term.get("factors").list().stream()
                                .map(f -> new Levels(
                                        FormulaParser.expression(
                                                f.get("variable").text()),
                                        f.get("levels").texts()))
                                .toList(),
                        term.get("centre").number(),
                        Checks.positive("scale", term.get("scale").number()));
            case "spline" -> curve(term);
            case "tensor" ->
                new TensorBasis(term.get("margins").list().stream()
                        .map(GlmFormat::curve)
                        .toList());
            default -> throw term.get("basis").wrong("product, spline or tensor");
        };
    }

    private static CurveBasis curve(Tree term) {
        SplineSpace space = SplineSpace.of(
                term.get("lower").number(),
                term.get("knots").numbers(),
                term.get("upper").number(),
                (int) term.get("degree").number());
        return new CurveBasis(
                FormulaParser.expression(term.get("variable").text()),
                space,
                Spelling.constant(
                        Extrapolation.class, "rule", term.get("beyond").text()));
    }
}
