package org.shapefit.glm.internal.data;

import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.IntervalFinder;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/** A factor: a variable and its labels, the baseline first. A column of numbers matches labels by their value. */
public final class Levels implements Serializable {
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+(\\.\\d+)?|\\.\\d+)([eE][-+]?\\d{1,3})?");

    private final Expression variable;
    private final List<String> labels;

    /** The ways to find a level, made when they are first needed, since there may be a million. */
    private transient volatile @Nullable Map<String, Integer> byLabel;

    private transient volatile @Nullable ByValue byValue;

    /** The blocks of one table share its list of labels, so that is matched once. */
    private transient volatile @Nullable Matched last;

    private record Matched(List<String> labels, int[] levels) {}

    /** Takes the labels, the baseline first. */
    public Levels(Expression variable, List<String> labels) {
        this.variable = variable;
        this.labels = labels;
    }

    /** Returns the variable. */
    public Expression variable() {
        return variable;
    }

    /** Returns the labels. */
    public List<String> labels() {
        return labels;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Levels levels && variable.equals(levels.variable) && labels.equals(levels.labels);
    }

    @Override
    public int hashCode() {
        return 31 * variable.hashCode() + labels.size();
    }

    /** Returns the number that a label is, or NaN. */
    public static double number(String label) {
        return NUMBER.matcher(label).matches() ? Double.parseDouble(label) + 0.0 : Double.NaN;
    }

    /** Says whether some label is a number. */
    public boolean hasNumbers() {
        return byValue().levels()[0] >= 0;
    }

    /** Says whether some label is not a number. */
    public boolean hasWords() {
        return byValue().levels().length - 1 < size();
    }

    /**
     * Returns it as a factor in each column that is a branch of its variable, as g is in ifelse(x > 0, g, 'none'). A
     * word that the formula supplies is no level of the column, where it may mean missing.
     */
    public List<Levels> inBranches() {
        List<Expression> branches =
                variable instanceof IfElse choice ? choice.branches().toList() : List.of();
        return branches.stream()
                .filter(Expression.Name.class::isInstance)
                .map(column -> new Levels(
                        column,
                        Lists.filter(
                                labels,
                                label -> !Double.isNaN(number(label))
                                        || !branches.contains(new Comparison.Text(label)))))
                .toList();
    }

    /** Returns the number of levels. */
    public int size() {
        return labels.size();
    }

    /** Returns each row's level, or −1 for a value that is missing or none of them. */
    public int[] find(Frame block) {
        return find(variable, block);
    }

    /** Returns the level that its variable, or a branch of it, gives. */
    private int[] find(Expression source, Frame block) {
        int[] found = new int[block.size()];
        if (source instanceof Expression.Name name && block.column(name.name()) instanceof Column.Labels text) {
            int[] levels = match(text.labels());
            int[] codes = text.codes();
            for (int row = 0; row < found.length; row++) {
                found[row] = codes[row] < 0 ? -1 : levels[codes[row]];
            }
        } else if (source instanceof IfElse choice && (hasWords() || Texts.isComputed(variable, block))) {
            double[] test = choice.condition().compute(block);
            int[] yes = find(choice.yes(), block);
            int[] no = find(choice.no(), block);
            for (int row = 0; row < found.length; row++) {
                found[row] = Double.isNaN(test[row]) ? -1 : test[row] != 0 ? yes[row] : no[row];
            }
        } else if (source.isText()) {
            @Nullable String[] own = Texts.labels(source, block);
            for (int row = 0; row < found.length; row++) {
                String label = own[row];
                found[row] = label == null ? -1 : level(label);
            }
        } else {
            double[] values = source.compute(block);
            ByValue known = byValue();
            for (int row = 0; row < found.length; row++) {
                found[row] = known.level(values[row]);
            }
        }
        return found;
    }

    /** Returns the level of a number, or −1. */
    public int level(double value) {
        return byValue().level(value);
    }

    /** Returns the level of a label, or −1. */
    public int level(String label) {
        return byLabel().getOrDefault(label, -1);
    }

    private ByValue byValue() {
        ByValue known = byValue;
        if (known == null) {
            known = ByValue.of(labels);
            byValue = known;
        }
        return known;
    }

    private Map<String, Integer> byLabel() {
        Map<String, Integer> known = byLabel;
        if (known == null) {
            known = index();
            byLabel = known;
        }
        return known;
    }

    /** Says that a complete row has none of the levels. */
    public String unseen(Frame block, int row) {
        String outside = Texts.outside(variable, block, row);
        return (outside != null
                        ? outside
                        : "level " + Spelling.quote(labelOf(variable, block, row)) + " of "
                                + Spelling.quote(variable.label()) + " was not seen in fitting. The levels are: "
                                + Spelling.list(labels))
                + ". To score such rows, use --unseen average or missing, or the model's withUnseen(Unseen.AVERAGE)";
    }

    /** The labels that are numbers, in rising order, with their levels. */
    private record ByValue(double[] values, int[] levels, IntervalFinder finder) {
        static ByValue of(List<String> labels) {
            double[] numbers = labels.stream().mapToDouble(Levels::number).toArray();
            // The −1 at the end serves a factor without any number.
            int[] levels = IntStream.concat(
                            IntStream.range(0, numbers.length)
                                    .filter(level -> Double.isFinite(numbers[level]))
                                    .boxed()
                                    .sorted(Comparator.<Integer>comparingDouble(level -> numbers[level])
                                            // Of codes with one value, such as 01 and 1, a number finds the last.
                                            .thenComparing(
                                                    level -> -labels.get(level).length()))
                                    .mapToInt(Integer::intValue),
                            IntStream.of(-1))
                    .toArray();
            double[] values = Vectors.of(Math.max(1, levels.length - 1), k -> levels[k] < 0 ? 0 : numbers[levels[k]]);
            return new ByValue(values, levels, new IntervalFinder(values, Integer.MAX_VALUE));
        }

        int level(double value) {
            int at = finder.floorIndex(value);
            return at >= 0 && values[at] == value ? levels[at] : -1;
        }
    }

    private Map<String, Integer> index() {
        Map<String, Integer> index = new HashMap<>(2 * size());
        for (int level = 0; level < size(); level++) {
            index.put(labels.get(level), level);
        }
        return index;
    }

    private int[] match(List<String> given) {
        Matched matched = last;
        // A list equals itself at once, and another is seldom alike for long.
        if (matched == null || !matched.labels.equals(given)) {
            matched = new Matched(given, given.stream().mapToInt(this::level).toArray());
            last = matched;
        }
        return matched.levels;
    }

    /** Returns each complete row's level, and refuses one that the fit did not see. */
    public int[] codes(Frame block) {
        int[] codes = find(block);
        for (int row = 0; row < codes.length; row++) {
            if (codes[row] < 0) {
                throw block.error(row, unseen(block, row));
            }
        }
        return codes;
    }

    /** Refuses a complete row in which the variable is impossible, which is a fault and no unseen level. */
    public void checkPossible(Frame block) {
        if (Texts.isComputed(variable, block)) {
            Texts.evaluate(variable, block);
        } else if (!(variable instanceof Expression.Name)) {
            variable.evaluate(block);
        }
    }

    /** Returns a variable's value in one row, as a label. */
    public static String labelOf(Expression variable, Frame block, int row) {
        if (Texts.isComputed(variable, block)) {
            return Texts.evaluate(variable, block.slice(row, row + 1)).get(0);
        }
        return variable instanceof Expression.Name name
                ? String.valueOf(block.column(name.name()).label(row))
                : Spelling.exact(variable.evaluate(block)[row]);
    }

    /** Returns the level that a user names, by its label or as a number. */
    public int position(String label) {
        int position = labels.indexOf(labels.contains(label) ? label : spelled(label));
        if (position < 0) {
            throw new IllegalArgumentException(Spelling.unknown("level", label, labels));
        }
        return position;
    }

    /** Returns its fields in a model file. */
    public Fields save() {
        return new Fields().put("variable", variable).put("levels", labels);
    }

    /** Reads what {@link #save} wrote, given the parser of expressions. */
    public static Levels read(Tree entry, Function<String, Expression> parser) {
        return new Levels(
                parser.apply(entry.get("variable").text()), entry.get("levels").texts());
    }

    /** Returns a label as a column of numbers spells it: '1.0' is the level 1. */
    public static String spelled(String label) {
        return Double.isNaN(number(label)) ? label : Spelling.exact(number(label));
    }

    /** Says that its variable is at a level, as in "g is 'b'". */
    public String is(int level) {
        return variable.label() + " is " + Spelling.quote(labels.get(level));
    }
}
