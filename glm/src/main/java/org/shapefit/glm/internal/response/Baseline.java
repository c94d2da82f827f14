package org.shapefit.glm.internal.response;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleBiFunction;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Tree;

/**
 * The cumulative hazard of the average row in each stratum of a Cox model (Breslow, 1974).
 *
 * @param columns the levels of each column of the strata
 */
public record Baseline(List<Levels> columns, Map<List<Integer>, Curve> curves) implements Serializable {
    /**
     * One stratum's steps.
     *
     * @param times of its events, rising
     * @param end the last time at which any of its rows was seen
     */
    public record Curve(double[] times, double[] hazards, double end) implements Serializable {
        /** Returns the cumulative hazard at a time; NaN after the end, where the data say nothing. */
        double at(double time) {
            int last = Vectors.floorIndex(times, RiskSets.lastTiedWith(time));
            return time > RiskSets.lastTiedWith(end) ? Double.NaN : last < 0 ? 0 : hazards[last];
        }

        /** Returns the first time at which it reaches a value; NaN if it never does. */
        double reaching(double hazard) {
            int found = Arrays.binarySearch(hazards, hazard);
            int first = found >= 0 ? found : -found - 1;
            return first < times.length ? times[first] : Double.NaN;
        }
    }

    static Baseline of(List<String> strata, Frame rows, RiskSets sets, double[] stops, double[] eta) {
        List<Levels> columns = Lists.map(strata, column -> {
            Expression name = new Expression.Name(column);
            return new Levels(
                    name,
                    Arrays.stream(sets.strata)
                            .map(members -> Levels.labelOf(name, rows, members[0]))
                            .distinct()
                            .sorted()
                            .toList());
        });
        List<int[]> codes = Lists.map(columns, levels -> levels.codes(rows));
        double[] steps = sets.at(eta).steps();
        Map<List<Integer>, Curve> curves = new HashMap<>();
        int first = 0;
        for (int[] members : sets.strata) {
            int spare = first;
            while (!sets.isSpare(spare)) {
                spare++;
            }
            int last = spare - 1;
            double[] hazards = Vectors.of(spare - first, k -> steps[last - k]);
            Arrays.parallelPrefix(hazards, Double::sum);
            curves.put(
                    Lists.map(codes, own -> own[members[0]]),
                    new Curve(
                            Vectors.of(hazards.length, k -> sets.times[last - k]),
                            hazards,
                            Arrays.stream(members)
                                    .mapToDouble(row -> stops[row])
                                    .max()
                                    .orElseThrow()));
            first = spare + 1;
        }
        return new Baseline(columns, curves);
    }

    /** Returns the last time at which any row was seen. */
    public double end() {
        return curves.values().stream().mapToDouble(Curve::end).max().orElseThrow();
    }

    /** Returns each row's chance of lasting beyond a time, given its η. */
    public double[] survival(Frame strata, double[] eta, double time) {
        Checks.finite("the time", time);
        return each(strata, eta, (curve, ratio) -> Math.exp(-ratio * curve.at(time)));
    }

    /** Returns the time by which a share of such rows have had the event. */
    public double[] quantile(Frame strata, double[] eta, double share) {
        Checks.fraction("the quantile", share);
        return each(strata, eta, (curve, ratio) -> curve.reaching(-Math.log1p(-share) / ratio));
    }

    /** Returns each row's stratum, or an empty one if it misses a value, and refuses one that the fit did not see. */
    public List<Optional<List<Integer>>> keys(Frame strata) {
        List<int[]> codes = Lists.map(columns, levels -> levels.find(strata));
        BitSet incomplete = strata.incomplete();
        return Lists.of(strata.size(), row -> {
            List<Integer> key = Lists.map(codes, own -> own[row]);
            if (!incomplete.get(row) && !curves.containsKey(key)) {
                throw strata.error(
                        row,
                        "the stratum "
                                + Spelling.list(Lists.map(
                                        columns,
                                        levels -> Spelling.quote(Levels.labelOf(levels.variable(), strata, row))))
                                + " was not seen in fitting, so it has no survival curve");
            }
            return incomplete.get(row) ? Optional.empty() : Optional.of(key);
        });
    }

    private double[] each(Frame strata, double[] eta, ToDoubleBiFunction<Curve, Double> value) {
        List<Optional<List<Integer>>> keys = keys(strata);
        return Vectors.of(
                eta.length,
                row -> keys.get(row)
                        .filter(key -> !Double.isNaN(eta[row]))
                        .map(curves::get)
                        .map(curve -> value.applyAsDouble(curve, Math.exp(eta[row])))
                        .orElse(Double.NaN));
    }

    List<Fields> save() {
        List<Map.Entry<List<Integer>, Curve>> sorted = new ArrayList<>(curves.entrySet());
        sorted.sort(Comparator.comparing(entry -> entry.getKey().toString()));
        return Lists.map(
                sorted,
                entry -> new Fields()
                        .put(
                                "stratum",
                                Lists.of(
                                        columns.size(),
                                        c -> columns.get(c)
                                                .labels()
                                                .get(entry.getKey().get(c))))
                        .put("times", entry.getValue().times)
                        .put("hazards", entry.getValue().hazards)
                        .put("end", entry.getValue().end));
    }

    static Baseline read(List<String> strata, Tree saved) {
        List<Tree> entries = saved.list();
        if (entries.isEmpty()
                || entries.stream()
                        .anyMatch(entry -> entry.get("stratum").texts().size() != strata.size())) {
            throw saved.wrong("a curve for each stratum");
        }
        List<Levels> columns = Lists.of(
                strata.size(),
                c -> new Levels(
                        new Expression.Name(strata.get(c)),
                        entries.stream()
                                .map(entry -> entry.get("stratum").texts().get(c))
                                .distinct()
                                .sorted()
                                .toList()));
        Map<List<Integer>, Curve> curves = new HashMap<>();
        for (Tree entry : entries) {
            double[] times = entry.get("times").numbers();
            curves.put(
                    Lists.of(
                            strata.size(),
                            c -> columns.get(c)
                                    .position(entry.get("stratum").texts().get(c))),
                    new Curve(
                            times,
                            entry.get("hazards").numbers(times.length),
                            entry.get("end").number()));
        }
        return new Baseline(columns, curves);
    }
}
