package org.shapefit.glm.internal.terms;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Rows;

/** The linear predictor as a function of a row: the terms' bases side by side, plus offsets. */
public record Predictor(List<String> labels, List<Basis> bases, List<Expression> offsets) implements Serializable {
    /** Returns the number of columns. */
    public int size() {
        return first(bases.size());
    }

    /** Returns the first column of a term. */
    public int first(int term) {
        return bases.stream().limit(term).mapToInt(Basis::size).sum();
    }

    /** Returns the table columns that it reads. */
    public List<String> columns() {
        return Stream.concat(bases.stream().flatMap(basis -> basis.variables().stream()), offsets.stream())
                .flatMap(Expression::columns)
                .distinct()
                .toList();
    }

    /** Returns the design of a block of complete rows. */
    public SparseDesign design(Frame block) {
        SparseDesign design = new SparseDesign(
                block.size(), bases.stream().mapToInt(Basis::width).sum());
        int slot = 0;
        int first = 0;
        for (Basis basis : bases) {
            basis.fill(block, design, slot, first);
            slot += basis.width();
            first += basis.size();
        }
        return design;
    }

    /** Returns the sum of the offsets in a new array. */
    public double[] offset(Frame block) {
        double[] sum = new double[block.size()];
        offsets.forEach(offset -> Vectors.addScaled(sum, 1, offset.evaluate(block)));
        return sum;
    }

    /** Returns the linear predictor of any rows, on all cores; NaN where a value is missing. */
    public double[] evaluate(Frame frame, double[] beta) {
        return map(frame, block -> design(block).addProduct(beta, offset(block)));
    }

    /** Applies a function to the complete rows block by block, and returns NaN for the others. */
    public double[] map(Frame frame, Function<Frame, double[]> function) {
        Frame used = frame.only(columns());
        BitSet incomplete = used.incomplete();
        Frame complete = used.without(incomplete);
        double[] values = new double[complete.size()];
        Parallel.ranges(
                values.length,
                Rows.BLOCK,
                (from, to) -> System.arraycopy(function.apply(complete.slice(from, to)), 0, values, from, to - from));
        return Frame.spread(values, incomplete);
    }

    /** Returns the complete rows that have an unseen level or a transform that is not finite. */
    public BitSet unpredictable(Frame complete) {
        BitSet rows = new BitSet();
        Stream.concat(bases.stream().flatMap(basis -> basis.variables().stream()), offsets.stream())
                .filter(variable -> !(variable instanceof Expression.Name))
                .map(variable -> variable.compute(complete))
                .forEach(values -> IntStream.range(0, values.length)
                        .filter(i -> !Double.isFinite(values[i]))
                        .forEach(rows::set));
        bases.stream()
                .flatMap(basis -> basis.factors().stream())
                .map(factor -> factor.find(complete))
                .forEach(codes -> IntStream.range(0, codes.length)
                        .filter(i -> codes[i] < 0)
                        .forEach(rows::set));
        return rows;
    }

    /**
     * Finds a term by its label, or as the one term in a column; a shaped or smooth term is preferred to a linear one.
     */
    public int find(String name) {
        int[] all = IntStream.range(0, bases.size()).toArray();
        List<IntPredicate> rules = List.of(
                t -> labels.get(t).replace(" ", "").equals(name.replace(" ", ""))
                        && !labels.get(t).equals(columnsOf(t).findFirst().orElse("")),
                t -> columnsOf(t).anyMatch(name::equals)
                        && !labels.get(t)
                                .equals(bases.get(t).variables().stream()
                                        .map(Expression::label)
                                        .collect(Collectors.joining(":"))),
                t -> labels.get(t).equals(name),
                t -> columnsOf(t).anyMatch(name::equals));
        for (IntPredicate rule : rules) {
            int[] found = Arrays.stream(all).filter(rule).toArray();
            Checks.require(
                    found.length <= 1,
                    Spelling.quote(name) + " is in several terms; name one of: "
                            + Spelling.list(
                                    Arrays.stream(found).mapToObj(labels::get).toList()));
            if (found.length == 1) {
                return found[0];
            }
        }
        throw new IllegalArgumentException(Spelling.unknown("term", name, labels));
    }

    private Stream<String> columnsOf(int term) {
        return bases.get(term).variables().stream().flatMap(Expression::columns);
    }
}
