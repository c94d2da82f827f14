package org.shapefit.glm.internal.terms;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.Basis;
import org.shapefit.glm.internal.basis.CurveBasis;
import org.shapefit.glm.internal.basis.GroupBasis;
import org.shapefit.glm.internal.basis.OwnBasis;
import org.shapefit.glm.internal.basis.Part;
import org.shapefit.glm.internal.basis.Run;
import org.shapefit.glm.internal.basis.SparseDesign;
import org.shapefit.glm.internal.data.ColumnNames;
import org.shapefit.glm.internal.data.Comparison;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Gaps;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Missing;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.data.Texts;
import org.shapefit.glm.internal.response.Law;

/**
 * The linear predictor as a function of a row: the terms' bases side by side, plus offsets.
 *
 * @param variables every column that the model's formula names, the response too
 * @param firsts each term's first column, and then the number of columns
 */
public record Predictor(
        List<TermSpec> terms,
        List<Basis> bases,
        List<Expression> offsets,
        List<String> variables,
        Inputs inputs,
        int[] firsts)
        implements Serializable {
    /** Lays the bases side by side. */
    public Predictor(
            List<TermSpec> terms, List<Basis> bases, List<Expression> offsets, List<String> variables, Inputs inputs) {
        this(terms, bases, offsets, variables, inputs, Basis.firsts(bases));
    }
    /** Returns the number of columns. */
    public int size() {
        return first(bases.size());
    }

    /** Returns how many of them can be non-zero in one row. */
    public int width() {
        return bases.stream().mapToInt(Basis::width).sum();
    }

    /** Returns the first column of a term. */
    public int first(int term) {
        return firsts[term];
    }

    /** Returns a term's part of a vector on the columns. */
    public double[] part(int term, double[] all) {
        return Arrays.copyOfRange(all, first(term), first(term + 1));
    }

    /** Returns the bases of the random effects, by term. */
    public Map<Integer, GroupBasis> randomEffects() {
        Map<Integer, GroupBasis> random = new TreeMap<>();
        for (int t = 0; t < bases.size(); t++) {
            if (bases.get(t) instanceof GroupBasis groups) {
                random.put(t, groups);
            }
        }
        return random;
    }

    /** Returns the predictor with a change made to the basis of each random effect, given its term. */
    public Predictor withRandomEffects(BiFunction<Integer, GroupBasis, GroupBasis> change) {
        List<Basis> changed = new ArrayList<>(bases);
        randomEffects().forEach((term, groups) -> changed.set(term, change.apply(term, groups)));
        return withBases(changed);
    }

    /** Returns the first column of the law's own coefficients, which come last. */
    public int firstOwn() {
        return first(bases.size() - (bases.get(bases.size() - 1) instanceof OwnBasis ? 1 : 0));
    }

    /** Returns a law at its own coefficients among these. */
    public Law at(Law law, double[] beta) {
        return law.at(Arrays.copyOfRange(beta, firstOwn(), beta.length));
    }

    /** Returns the predictor of one term alone. */
    public Predictor alone(int term) {
        return new Predictor(List.of(terms.get(term)), List.of(bases.get(term)), List.of(), variables, inputs);
    }

    /** Returns the predictor with other bases for its terms. */
    public Predictor withBases(List<Basis> others) {
        return new Predictor(terms, List.copyOf(others), offsets, variables, inputs);
    }

    private Stream<Expression> expressions() {
        return Stream.concat(bases.stream().flatMap(basis -> basis.variables().stream()), offsets.stream());
    }

    /** Returns the table columns that it reads. */
    public List<String> columns() {
        return expressions().flatMap(Expression::columns).distinct().toList();
    }

    /** Returns the terms that read some column, in sets such that no two sets share one. */
    public List<int[]> linkedTerms() {
        int[] leaders = IntStream.range(0, bases.size()).toArray();
        Map<String, Integer> firstTerms = new HashMap<>();
        for (int t = 0; t < leaders.length; t++) {
            for (String column : alone(t).columns()) {
                firstTerms.putIfAbsent(column, t);
                int kept = leaders[firstTerms.getOrDefault(column, t)];
                int joined = leaders[t];
                Arrays.setAll(leaders, other -> leaders[other] == joined ? kept : leaders[other]);
            }
        }
        return Arrays.stream(leaders)
                .distinct()
                .filter(leader -> !bases.get(leader).variables().isEmpty())
                .mapToObj(leader -> Vectors.which(leaders.length, t -> leaders[t] == leader))
                .toList();
    }

    /** Returns those columns of a table, with any gaps filled that the model has a level for. */
    public Frame select(Frame frame) {
        return inputs.filled(matched(frame));
    }

    /** Returns them with their gaps, read as the fitted ones were. */
    public Frame matched(Frame frame) {
        List<String> columns = columns();
        columns.forEach(column -> checkGiven(column, frame.columns().keySet()));
        return inputs.matched(frame.only(columns, variables), levelsByColumn());
    }

    /** Refuses new rows whose headings lack a column. */
    public void checkGiven(String column, Collection<String> headings) {
        ColumnNames.checkGiven(
                column,
                headings,
                () -> isOnlyForGroups(column)
                        ? ". A model's population() predicts for a typical group, without it"
                        : "");
    }

    private boolean isOnlyForGroups(String column) {
        Predictor population = withRandomEffects((term, groups) -> groups.population());
        return columns().contains(column) && !population.columns().contains(column);
    }

    /** Returns the factors, groups and levels in conditions that each column is matched against. */
    public Function<String, List<Levels>> levelsByColumn() {
        List<Levels> all = new ArrayList<>();
        bases.forEach(basis -> all.addAll(basis.factors()));
        randomEffects().values().forEach(random -> all.addAll(random.groups().factors()));
        all.addAll(all.stream()
                .filter(factor -> inputs.isText(factor.variable()))
                .flatMap(factor -> factor.inBranches().stream())
                .toList());
        for (Expression part : expressions().flatMap(Expression::parts).toList()) {
            if (part instanceof Comparison comparison && comparison.matchesText()) {
                all.add(comparison.matched());
            }
        }
        return column -> Lists.filter(all, factor -> factor.variable().equals(new Expression.Name(column)));
    }

    /** Returns the design of a block of complete rows. */
    public SparseDesign design(Frame block) {
        return design(block.size(), basis -> basis.runs(block));
    }

    /** Returns the design of some rows in which each basis has the given entries. */
    public SparseDesign design(int rows, Function<Basis, List<Run>> entries) {
        List<Run> runs = new ArrayList<>();
        for (int t = 0; t < bases.size(); t++) {
            for (Run run : entries.apply(bases.get(t))) {
                runs.add(run.shifted(first(t)));
            }
        }
        return new SparseDesign(rows, runs);
    }

    /** Returns the sum of the offsets in a new array. */
    public double[] offset(Frame block) {
        double[] sum = new double[block.size()];
        offsets.forEach(offset -> Vectors.addScaled(sum, 1, offset.evaluate(block)));
        return sum;
    }

    /** Returns the linear predictor of any rows, on all cores; NaN where a value is missing. */
    public double[] evaluate(Frame frame, double[] beta) {
        return map(frame, block -> eta(block, beta));
    }

    /** Applies a function to the complete rows block by block, and returns NaN for the others. */
    public double[] map(Frame frame, Function<Frame, double[]> function) {
        Frame used = select(frame);
        BitSet incomplete = Gaps.incomplete(used, expressions().toList());
        Frame complete = used.without(incomplete);
        double[] values = new double[complete.size()];
        Parallel.ranges(
                values.length,
                Rows.BLOCK,
                (from, to) -> System.arraycopy(function.apply(complete.block(from, to)), 0, values, from, to - from));
        return Frame.spread(values, incomplete);
    }

    /** Returns a function of blocks that gives NaN for some of their rows, and applies another to the rest. */
    public static Function<Frame, double[]> skipping(
            Function<Frame, BitSet> skipped, Function<Frame, double[]> function) {
        return block -> {
            BitSet rows = skipped.apply(block);
            return Frame.spread(function.apply(block.without(rows)), rows);
        };
    }

    /** Returns a bound on |x'β| for the rows fitted, where B-splines sum to 1 and scaled numbers are below 2. */
    public double bound(double[] beta) {
        return Vectors.sum(
                Vectors.of(bases.size(), t -> (bases.get(t).spansConstant() ? 1 : 2) * Vectors.largest(part(t, beta))));
    }

    /** Returns the complete rows that have an unseen level or a transform that is not finite. */
    public BitSet unpredictable(Frame complete) {
        BitSet rows = unseen(complete);
        expressions()
                .filter(variable -> !(variable instanceof Expression.Name) && !Texts.isComputed(variable, complete))
                .map(variable -> variable.compute(complete))
                .forEach(values -> rows.or(Vectors.where(values.length, i -> !Double.isFinite(values[i]))));
        return rows;
    }

    /** Returns 1 for each complete row that lies outside the range of a curve that it uses, and otherwise 0. */
    public double[] beyondCurves(Frame block) {
        double[] flags = new double[block.size()];
        for (Placed own : parts()) {
            for (CurveBasis margin : own.part().basis().margins()) {
                double[] x = margin.variable().evaluate(block);
                double[] multipliers = own.part().multipliers().apply(block);
                Arrays.setAll(flags, i -> multipliers[i] != 0 && margin.isBeyond(x[i]) ? 1 : flags[i]);
            }
        }
        return flags;
    }

    /** Returns the columns that its terms use as numbers, and not only as levels, groups or the phase of a cycle. */
    public List<String> numbers() {
        Set<Expression> others = new HashSet<>();
        bases.forEach(basis -> basis.factors().forEach(factor -> others.add(factor.variable())));
        randomEffects()
                .values()
                .forEach(random -> random.groups().factors().forEach(factor -> others.add(factor.variable())));
        parts().stream()
                .flatMap(own -> own.part().basis().margins().stream())
                .filter(CurveBasis::cyclic)
                .forEach(curve -> others.add(curve.variable()));
        return bases.stream()
                .flatMap(basis -> basis.variables().stream())
                .filter(variable -> !others.contains(variable))
                .flatMap(Expression::columns)
                .distinct()
                .toList();
    }

    /** Returns the complete rows that have an unseen level. */
    public BitSet unseen(Frame complete) {
        BitSet rows = new BitSet();
        bases.stream()
                .flatMap(basis -> basis.factors().stream())
                .map(factor -> factor.find(complete))
                .forEach(codes -> rows.or(Vectors.where(codes.length, i -> codes[i] < 0)));
        return rows;
    }

    /** Returns the position of the term that a user names. */
    public int find(String name) {
        for (Map.Entry<Integer, GroupBasis> random : randomEffects().entrySet()) {
            String grouping = ((RandomSpec) terms.get(random.getKey())).grouping();
            if (name.contains("|")
                    && IntStream.range(0, random.getValue().width())
                            .anyMatch(a -> isAlike(random.getValue().key(a, grouping), name))) {
                return random.getKey();
            }
        }
        return find(terms, name);
    }

    private static boolean isAlike(String label, String name) {
        return label.replace(" ", "").equals(name.replace(" ", ""));
    }

    /** Says whether a name is a term's label, or a column or variable that it is a term in. */
    public static boolean isNamed(TermSpec term, String name) {
        return isAlike(term.label(), name)
                || term.subjects().stream()
                        .anyMatch(variable -> variable.columns().anyMatch(name::equals)
                                || (!(variable instanceof Expression.Name) && isAlike(variable.label(), name)));
    }

    /** Finds a term by its label, or as the one term in a column; a shaped or smooth term goes before a linear one. */
    public static int find(List<TermSpec> terms, String name) {
        Predicate<TermSpec> labelled = term -> isAlike(term.label(), name);
        Predicate<TermSpec> inColumn =
                term -> term.variables().stream().flatMap(Expression::columns).anyMatch(name::equals);
        for (Predicate<TermSpec> rule : List.<Predicate<TermSpec>>of(
                labelled.and(TermSpec::isShaped),
                term -> term.isShaped() && isNamed(term, name),
                term -> term.label().equals(name),
                labelled,
                inColumn.and(term -> !(term.variables().get(0) instanceof Missing) && !term.isRandom())
                        .and(term -> terms.stream()
                                .anyMatch(other -> other.variables().contains(new Missing(name)))),
                term -> term instanceof RandomSpec random && isAlike(random.key(), name),
                inColumn)) {
            int[] found = Vectors.which(terms.size(), t -> rule.test(terms.get(t)));
            if (found.length > 1) {
                throw new IllegalArgumentException(Spelling.quote(name) + " is in several terms; name one of: "
                        + Spelling.list(Arrays.stream(found)
                                .mapToObj(t -> terms.get(t).label())
                                .toList()));
            }
            if (found.length == 1) {
                return found[0];
            }
        }
        throw new IllegalArgumentException(Spelling.unknown("term", name, Lists.map(terms, TermSpec::label)));
    }

    /** Returns η in a block of complete rows. */
    public double[] eta(Frame block, double[] beta) {
        return design(block).addProduct(beta, offset(block));
    }

    /**
     * One part of a term.
     *
     * @param index its position within the term
     * @param first its first column among the predictor's
     */
    public record Placed(int term, int index, TermSpec spec, Part part, int first) implements Serializable {
        /** Returns its label, with any level. */
        public String label() {
            return spec.label() + part.suffix();
        }

        /** Returns its share of a vector on the columns. */
        public double[] of(double[] all) {
            return Arrays.copyOfRange(all, first, first + part.basis().size());
        }
    }

    /** Returns every part of every term. */
    public List<Placed> parts() {
        List<Placed> all = new ArrayList<>();
        for (int t = 0; t < terms.size(); t++) {
            List<Part> parts = bases.get(t).parts();
            for (int k = 0; k < parts.size(); k++) {
                all.add(new Placed(
                        t,
                        k,
                        terms.get(t),
                        parts.get(k),
                        first(t) + parts.get(k).first()));
            }
        }
        return all;
    }

    /** Returns the basis columns' means under some weights, unless those are all 0. */
    public Optional<double[]> means(Rows rows, Pass.OfBlock<double[]> weights) {
        int size = size();
        double[] sums = rows.aggregate(Pass.sums(size + 1, (sum, block) -> {
            double[] own = weights.apply(block);
            design(block).addTransposed(own, sum);
            sum[size] += Vectors.sum(own);
        }));
        return sums[size] > 0 ? Optional.of(Vectors.of(size, j -> sums[j] / sums[size])) : Optional.empty();
    }
}
