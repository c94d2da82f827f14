package org.shapefit.io;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.spi.Access;

/** The made-up rows of the contract suite, and other tables that hold the same information. */
final class ContractData {
    private static final int ROWS = 108;
    private static final int DOSES = 9;

    private ContractData() {}

    /**
     * Returns rows with a response for every family, which rises in x. With gaps, a few miss z or g. {@code -Dseed}
     * gives others.
     */
    static Table table(boolean gaps) {
        Random random = new Random(Integer.getInteger("seed", 1));
        double[] x = Vectors.of(ROWS, i -> (i % DOSES) / (DOSES - 1.0));
        double[] z = random.doubles(ROWS, 0.1, 1).toArray();
        double[] groups = Vectors.of(8, k -> 0.4 * random.nextGaussian());
        double[] eta =
                Vectors.of(ROWS, i -> 1.5 * Math.sqrt(x[i]) - z[i] / 2 + (i / DOSES % 3) / 5.0 + groups[i % 8] - 0.7);
        IntToDoubleFunction claims = i -> Math.floor(3 * Math.exp(eta[i]) * random.nextExponential());
        return Table.builder()
                .add("x", x)
                .add("z", Vectors.of(ROWS, i -> gaps && i % 8 == 3 ? Double.NaN : z[i]))
                .add(
                        "g",
                        IntStream.range(0, ROWS)
                                .mapToObj(i -> gaps && i % 7 == 5
                                        ? null
                                        : List.of("a", "b", "c").get(i / DOSES % 3))
                                .toArray(String[]::new))
                .add("id", Vectors.of(ROWS, i -> i % 8))
                .add("site", Vectors.of(ROWS, i -> i % 22))
                .add("set", Vectors.of(ROWS, i -> i % 11))
                .add("t", Vectors.of(ROWS, i -> i))
                .add("w", Vectors.of(ROWS, i -> 1 + i % 5 % 2))
                .add("m", Vectors.of(ROWS, i -> i % 4 == 1 ? 2 + i % 3 : 1))
                .add("n", Vectors.of(ROWS, i -> 1 + i % 5 / 3))
                .add("e", Vectors.of(ROWS, i -> (i % 5) / 20.0))
                .add("y", Vectors.of(ROWS, i -> Math.exp(eta[i] + 0.3 * random.nextGaussian())))
                .add("seen", Vectors.of(ROWS, i -> random.nextInt(5) > 0 ? 1 : 0))
                .add("event", Vectors.of(ROWS, i -> eta[i] + random.nextGaussian() > 0 ? 1 : 0))
                .add("claims", Vectors.of(ROWS, claims))
                .add("cost", Vectors.of(ROWS, i -> claims.applyAsDouble(i) * random.nextDouble(0.5, 1.5)))
                .add(
                        "grade",
                        Vectors.of(ROWS, i -> Math.max(1, Math.min(3, Math.rint(2 + eta[i] + random.nextGaussian())))))
                .build();
    }

    /** Returns rows that differ only in x, which rises over its range. */
    static Table grid() {
        return with(table(false).select(new int[2 * DOSES - 1]), "x", i -> i / (2 * DOSES - 2.0));
    }

    /** Returns rows with each choice of a usual, a blank and a strange value in every predictor. */
    static Table awkward() {
        Table usual = table(false).select(new int[81]);
        Table numbers = with(
                with(
                        with(usual, "x", i -> new double[] {0.4, Double.NaN, 7}[i % 3]),
                        "z",
                        i -> new double[] {0.6, Double.NaN, 3}[i / 3 % 3]),
                "id",
                i -> new double[] {2, Double.NaN, 99}[i / 9 % 3]);
        String[] g = IntStream.range(0, usual.rows())
                .mapToObj(i -> new String[] {"b", null, "new"}[i / 27])
                .toArray(String[]::new);
        return Access.get().table(Access.get().frame(numbers).with("g", Column.Labels.of(g)));
    }

    static Table with(Table table, String column, IntToDoubleFunction value) {
        return Access.get()
                .table(Access.get().frame(table).with(column, new Column.Numbers(Vectors.of(table.rows(), value))));
    }

    static Table changed(Table table, String column, DoubleUnaryOperator change) {
        double[] values = table.numbers(column);
        return with(table, column, i -> change.applyAsDouble(values[i]));
    }

    static Table only(Table table, List<String> columns) {
        return Access.get().table(Access.get().frame(table).only(columns));
    }

    /** Returns each row as many times as its count, which becomes 1. */
    static Table repeated(Table table) {
        double[] counts = table.numbers("m");
        int[] rows = IntStream.range(0, counts.length)
                .flatMap(i -> IntStream.generate(() -> i).limit((long) counts[i]))
                .toArray();
        return changed(table.select(rows), "m", count -> 1);
    }

    /** Returns the rows and then a few wild ones, which have 0 in one column. */
    static Table withWeightless(Table table, String column) {
        int size = table.rows();
        Table longer =
                table.select(IntStream.range(0, size + 3).map(i -> i % size).toArray());
        for (String name : List.of("x", "z", "y", "id", "site", "grade", column)) {
            double[] values = longer.numbers(name);
            longer = with(longer, name, i -> i < size ? values[i] : name.equals(column) ? 0 : 1000 + i);
        }
        return longer;
    }

    /** Returns a covariance that falls with the distance in time. */
    static double[][] covariance(Table table) {
        double[] t = table.numbers("t");
        return Matrices.of(t.length, i -> Vectors.of(t.length, j -> Math.pow(0.3, Math.abs(t[i] - t[j]))));
    }
}
