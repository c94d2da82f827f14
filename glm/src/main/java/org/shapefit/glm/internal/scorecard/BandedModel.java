package org.shapefit.glm.internal.scorecard;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.Basis;
import org.shapefit.glm.internal.basis.ProductBasis;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Missing;
import org.shapefit.glm.internal.formula.FormulaParser;
import org.shapefit.glm.internal.formula.FormulaSpec;
import org.shapefit.glm.internal.model.FittedModel;
import org.shapefit.glm.internal.model.RatedRows;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.scoring.Unbounded;
import org.shapefit.glm.internal.terms.Intercept;
import org.shapefit.glm.internal.terms.LinearSpec;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.glm.internal.terms.TermSpec;

/**
 * Writes some tables as an ordinary model of factors, so that they are scored, explained, saved and exported as any
 * model is.
 */
final class BandedModel {
    private final FittedModel source;
    private final List<TermSpec> terms = new ArrayList<>(List.of(new Intercept()));
    private final List<Basis> bases = new ArrayList<>(List.of(ProductBasis.CONSTANT));
    private final DoubleStream.Builder beta = DoubleStream.builder();
    private final DoubleStream.Builder unbounded = DoubleStream.builder();
    private final Map<String, Double> named = new LinkedHashMap<>();

    private BandedModel(FittedModel source) {
        this.source = source;
    }

    /**
     * Returns the model whose η is a base, plus the tables' effects, plus the fit's offsets.
     *
     * @param scale of that η to the fit's, by which the offsets and the unbounded parts are multiplied
     */
    static FittedModel of(RatedRows rows, Law law, double base, List<EffectTable> tables, double scale) {
        FittedModel source = rows.fit().model();
        Predictor given = source.predictor();
        BandedModel model = new BandedModel(source);
        model.beta.add(base);
        model.unbounded.add(0);
        if (law.levels().isEmpty()) {
            model.named.put(Intercept.NAME, base);
        }
        for (EffectTable table : tables) {
            IntStream.range(0, 1 << table.axes().size()).forEach(gaps -> model.add(table, gaps));
        }
        List<Expression> offsets = Lists.map(
                given.offsets(),
                offset ->
                        scale == 1 ? offset : FormulaParser.expression(Spelling.exact(scale) + " * (" + offset + ")"));
        FormulaSpec fitted = FormulaParser.parse(source.formula());
        FormulaSpec formula = fitted.withIntercept(true)
                .withTerms(model.terms.subList(1, model.terms.size()))
                .withOffsets(offsets);
        if (!law.ownNames().isEmpty()) {
            model.addOwn(law);
        }
        Predictor predictor = new Predictor(
                List.copyOf(model.terms), List.copyOf(model.bases), offsets, given.variables(), given.inputs());
        double[] direction = Vectors.scaled(scale, model.unbounded.build().toArray());
        return rows.model(
                formula.toString(),
                law,
                predictor,
                model.beta.build().toArray(),
                Vectors.largest(direction) > 0
                        ? new Unbounded(direction, new double[model.terms.size()])
                        : Unbounded.NONE,
                model.named);
    }

    /** Copies the thresholds or the scale, which are the last term. */
    private void addOwn(Law law) {
        Predictor given = source.predictor();
        int last = given.terms().size() - 1;
        terms.add(given.terms().get(last));
        bases.add(given.bases().get(last));
        for (double value : given.part(last, source.beta())) {
            beta.add(value);
            unbounded.add(0);
        }
        law.ownNames().forEach(name -> named.put(name, source.coefficients().get(name)));
    }

    /**
     * Adds the term of a table in which some columns, given as bits, are missing. A gap is first filled, and so falls
     * in the band of its fill; this term takes it from there to its own.
     */
    private void add(EffectTable table, int gaps) {
        List<Bands> axes = table.axes();
        int[] missing = Vectors.which(axes.size(), k -> (gaps >> k & 1) == 1);
        int[] present = Vectors.which(axes.size(), k -> (gaps >> k & 1) == 0);
        if (!Arrays.stream(missing).allMatch(k -> axes.get(k).gaps())) {
            return;
        }
        List<Expression> numbers =
                Lists.of(missing.length, k -> new Missing(axes.get(missing[k]).column()));
        List<Levels> factors =
                Lists.of(present.length, k -> axes.get(present[k]).factor());
        ProductBasis basis = new ProductBasis(numbers, new double[numbers.size()], factors, 0, 1);
        terms.add(new LinearSpec(basis.variables(), Lists.map(factors, Levels::variable)));
        bases.add(basis);
        for (int column = 0; column < basis.size(); column++) {
            int[] levels = basis.levels(column);
            int[] bands = new int[axes.size()];
            List<String> name = new ArrayList<>(Lists.map(numbers, Expression::label));
            for (int f = 0; f < present.length; f++) {
                Bands axis = axes.get(present[f]);
                bands[present[f]] = levels[f];
                name.add(axis.column() + "[" + axis.label(levels[f]) + "]");
            }
            double value = beyondFills(table.effects(), axes, bands, gaps);
            beta.add(value);
            unbounded.add(beyondFills(table.unbounded(), axes, bands, gaps));
            named.put(String.join(":", name), value);
        }
    }

    /** Returns a table's value, differenced in each missing column between its gaps and the band of its fill. */
    private double beyondFills(double[] table, List<Bands> axes, int[] bands, int gaps) {
        if (gaps == 0) {
            return table[EffectTable.cell(axes, k -> bands[k])];
        }
        int first = Integer.numberOfTrailingZeros(gaps);
        int rest = gaps - (1 << first);
        Bands axis = axes.get(first);
        bands[first] = axis.present();
        double own = beyondFills(table, axes, bands, rest);
        bands[first] = axis.find(Objects.requireNonNull(source.inputs().fills().get(axis.column())));
        return own - beyondFills(table, axes, bands, rest);
    }
}
