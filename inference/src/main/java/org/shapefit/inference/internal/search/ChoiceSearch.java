package org.shapefit.inference.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.inference.ModelSearch;
import org.shapefit.inference.internal.simulation.Simulation;

/** Minimises a costly score over lists of choices, each from 0 to its size − 1. No list is scored twice. */
public final class ChoiceSearch {
    /** Up to this many models, the automatic strategy fits them all. */
    private static final int SMALL = 256;

    private static final int MOST_EXHAUSTIVE = 1_000_000;
    private static final int RESTARTS = 4;
    private static final int POPULATION = 24;

    /** The first temperature, on the scale of a deviance: a rise of 10 is taken freely. */
    private static final double HOT = 20;

    /** The last, at which a rise of 1 is hardly ever taken. */
    private static final double COLD = 0.2;

    private final int[] sizes;
    private final ToDoubleFunction<List<Integer>> score;
    private final Simulation simulation;
    private final SplittableRandom random;
    private final Map<List<Integer>, Double> seen = new LinkedHashMap<>();

    /** Takes the number of alternatives in each choice. */
    public ChoiceSearch(int[] sizes, ToDoubleFunction<List<Integer>> score, Simulation simulation) {
        this.sizes = sizes;
        this.score = score;
        this.simulation = simulation;
        random = new SplittableRandom(simulation.seed());
    }

    /** Returns every list that was scored, best first; of scores equal but for rounding, the earlier choice. */
    public List<Map.Entry<List<Integer>, Double>> run(ModelSearch.Strategy strategy) {
        double count = Arrays.stream(sizes).asDoubleStream().reduce(1, (a, b) -> a * b);
        switch (count == 1
                ? ModelSearch.Strategy.EXHAUSTIVE
                : strategy != ModelSearch.Strategy.AUTOMATIC
                        ? strategy
                        : count <= SMALL ? ModelSearch.Strategy.EXHAUSTIVE : ModelSearch.Strategy.LOCAL) {
            case LOCAL ->
                IntStream.rangeClosed(0, RESTARTS)
                        .forEach(start -> descend(choose(k -> start == 0 ? 0 : random.nextInt(sizes[k]))));
            case ANNEALING -> descend(anneal());
            case GENETIC -> descend(evolve());
            default -> {
                Checks.require(
                        count <= MOST_EXHAUSTIVE,
                        "there are " + Spelling.rounded(count)
                                + " models, but the limit of an exhaustive search is a million; choose another strategy");
                ranked(Lists.of((int) count, this::numbered));
            }
        }
        return Lists.map(ranked(List.copyOf(seen.keySet())), choice -> Map.entry(choice, scoreOf(choice)));
    }

    private List<Integer> choose(IntUnaryOperator choice) {
        return IntStream.range(0, sizes.length).map(choice).boxed().toList();
    }

    private List<Integer> numbered(int number) {
        return choose(k -> number / Arrays.stream(sizes, 0, k).reduce(1, Math::multiplyExact) % sizes[k]);
    }

    private List<Integer> changed(List<Integer> choice, int place, int value) {
        return choose(k -> k == place ? value : choice.get(k));
    }

    private double scoreOf(List<Integer> choice) {
        return seen.computeIfAbsent(choice, score::applyAsDouble);
    }

    /** Scores the new ones among some lists on all cores, and returns them all, best first. */
    private List<List<Integer>> ranked(List<List<Integer>> choices) {
        List<List<Integer>> fresh = choices.stream()
                .distinct()
                .filter(choice -> !seen.containsKey(choice))
                .toList();
        List<Double> scores = simulation.each(fresh.size(), k -> score.applyAsDouble(fresh.get(k)));
        IntStream.range(0, fresh.size()).forEach(k -> seen.put(fresh.get(k), scores.get(k)));
        return choices.stream()
                .sorted(Comparator.<List<Integer>>comparingDouble(choice -> Math.rint(1e3 * scoreOf(choice)))
                        .thenComparingInt(
                                choice -> choice.stream().mapToInt(k -> k).sum()))
                .toList();
    }

    private void descend(List<Integer> start) {
        List<Integer> at = null;
        for (List<Integer> next = start; !next.equals(at); ) {
            List<Integer> here = next;
            at = here;
            List<List<Integer>> neighbours = new ArrayList<>(List.of(here));
            IntStream.range(0, sizes.length)
                    .forEach(k -> neighbours.addAll(Lists.of(sizes[k], value -> changed(here, k, value))));
            next = ranked(neighbours).get(0);
        }
    }

    private List<Integer> anneal() {
        int steps = 30 * Arrays.stream(sizes).sum();
        List<Integer> at = choose(k -> 0);
        for (int step = 0; step < steps; step++) {
            Parallel.checkInterrupt();
            int place = random.nextInt(sizes.length);
            List<Integer> next = changed(at, place, random.nextInt(sizes[place]));
            if (scoreOf(next) - scoreOf(at)
                    < HOT * Math.pow(COLD / HOT, (double) step / steps) * random.nextExponential()) {
                at = next;
            }
            simulation.listener().progress(step + 1, steps);
        }
        return ranked(List.copyOf(seen.keySet())).get(0);
    }

    private List<Integer> evolve() {
        List<List<Integer>> population = ranked(Stream.generate(() -> choose(k -> random.nextInt(sizes[k])))
                .limit(POPULATION)
                .toList());
        for (int generation = 0; generation < 10 + 2 * sizes.length; generation++) {
            List<List<Integer>> parents = population;
            // The better of two random ranks is a parent; the best list always survives.
            Supplier<List<Integer>> parent =
                    () -> parents.get(Math.min(random.nextInt(POPULATION), random.nextInt(POPULATION)));
            population = ranked(Stream.concat(
                            Stream.of(parents.get(0)),
                            Stream.generate(() -> {
                                        List<Integer> mother = parent.get();
                                        List<Integer> father = parent.get();
                                        return choose(k -> random.nextInt(sizes.length) == 0
                                                ? random.nextInt(sizes[k])
                                                : (random.nextBoolean() ? mother : father).get(k));
                                    })
                                    .limit(POPULATION - 1))
                    .toList());
        }
        return population.get(0);
    }
}
