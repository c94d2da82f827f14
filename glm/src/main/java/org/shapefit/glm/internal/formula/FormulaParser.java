package org.shapefit.glm.internal.formula;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.terms.LinearSpec;
import org.shapefit.glm.internal.terms.TermSpec;

/** Parses {@code response ~ terms} with R's operators + − * : ^ and brackets. */
public final class FormulaParser {
    private static final int MOST_TERMS = 1000;

    private final Cursor cursor;
    private final List<Expression> offsets = new ArrayList<>();
    private boolean intercept = true;

    private FormulaParser(Cursor cursor) {
        this.cursor = cursor;
    }

    /** Parses a formula, or throws an error that points at the place. */
    public static FormulaSpec parse(String text) {
        return new FormulaParser(new Cursor("formula", text)).formula();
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
        boolean paired = takesCall("cbind");
        Expression response = ExpressionParser.expression(cursor);
        Expression failures = null;
        if (paired) {
            cursor.expect(",");
            failures = ExpressionParser.expression(cursor);
            cursor.expect(")");
        }
        cursor.expect("~");
        List<TermSpec> terms = sum(true);
        if (!cursor.atEnd()) {
            throw cursor.expected("'+' or the end (put a name with spaces or signs in backquotes)");
        }
        return new FormulaSpec(response, failures, intercept, List.copyOf(terms), List.copyOf(offsets));
    }

    private boolean takesCall(String function) {
        int start = cursor.position();
        if (cursor.word().equals(function) && cursor.takes("(")) {
            return true;
        }
        cursor.moveTo(start);
        return false;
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
            } else if (outermost && !removing && takesCall("offset")) {
                offsets.add(ExpressionParser.expression(cursor));
                cursor.expect(")");
            } else if (removing) {
                product().forEach(term -> terms.remove(key(term)));
            } else {
                product().forEach(term -> terms.putIfAbsent(key(term), term));
                checkCount(start, terms.size());
            }
            removing = cursor.takes("-");
        } while (removing || cursor.takes("+"));
        return List.copyOf(terms.values());
    }

    /** Returns what makes two terms the same: a:b is b:a. */
    private static Object key(TermSpec term) {
        return term instanceof LinearSpec ? List.of(Set.copyOf(term.variables()), Set.copyOf(term.factors())) : term;
    }

    private List<TermSpec> product() {
        List<TermSpec> terms = interaction();
        for (int at = cursor.position(); cursor.takes("*"); at = cursor.position()) {
            List<TermSpec> right = interaction();
            terms = union(terms, right, cross(at, terms, right));
        }
        return terms;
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
        if (base.size() < 2 || order < 1 || order != Math.rint(order)) {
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
        for (TermSpec a : left) {
            for (TermSpec b : right) {
                if (!(a instanceof LinearSpec first && b instanceof LinearSpec second)) {
                    throw cursor.error(
                            at,
                            "a shaped or smooth term cannot be part of an interaction; for a surface write increasing(x, z)");
                }
                products.add(first.times(second));
            }
        }
        return union(products, List.of(), List.of());
    }

    private void checkCount(int at, long count) {
        if (count > MOST_TERMS) {
            throw cursor.error(at, "the formula expands to more than the limit of " + MOST_TERMS + " terms");
        }
    }

    private List<TermSpec> atom() {
        if (cursor.takes("(")) {
            List<TermSpec> terms = cursor.nested(() -> sum(false));
            cursor.expect(")");
            return terms;
        }
        int start = cursor.position();
        String function = cursor.word();
        if (!function.isEmpty() && !Expression.FUNCTIONS.containsKey(function) && cursor.takes("(")) {
            return List.of(TermParser.call(cursor, start, function));
        }
        cursor.moveTo(start);
        return List.of(LinearSpec.of(ExpressionParser.variable(cursor), false));
    }
}
