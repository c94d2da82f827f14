package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Unseen;
import org.shapefit.glm.internal.basis.Basis;
import org.shapefit.glm.internal.basis.CurveBasis;
import org.shapefit.glm.internal.basis.GroupBasis;
import org.shapefit.glm.internal.basis.SparseDesign;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Cut;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Missing;
import org.shapefit.glm.internal.spi.Claim;
import org.shapefit.glm.internal.spi.Departures;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.MonotoneGrid;
import org.shapefit.glm.internal.spi.Target;
import org.shapefit.glm.internal.terms.BySpec;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.glm.internal.terms.RandomSpec;
import org.shapefit.glm.internal.terms.TermSpec;

/**
 * A model's linear predictor, or one of its terms.
 *
 * @param first where its columns begin among the model's
 * @param target what the whole linear predictor stands for; null for a term
 */
public record ModelEffect(
        Predictor predictor,
        int first,
        double[] beta,
        double[] centre,
        @Nullable Target target,
        Unseen unseen) implements Effect {
    /** A grid cuts each knot interval into at least this many parts, so that a limit turns at most once in each. */
    private static final int PARTS = 4;

    /** A small basis gets finer parts: this many, over its size. */
    private static final int POINTS = 64;

    @Override
    public String label() {
        return predictor.terms().get(0).label();
    }

    @Override
    public Claim claim() {
        return predictor.terms().get(0).claim();
    }

    @Override
    public boolean isUnsmoothed() {
        return predictor.terms().stream().anyMatch(TermSpec::isUnsmoothed);
    }

    @Override
    public double[] corners(String column) {
        return predictor.parts().stream()
                .filter(own -> own.spec().isUnsmoothed())
                .flatMapToDouble(own -> own.part().basis() instanceof CurveBasis curve
                                && curve.variable().equals(new Expression.Name(column))
                        ? Arrays.stream(curve.space().breaks())
                        : DoubleStream.empty())
                .toArray();
    }

    @Override
    public boolean isRandom() {
        return predictor.terms().stream().anyMatch(TermSpec::isRandom);
    }

    @Override
    public double[] unseenVariances(Frame block) {
        double[] variances = new double[block.size()];
        predictor
                .randomEffects()
                .values()
                .forEach(groups -> Vectors.addScaled(variances, 1, groups.unseenVariances(block)));
        return variances;
    }

    @Override
    public boolean readsGroups() {
        return predictor.randomEffects().values().stream()
                .anyMatch(basis -> !basis.groups().factors().isEmpty());
    }

    @Override
    public List<String> effectKeys() {
        return predictor.terms().get(0) instanceof RandomSpec spec
                        && predictor.bases().get(0) instanceof GroupBasis basis
                ? Lists.of(basis.width(), a -> basis.key(a, spec.grouping()))
                : List.of();
    }

    @Override
    public List<String> columns() {
        return predictor.columns();
    }

    @Override
    public Frame select(Frame frame) {
        return predictor.select(frame);
    }

    @Override
    public SparseRow[] rows(Frame block) {
        SparseDesign design = predictor.design(block);
        if (target == null || predictor.firstOwn() == beta.length) {
            return SparseRow.rows(block.size(), design::row);
        }
        double[] eta = design.addProduct(beta, predictor.offset(block));
        return SparseRow.rows(block.size(), i -> design.row(i).plus(1, ownPart(eta[i]), 0));
    }

    @Override
    public SparseRow ownPart(double eta) {
        return SparseRow.of(target == null ? new double[0] : target.shifts().apply(eta))
                .shifted(predictor.firstOwn());
    }

    @Override
    public Optional<String> by() {
        return predictor.terms().stream()
                .flatMap(term -> term instanceof BySpec by ? column(by).stream() : Stream.empty())
                .findFirst();
    }

    /** Returns the column after {@code by}, or the one column of a factor there that the curve itself does not read. */
    private static Optional<String> column(BySpec term) {
        List<String> columns = term.variable().columns().distinct().toList();
        boolean apart = columns.size() == 1
                && !term.by().factors().isEmpty()
                && term.subjects().stream().flatMap(Expression::columns).noneMatch(columns::contains);
        return term.variable() instanceof Expression.Name || apart ? Optional.of(columns.get(0)) : Optional.empty();
    }

    @Override
    public int parts() {
        return predictor.parts().size();
    }

    @Override
    public List<MonotoneGrid> monotoneGrids() {
        List<MonotoneGrid> grids = new ArrayList<>();
        for (Predictor.Placed own : predictor.parts()) {
            Shape shape = own.spec().curveShape();
            boolean varying = own.spec() instanceof BySpec && own.part().level().isEmpty();
            int direction =
                    shape == null || varying || own.spec().shapedStretch().isPresent() || isShared(own.spec())
                            ? 0
                            : shape.direction();
            Basis basis = own.part().basis();
            int first = own.first();
            int end = first + basis.size();
            if (direction != 0 && basis instanceof CurveBasis curve) {
                double[] grid = curve.grid(Math.max(PARTS, POINTS / curve.size()));
                SparseRow[] points = SparseRow.rows(
                        grid.length, g -> curve.at(new double[] {grid[g]}, -1).shifted(first));
                Function<Frame, int[]> cells =
                        block -> Arrays.stream(curve.variable().evaluate(block))
                                .mapToInt(x -> x < grid[0] ? -1 : Vectors.floorIndex(grid, x))
                                .toArray();
                grids.add(new MonotoneGrid(first, end, direction, points, cells));
            } else if (direction != 0 && basis.factors().size() == 1) {
                SparseRow[] points = SparseRow.rows(basis.size(), level -> SparseRow.unit(first + level));
                grids.add(new MonotoneGrid(
                        first, end, direction, points, basis.factors().get(0)::find));
            }
        }
        return grids;
    }

    /** Says whether another fixed term moves with a term's variable, so that one cannot go along this term alone. */
    private boolean isShared(TermSpec term) {
        List<String> columns =
                term.subjects().stream().flatMap(Expression::columns).toList();
        return predictor.terms().stream()
                .filter(other -> !other.equals(term) && !other.isRandom())
                .flatMap(other -> other.subjects().stream())
                .anyMatch(variable ->
                        !(variable instanceof Missing) && variable.columns().anyMatch(columns::contains));
    }

    @Override
    public SparseRow[] continuations(Frame block) {
        SparseRow[] rows = new SparseRow[block.size()];
        Arrays.fill(rows, SparseRow.ZERO);
        for (Predictor.Placed own : predictor.parts()) {
            List<CurveBasis> margins = own.part().basis().margins();
            double[] multipliers = own.part().multipliers().apply(block);
            double[][] x =
                    Matrices.of(margins.size(), m -> margins.get(m).variable().evaluate(block));
            for (int m = 0; m < x.length; m++) {
                for (int i = 0; i < rows.length && margins.get(m).beyond() == Extrapolation.CONSTANT; i++) {
                    int row = i;
                    double excess = multipliers[i] * (x[m][i] - margins.get(m).nearest(x[m][i]));
                    if (excess != 0) {
                        double[] edge = Vectors.of(x.length, k -> margins.get(k).nearest(x[k][row]));
                        rows[i] = rows[i].plus(
                                excess, own.part().basis().at(edge, m).shifted(own.first()), 0);
                    }
                }
            }
        }
        return rows;
    }

    @Override
    public long beyondData(Frame frame) {
        return Arrays.stream(map(frame, predictor::beyondCurves))
                .filter(flag -> flag == 1)
                .count();
    }

    @Override
    public List<String> jumps(List<Departures.Jump> all) {
        List<String> places = new ArrayList<>();
        for (Predictor.Placed own : predictor.parts()) {
            List<Departures.Jump> found = Lists.filter(all, jump -> jump.column() == first + own.first());
            if (own.part().basis() instanceof CurveBasis curve && !found.isEmpty()) {
                Expression variable = curve.variable();
                String scale = variable instanceof Expression.Name ? "" : variable.label() + " = ";
                List<String> values =
                        Lists.map(found, jump -> predictor.inputs().shown(variable, rounded(jump.at(), curve)));
                places.add(own.label() + " near " + scale + Spelling.list(values));
            }
        }
        return places;
    }

    /**
     * Rounds a place to the power of ten below a quarter of its knot interval, which is as well as a jump is placed.
     */
    private static double rounded(double x, CurveBasis curve) {
        double[] grid = curve.grid(PARTS);
        int cell = Math.max(0, Math.min(grid.length - 2, Vectors.floorIndex(grid, x)));
        double unit = Math.pow(10, Math.floor(Math.log10(grid[cell + 1] - grid[cell])));
        return unit * Math.rint(x / unit);
    }

    /** Returns its mean over the fitted rows before centring, or 0 if it is not centred. */
    public double mean() {
        return Vectors.dot(centre, beta);
    }

    @Override
    public double[] values(Frame frame) {
        double[] values = map(frame, block -> predictor.eta(block, beta));
        double mean = mean();
        Arrays.setAll(values, i -> values[i] - mean);
        return values;
    }

    @Override
    public double[] map(Frame frame, Function<Frame, double[]> function) {
        return predictor.map(
                frame, unseen == Unseen.ERROR ? function : Predictor.skipping(predictor::unseen, function));
    }

    @Override
    public Optional<Column.Labels> levels(String column, Frame rows) {
        return predictor.bases().stream()
                .flatMap(basis -> basis.factors().stream())
                .filter(levels -> standsFor(levels.variable(), column))
                .findFirst()
                .map(levels -> new Column.Labels(levels.find(rows), levels.labels(), null));
    }

    @Override
    public boolean hasLevelsOfTransform(String column) {
        return predictor.bases().stream()
                .flatMap(basis -> basis.factors().stream())
                .map(levels -> levels.variable() instanceof Cut cut ? cut.argument() : levels.variable())
                .anyMatch(variable -> !(variable instanceof Expression.Name)
                        && variable.columns().anyMatch(column::equals));
    }

    /** Says whether a factor is a column, or is all that is read of it, as cut(x, 3) is unless x has a slope too. */
    private boolean standsFor(Expression factor, String column) {
        return factor.columns().allMatch(column::equals)
                && (factor instanceof Expression.Name
                        || predictor.bases().stream()
                                .flatMap(basis -> basis.variables().stream())
                                .filter(other -> !other.equals(factor) && !(other instanceof Missing))
                                .flatMap(Expression::columns)
                                .noneMatch(column::equals));
    }

    @Override
    public boolean marksGaps() {
        return predictor.terms().stream()
                .flatMap(term -> term.variables().stream())
                .allMatch(Missing.class::isInstance);
    }
}
