package org.shapefit.glm.internal.basis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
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
        return Lists.concat(bases.get(0).variables(), List.of(by.variable()));
    }

    @Override
    public List<Levels> factors() {
        return Lists.concat(bases.get(0).factors(), List.of(by));
    }

    @Override
    public List<Part> parts() {
        int[] firsts = Basis.firsts(bases);
        return Lists.of(
                bases.size(),
                level -> new Part(bases.get(level), firsts[level], by.labels().get(level), block -> at(level, block)));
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
    public List<Run> runs(Frame block) {
        int[] codes = by.codes(block);
        int[] firsts = Basis.firsts(bases);
        RowEntries entries = new RowEntries(codes.length, width());
        boolean neighbouring = true;
        for (int level : Arrays.stream(codes).distinct().toArray()) {
            int[] rows = Vectors.which(codes.length, row -> codes[row] == level);
            List<Run> own = bases.get(level).runs(block.select(rows));
            entries.put(Lists.map(own, run -> run.shifted(firsts[level])), rows);
            neighbouring &= own.size() == 1;
        }
        return entries.runs(neighbouring ? width() : 1);
    }

    @Override
    public <T> T combine(Arithmetic<T> arithmetic, IntFunction<T> coefficient) {
        int[] firsts = Basis.firsts(bases);
        return arithmetic.byLevel(
                by, level -> bases.get(level).combine(arithmetic, j -> coefficient.apply(firsts[level] + j)));
    }

    @Override
    public List<String> places(BitSet columns) {
        int[] firsts = Basis.firsts(bases);
        List<String> places = new ArrayList<>();
        for (int level = 0; level < bases.size(); level++) {
            for (String place : bases.get(level).places(columns.get(firsts[level], firsts[level + 1]))) {
                places.add(place + " and " + by.is(level));
            }
        }
        return places;
    }

    @Override
    public Fields save(Fields entry) {
        return entry.put("basis", KIND)
                .put("by", by.save())
                .put("bases", Lists.map(bases, basis -> basis.save(new Fields())));
    }

    static ByLevelBasis read(Tree entry, Function<String, Expression> parser) {
        Levels by = Levels.read(entry.get("by"), parser);
        List<Basis> bases = Lists.map(entry.get("bases").list(), basis -> Basis.read(basis, parser));
        if (bases.size() != by.size()
                || bases.stream().map(Basis::width).distinct().count() != 1) {
            throw entry.get("bases").wrong("one basis of one kind for each level");
        }
        return new ByLevelBasis(by, bases);
    }

    private double[] at(int level, Frame block) {
        int[] codes = by.find(block);
        return Vectors.of(codes.length, row -> codes[row] == level ? 1 : 0);
    }
}
