package org.shapefit.glm.internal.formula;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.syntax.Cursor;
import org.shapefit.glm.internal.data.ColumnNames;
import org.shapefit.glm.internal.data.Cut;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Polynomial;
import org.shapefit.glm.internal.data.Ranked;
import org.shapefit.glm.internal.terms.LinearSpec;
import org.shapefit.glm.internal.terms.PolynomialSpec;
import org.shapefit.glm.internal.terms.TermSpec;

/** Parses {@code response ~ terms} with R's operators + − * : ^ and brackets. */
public final class FormulaParser {
    private static final int MOST_TERMS = 1000;

    private final Cursor cursor;
    private final List<Expression> offsets = new ArrayList<>();
    private final List<Expression> strata = new ArrayList<>();
    private boolean intercept = true;

    /** What a dot stands for; null until the table is known. */
    private @Nullable List<String> others;

    private boolean dotted;

    private FormulaParser(Cursor cursor) {
        this.cursor = cursor;
    }

    /** Parses a formula, or throws an error that points at the place. */
    public static FormulaSpec parse(String text) {
        return new FormulaParser(new Cursor("formula", text)).formula();
    }

    /** Returns a formula with its dot replaced by the columns that no response, offset or other term has taken. */
    public static FormulaSpec expand(FormulaSpec open, List<String> columns) {
        FormulaParser probe = new FormulaParser(new Cursor("formula", open.toString()));
        probe.others = List.of();
        FormulaSpec named = probe.formula();
        List<TermSpec> others = Lists.filter(
                named.terms(),
                term -> !(term instanceof LinearSpec)
                        || (term.variables().size() == 1 && !term.factors().isEmpty()));
        Set<String> taken = Set.copyOf(Lists.map(named.withTerms(others).columns(), ColumnNames::loose));
        FormulaParser parser = new FormulaParser(new Cursor("formula", open.toString()));
        parser.others = Lists.filter(columns, name -> !name.isEmpty() && !taken.contains(ColumnNames.loose(name)));
        return parser.formula();
    }

    /** Parses one expression on columns. */
    public static Expression expression(String text) {
        Cursor cursor = new Cursor("expression", text);
        Expression expression = ExpressionParser.expression(cursor);
        if (!cursor.atEnd()) {
            throw cursor.expected("the end");
        }
        return expression;
    }

    /** Parses one term. */
    public static TermSpec term(String text) {
        Cursor cursor = new Cursor("term", text);
        List<TermSpec> terms = new FormulaParser(cursor).interaction();
        if (!cursor.atEnd() || terms.size() != 1) {
            throw cursor.expected("the end of one term");
        }
        return terms.get(0);
    }

    private FormulaSpec formula() {
        boolean paired = cursor.takesCall("cbind");
        Expression response = paired ? ExpressionParser.expression(cursor) : response();
        Expression failures = null;
        if (paired) {
            cursor.expect(",");
            failures = ExpressionParser.expression(cursor);
            cursor.expect(")");
        }
        cursor.expect("~");
        int right = cursor.position();
        List<TermSpec> terms = sum(true);
        if (!cursor.atEnd()) {
            throw cursor.expected("'+' or the end (put a name with spaces or signs in backquotes)");
        }
        FormulaSpec formula = new FormulaSpec(
                response, failures, intercept, List.copyOf(terms), List.copyOf(offsets), List.copyOf(strata));
        if (!dotted || others != null) {
            return formula;
        }
        TermSpec open = new OpenTerms(cursor.from(right).strip(), Lists.map(formula.columns(), Expression.Name::new));
        return FormulaSpec.of(response).withResponse(response, failures).withTerms(List.of(open));
    }

    private Expression response() {
        if (cursor.takesCall("Surv")) {
            return SurvParser.arguments(cursor);
        }
        boolean ordered = cursor.takesCall("ordered");
        if (!ordered && !cursor.takesCall("factor")) {
            Expression response = ExpressionParser.expression(cursor);
            return response instanceof Cut && response.isText() ? new Ranked(response, false, List.of()) : response;
        }
        Expression variable = ExpressionParser.expression(cursor);
        Ranked ranked =
                new Ranked(variable, ordered, cursor.takesOption("levels") ? TermParser.labels(cursor) : List.of());
        cursor.expect(")");
        return ranked;
    }

    private List<TermSpec> sum(boolean outermost) {
        Map<Object, TermSpec> terms = new LinkedHashMap<>();
        boolean removing = cursor.takes("-");
        do {
            int start = cursor.position();
            if (outermost && cursor.seesNumber()) {
                double value = cursor.number();
                if (value != 0 && value != 1) {
                    throw cursor.error(
                            start, "only 0 and 1 may stand alone; put a name that begins with a digit in backquotes");
                }
                intercept = (value == 1) != removing;
            } else if (outermost && !removing && cursor.takesCall("offset")) {
                offsets.add(ExpressionParser.expression(cursor));
                cursor.expect(")");
            } else if (outermost && !removing && cursor.takesCall("strata")) {
                do {
                    int at = cursor.position();
                    if (!(ExpressionParser.expression(cursor) instanceof Expression.Name column)) {
                        throw cursor.error(at, "strata takes the names of columns");
                    }
                    strata.add(column);
                } while (cursor.takes(","));
                cursor.expect(")");
            } else if (removing) {
                product().forEach(term -> remove(terms, term));
            } else {
                product().forEach(term -> terms.putIfAbsent(key(term), term));
                checkCount(start, terms.size());
            }
            removing = cursor.takes("-");
        } while (removing || cursor.takes("+"));
        return List.copyOf(terms.values());
    }

