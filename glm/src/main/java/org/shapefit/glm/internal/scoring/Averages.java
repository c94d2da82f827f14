package org.shapefit.glm.internal.scoring;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Tree;
import org.shapefit.glm.internal.terms.Intercept;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * What reasons need to know of the fitted rows, where the means that centre the terms do not tell it.
 *
 * @param terms each term's mean, whether or not it is shown centred
 * @param offsets each offset's mean
 * @param columns the spread of each column that shares a term or an offset with another
 */
public record Averages(double[] terms, double[] offsets, Map<String, ColumnShares> columns) implements Serializable {
    /** Says whether a model with these centres of its columns needs them. */
    public static boolean areNeeded(Predictor predictor, double[] centres) {
        IntPredicate isUncentred =
                t -> predictor.bases().get(t).spansConstant() && Vectors.largest(predictor.part(t, centres)) == 0;
        return !(predictor.terms().get(0) instanceof Intercept)
                || !predictor.offsets().isEmpty()
                || !sharedColumns(predictor).isEmpty()
                || IntStream.range(0, predictor.terms().size()).anyMatch(isUncentred);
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
                                own -> own.getValue().save(own.getKey())));
    }

    /** Reads what {@link #save} wrote. */
    public static Averages read(Tree entry, Predictor predictor) {
        Map<String, ColumnShares> columns = new HashMap<>();
        entry.list("columns").forEach(column -> columns.put(column.get("name").text(), ColumnShares.read(column)));
        if (!columns.keySet().containsAll(sharedColumns(predictor))) {
            throw entry.get("columns").wrong("a list of all the columns that share a term");
        }
        return new Averages(
                entry.get("terms").numbers(predictor.terms().size()),
                entry.get("offsets").numbers(predictor.offsets().size()),
                Map.copyOf(columns));
    }
}
