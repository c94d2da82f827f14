package org.shapefit.glm.internal.scoring;

import java.io.Serializable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.basis.ProductBasis;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Tree;
import org.shapefit.glm.internal.terms.Intercept;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * What reasons and unseen levels need to know of the fitted rows, where the means that centre the terms do not tell it.
 *
 * @param terms each term's mean, whether or not it is shown centred
 * @param offsets each offset's mean
 * @param columns the spread of each column that shares a term or an offset with another
 * @param levels the share of each level of the {@link #uncountedFactors}
 */
public record Averages(
        double[] terms, double[] offsets, Map<String, ColumnShares> columns, Map<Levels, double[]> levels)
        implements Serializable {
    /** Says whether a model with these centres of its columns needs them. */
    public static boolean areNeeded(Predictor predictor, double[] centres) {
        IntPredicate isUncentred =
                t -> predictor.bases().get(t).spansConstant() && Vectors.largest(predictor.part(t, centres)) == 0;
        return !(predictor.terms().get(0) instanceof Intercept)
                || !predictor.offsets().isEmpty()
                || !sharedColumns(predictor).isEmpty()
                || !uncountedFactors(predictor, centres).isEmpty()
                || IntStream.range(0, predictor.terms().size()).anyMatch(isUncentred);
    }

    /** Returns the share of each level of a factor, if it has a centred main effect, whose centres are those shares. */
    static Optional<double[]> counted(Levels factor, Predictor predictor, double[] centres) {
        return IntStream.range(0, predictor.bases().size())
                .filter(t -> predictor.bases().get(t) instanceof ProductBasis basis
                        && basis.numbers().isEmpty()
                        && basis.factors().equals(List.of(factor)))
                .mapToObj(t -> predictor.part(t, centres))
                .filter(shares -> Vectors.sum(shares) > 0)
                .findFirst();
    }

    /** Returns the factors that have no centred main effect, as g has none in 0 + g or in x:g. */
    public static List<Levels> uncountedFactors(Predictor predictor, double[] centres) {
        return predictor.bases().stream()
                .flatMap(basis -> basis.factors().stream())
                .distinct()
                .filter(factor -> counted(factor, predictor, centres).isEmpty())
                .toList();
    }

    /** Returns the columns that share an offset, or a term that is not random, with another. */
    public static List<String> sharedColumns(Predictor predictor) {
        Stream<List<String>> ofTerms = IntStream.range(0, predictor.terms().size())
                .filter(t -> !predictor.terms().get(t).isRandom())
                .mapToObj(t -> predictor.alone(t).columns());
        return Stream.concat(
                        ofTerms,
                        predictor.offsets().stream()
                                .map(offset -> offset.columns().distinct().toList()))
                .filter(columns -> columns.size() > 1)
                .flatMap(List::stream)
                .distinct()
                .toList();
    }

    /** Returns its fields in a model file. */
    public Fields save() {
        return new Fields()
                .put("terms", terms)
                .put("offsets", offsets)
                .put(
                        "columns",
                        Lists.map(
                                new TreeMap<>(columns).entrySet(),
                                own -> own.getValue().save(own.getKey())))
                .put(
                        "factors",
                        levels.isEmpty()
                                ? null
                                : Lists.map(
                                        levels.entrySet(),
                                        own -> own.getKey().save().put("shares", own.getValue())));
    }

    /** Reads what {@link #save} wrote. */
    public static Averages read(Tree entry, Predictor predictor, Function<String, Expression> parser) {
        Map<String, ColumnShares> columns = new HashMap<>();
        entry.list("columns").forEach(column -> columns.put(column.get("name").text(), ColumnShares.read(column)));
        if (!columns.keySet().containsAll(sharedColumns(predictor))) {
            throw entry.get("columns").wrong("a list of all the columns that share a term");
        }
        Map<Levels, double[]> levels = new LinkedHashMap<>();
        for (Tree own : entry.list("factors")) {
            Levels factor = Levels.read(own, parser);
            levels.put(factor, own.get("shares").numbers(factor.size()));
        }
        return new Averages(
                entry.get("terms").numbers(predictor.terms().size()),
                entry.get("offsets").numbers(predictor.offsets().size()),
                Map.copyOf(columns),
                levels);
    }
}
