package org.shapefit.examples;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The slides' travelling salesman, by local search, simulated annealing and a genetic search. A route is an order of
 * the cities.
 */
record Route(double[][] cities) {
    private static final int POPULATION = 100;

    static Route of(int count) {
        Random random = new Random(2);
        return new Route(Algebra.matrix(count, i -> random.doubles(2).toArray()));
    }

    double length(List<Integer> route) {
        return Algebra.sum(route.size(), k -> {
            double[] from = cities[route.get(k)];
            double[] to = cities[route.get((k + 1) % route.size())];
            return Math.hypot(from[0] - to[0], from[1] - to[1]);
        });
    }

    private List<Integer> shuffled(Random random) {
        List<Integer> route =
                new ArrayList<>(IntStream.range(0, cities.length).boxed().toList());
        Collections.shuffle(route, random);
        return route;
    }

    /** A neighbour travels one stretch backwards. */
    private List<Integer> neighbour(List<Integer> route, Random random) {
        List<Integer> next = new ArrayList<>(route);
        Collections.reverse(stretch(next, random));
        return next;
    }

    private static List<Integer> stretch(List<Integer> route, Random random) {
        int from = random.nextInt(route.size());
        return route.subList(from, random.nextInt(from, route.size()) + 1);
    }

    /**
     * Takes a longer route with chance exp(−increase/temperature), as the temperature falls a thousandfold. From 0,
     * that is local search.
     */
    List<Integer> annealed(double temperature, int steps, Random random) {
        List<Integer> route = shuffled(random);
        for (int step = 0; step < steps; step++) {
            List<Integer> next = neighbour(route, random);
            if (length(next) - length(route)
                    <= temperature * Math.pow(1e-3, (double) step / steps) * random.nextExponential()) {
                route = next;
            }
        }
        return route;
    }

    /**
     * The shorter half survives each generation. A child has a stretch of one parent, the other cities in the other
     * parent's order, and a mutation.
     */
    List<Integer> evolved(int generations, Random random) {
        List<List<Integer>> routes = new ArrayList<>(
                Stream.generate(() -> shuffled(random)).limit(POPULATION).toList());
        for (int generation = 0; generation < generations; generation++) {
            for (int k = POPULATION / 2; k < POPULATION; k++) {
                Set<Integer> child = new LinkedHashSet<>(stretch(routes.get(random.nextInt(POPULATION / 2)), random));
                child.addAll(routes.get(random.nextInt(POPULATION / 2)));
                routes.set(k, neighbour(List.copyOf(child), random));
            }
            routes.sort(Comparator.comparingDouble(this::length));
        }
        return routes.get(0);
    }

    static void run(PrintStream out) {
        Route map = of(30);
        Random random = new Random(1);
        out.printf(Locale.ROOT, "a random route %.4f%n", map.length(map.shuffled(random)));
        out.printf(Locale.ROOT, "local search   %.4f%n", map.length(map.annealed(0, 30_000, random)));
        out.printf(Locale.ROOT, "annealing      %.4f%n", map.length(map.annealed(1, 30_000, random)));
        out.printf(Locale.ROOT, "genetic search %.4f%n", map.length(map.evolved(300, random)));
    }
}