    /** A name that differs from the table's in case or spacing still takes its column out of a dot. */
    private void remove(Map<Object, TermSpec> terms, TermSpec term) {
        List<String> known = others;
        TermSpec spelled = known == null || known.isEmpty() || terms.containsKey(key(term))
                ? term
                : term.map(part -> part instanceof Expression.Name name
                        ? new Expression.Name(known.stream()
                                .filter(column -> ColumnNames.loose(column).equals(ColumnNames.loose(name.name())))
                                .findFirst()
                                .orElse(name.name()))
                        : part);
        terms.remove(key(spelled));
    }

    /** Returns what makes two terms the same: a:b is b:a. */
    private static Object key(TermSpec term) {
        return term instanceof LinearSpec ? List.of(Set.copyOf(term.variables()), Set.copyOf(term.factors())) : term;
    }

    /** As in R, a*b is a + b + a:b, and a/b is a + b %in% a. */
    private List<TermSpec> product() {
        List<TermSpec> terms = nested();
        for (int at = cursor.position(); cursor.sees("*") || cursor.sees("/"); at = cursor.position()) {
            boolean crossed = cursor.takes("*");
            if (!crossed) {
                cursor.expect("/");
            }
            List<TermSpec> right = nested();
            terms = crossed
                    ? union(terms, right, cross(at, terms, right))
                    : union(terms, cross(at, together(at, terms), right), List.of());
        }
        return terms;
    }

    private List<TermSpec> nested() {
        List<TermSpec> terms = interaction();
        for (int at = cursor.position(); cursor.takes("%in%"); at = cursor.position()) {
            terms = cross(at, together(at, interaction()), terms);
        }
        return terms;
    }

    /** Returns the one interaction of all of some terms. */
    private List<TermSpec> together(int at, List<TermSpec> terms) {
        return terms.stream()
                .map(List::of)
                .reduce((all, next) -> cross(at, all, next))
                .orElse(List.of());
    }

    private List<TermSpec> interaction() {
        List<TermSpec> terms = power();
        for (int at = cursor.position(); cursor.takes(":"); at = cursor.position()) {
            terms = cross(at, terms, power());
        }
        return terms;
    }

    private List<TermSpec> power() {
        List<TermSpec> base = atom();
        int at = cursor.position();
        if (!cursor.takes("^")) {
            return base;
        }
        double order = cursor.number();
        if ((base.size() < 2 && !dotted) || order < 1 || order != Math.rint(order)) {
            throw cursor.error(
                    at,
                    "^ gives the interactions of a sum of terms, as in (a + b + c)^2; for a power of a column write I(x^2)");
        }
        List<TermSpec> terms = base;
        for (int k = 1; k < Math.min(order, base.size()); k++) {
            terms = union(terms, base, cross(at, terms, base));
        }
        return terms;
    }

    private static List<TermSpec> union(List<TermSpec> first, List<TermSpec> second, List<TermSpec> third) {
        Set<Object> seen = new HashSet<>();
        return Stream.of(first, second, third)
                .flatMap(List::stream)
                .filter(term -> seen.add(key(term)))
                .toList();
    }

    private List<TermSpec> cross(int at, List<TermSpec> left, List<TermSpec> right) {
        checkCount(at, (long) left.size() * right.size());
        List<TermSpec> products = new ArrayList<>();
        for (TermSpec a : columns(left)) {
            for (TermSpec b : columns(right)) {
                if (a.variables().get(0) instanceof Polynomial one
                        && b.variables().get(0) instanceof Polynomial other
                        && one.column() != other.column()
                        && one.family().equals(other.family())) {
                    continue;
                }
                if (!(a instanceof LinearSpec first && b instanceof LinearSpec second)) {
                    throw cursor.error(
                            at,
                            "a shaped, smooth or random term cannot be part of an interaction; write increasing(x, by=g), or for a surface increasing(x, z)");
                }
                products.add(first.times(second));
            }
        }
        return union(products, List.of(), List.of());
    }

    private static List<TermSpec> columns(List<TermSpec> terms) {
        return terms.stream()
                .flatMap(term ->
                        term instanceof PolynomialSpec polynomial ? polynomial.columns().stream() : Stream.of(term))
                .toList();
    }

    private void checkCount(int at, long count) {
        if (count > MOST_TERMS) {
            throw cursor.error(at, "the formula expands to more than the limit of " + MOST_TERMS + " terms");
        }
    }

    private List<TermSpec> random() {
        int start = cursor.position();
        FormulaParser effects = new FormulaParser(cursor);
        List<TermSpec> slopes = effects.sum(true);
        if (effects.dotted || !effects.offsets.isEmpty() || !effects.strata.isEmpty()) {
            throw cursor.error(start, "only 1, 0, numbers and factors may stand before the bar");
        }
        return RandomParser.terms(cursor, effects.intercept, columns(slopes));
    }

    private List<TermSpec> atom() {
        if (cursor.takes("(")) {
            List<TermSpec> terms = cursor.nested(() -> cursor.seesBar() ? random() : sum(false));
            cursor.expect(")");
            return terms;
        }
        if (!cursor.seesNumber() && cursor.takes(".")) {
            dotted = true;
            return others == null
                    ? List.of()
                    : Lists.map(others, name -> LinearSpec.of(new Expression.Name(name), false));
        }
        return List.of(TermParser.term(cursor));
    }
}
