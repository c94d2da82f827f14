package org.shapefit.core.internal.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/**
 * The grammar of linear statements, such as {@code 0 <= a <= 2*b; a + b = 1}.
 *
 * @param <F> a constant plus multiples of some quantities
 * @param <C> the statement that one of those lies between two bounds
 */
public abstract class LinearParser<F, C> {
    /** Longer spellings first. A strict inequality has no optimum, so it is read as the weak one. */
    private static final List<String> RELATIONS = List.of("<=", ">=", "==", "<", ">", "=", "≤", "≥");

    /** The place in the text. */
    protected final Cursor cursor;

    /** Starts at a place. */
    protected LinearParser(Cursor cursor) {
        this.cursor = cursor;
    }

    /** Returns the form that is a number. */
    protected abstract F constant(double value);

    /** Returns the number that a form is, or NaN if it has a quantity in it. */
    protected abstract double valueOf(F form);

    /** Returns a form plus a multiple of another. */
    protected abstract F plus(F form, double factor, F other);

    /** Returns the statement that a form lies between two bounds. */
    protected abstract C between(F form, double lower, double upper);

    /** Takes whatever is neither a number, a sign nor a sum in brackets. */
    protected abstract F quantity();

    /** Says whether a sum in brackets is next. */
    protected boolean seesGroup() {
        return cursor.sees("(");
    }

    /** Reads the whole text as chains of comparisons, separated by semicolons or commas. */
    protected final List<C> comparisons() {
        List<C> comparisons = new ArrayList<>();
        do {
            chain(comparisons);
        } while ((cursor.takes(";") || cursor.takes(",")) && !cursor.atEnd());
        end();
        return comparisons;
    }

    /** Reads the whole text as one linear combination. */
    protected final F combination() {
        F form = sum();
        end();
        return form;
    }

    private void end() {
        if (!cursor.atEnd()) {
            throw cursor.expected("an operator or the end (put an unusual name in backquotes)");
        }
    }

    private void chain(List<C> comparisons) {
        F left = sum();
        if (RELATIONS.stream().noneMatch(cursor::sees)) {
            throw cursor.expected("'>=', '<=' or '='");
        }
        for (int at = cursor.position(); RELATIONS.stream().anyMatch(cursor::sees); at = cursor.position()) {
            String relation =
                    RELATIONS.stream().filter(cursor::sees).findFirst().orElseThrow();
            cursor.expect(relation);
            F before = left;
            F right = sum();
            double lower = "<≤".indexOf(relation.charAt(0)) >= 0 ? Double.NEGATIVE_INFINITY : 0;
            double upper = ">≥".indexOf(relation.charAt(0)) >= 0 ? Double.POSITIVE_INFINITY : 0;
            comparisons.add(cursor.checked(at, () -> between(plus(before, -1, right), lower, upper)));
            left = right;
        }
    }

    private F sum() {
        F sum = product();
        while (cursor.sees("+") || cursor.sees("-")) {
            int at = cursor.position();
            F left = sum;
            F right = product();
            sum = cursor.checked(at, () -> plus(left, 1, right));
        }
        return sum;
    }

    private F product() {
        F product = factor();
        for (int at = cursor.position(); cursor.sees("*") || cursor.sees("/"); at = cursor.position()) {
            boolean divides = cursor.takes("/") || !cursor.takes("*");
            F left = product;
            F right = factor();
            double number = valueOf(right);
            if (Double.isNaN(number) && (divides || Double.isNaN(valueOf(left)))) {
                throw cursor.error(
                        at, "this is not linear: a coefficient can be multiplied or divided only by a number");
            }
            product = cursor.checked(
                    at,
                    () -> Double.isNaN(number)
                            ? plus(constant(0), valueOf(left), right)
                            : plus(constant(0), divides ? 1 / number : number, left));
        }
        return product;
    }

    private F factor() {
        if (cursor.sees("-") || cursor.sees("+")) {
            double sign = cursor.takes("-") || !cursor.takes("+") ? -1 : 1;
            return plus(constant(0), sign, cursor.nested(this::factor));
        }
        if (cursor.seesNumber()) {
            return constant(cursor.number());
        }
        if (seesGroup() && cursor.takes("(")) {
            F inner = cursor.nested(this::sum);
            cursor.expect(")");
            return inner;
        }
        return quantity();
    }

    /** Takes a name as results print it: a word with any brackets and numbered suffix, or several joined by colons. */
    protected final String name() {
        StringJoiner name = new StringJoiner(":");
        do {
            name.add(cursor.name("a coefficient or a number") + cursor.suffix());
        } while (cursor.takes(":"));
        return name.toString();
    }
}
