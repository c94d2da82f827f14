package org.shapefit.glm.internal.basis;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Tree;

/** A basis for each level of a factor, side by side. A row reaches only that of its own level. */
public record ByLevelBasis(Levels by, List<Basis> bases) implements Basis {
    static final String KIND = "byLevel";

    @Override
    public int size() {
        return Basis.firsts(bases)[bases.size()];
    }

    @Override
    public int width() {
        return bases.get(0).width();
    }

    @Override
    public List<Expression> variables() {
        return Stream.concat(bases.get(0).variables().stream(), Stream.of(by.variable()))
                .toList();
    }

    @Override
    public List<Levels> factors() {
        return Stream.concat(bases.get(0).factors().stream(), Stream.of(by)).toList();
    }

    @Override
    public List<Part> parts() {
        int[] firsts = Basis.firsts(bases);
        return IntStream.range(0, bases.size())
                .mapToObj(level -> new Part(
                        bases.get(level),
                        firsts[level],
                        by.labels().get(level),
                        block -> Arrays.stream(by.find(block))
                                .mapToDouble(code -> code == level ? 1 : 0)
                                .toArray()))
                .toList();
    }

    @Override
    public boolean spansConstant() {
        return true;
    }

    @Override
    public List<String> origin(Inputs inputs) {
        return bases.get(0).origin(inputs);
    }

    @Override
    public void fill(Frame block, SparseDesign design, int slot, int first) {
        int[] codes = by.codes(block);
        int[] firsts = Basis.firsts(bases);
        int width = width();
        for (int level : Arrays.stream(codes).distinct().toArray()) {
            int[] rows = IntStream.range(0, codes.length)
                    .filter(row -> codes[row] == level)
                    .toArray();
            SparseDesign own = new SparseDesign(rows.length, width);
            bases.get(level).fill(block.select(rows), own, 0, first + firsts[level]);
            for (int k = 0; k < rows.length; k++) {
                System.arraycopy(own.columns(), k * width, design.columns(), rows[k] * design.width() + slot, width);
                System.arraycopy(own.values(), k * width, design.values(), rows[k] * design.width() + slot, width);
            }
        }
    }

    @Override
    public <T> T combine(Arithmetic<T> arithmetic, IntFunction<T> coefficient) {
        int[] firsts = Basis.firsts(bases);
        return arithmetic.byLevel(
                by, level -> bases.get(level).combine(arithmetic, j -> coefficient.apply(firsts[level] + j)));
    }

    @Override
    public List<String> places(BitSet columns) {
        return parts().stream()
                .flatMap(part ->
                        part
                                .basis()
                                .places(columns.get(
                                        part.first(),
                                        part.first() + part.basis().size()))
                                .stream()
                                .map(place -> place + " and " + by.variable().label() + " is "
                                        + Spelling.quote(part.level())))
                .toList();
    }

    @Override
    public Fields save(Fields entry) {
        return entry.put("basis", KIND)
                .put("by", by.save())
                .put(
                        "bases",
                        bases.stream()
                                .map(basis -> basis.save(new Fields()).map())
                                .toList());
    }

    static ByLevelBasis read(Tree entry, Function<String, Expression> parser) {
        Levels by = Levels.read(entry.get("by"), parser);
        List<Basis> bases = entry.get("bases").list().stream()
                .map(basis -> Basis.read(basis, parser))
                .toList();
        if (bases.size() != by.size()
                || bases.stream().map(Basis::width).distinct().count() != 1) {
            throw entry.get("bases").wrong("one basis of one kind for each level");
        }
        return new ByLevelBasis(by, bases);
    }
}
