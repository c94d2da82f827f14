package org.shapefit.glm.internal.data;

import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.shapefit.core.internal.linalg.Vectors;

/** R's {@code ifelse}. The branch that a row does not take has no effect there, even if it is missing or impossible. */
public record IfElse(Expression condition, Expression yes, Expression no) implements Expression {
    /** The branch {@code NA}, which makes its rows missing. */
    public static final Expression NA = new Constant(Double.NaN);

    /** Returns the branch for a value of the condition, or {@link #NA} if that is NaN. */
    public Expression branch(double test) {
        return Double.isNaN(test) ? NA : test != 0 ? yes : no;
    }

    /** Returns its branches, with any that is an ifelse replaced by its own. */
    Stream<Expression> branches() {
        return Stream.of(yes, no)
                .flatMap(branch -> branch instanceof IfElse inner ? inner.branches() : Stream.of(branch));
    }

    @Override
    public boolean isText() {
        return yes.isText() || no.isText();
    }

    /** Beside a number, a column of yes and no is 1 and 0, so columns make it text only if both branches are text. */
    @Override
    public boolean isText(Predicate<String> textColumn) {
        return isText() || ((yes.equals(NA) || yes.isText(textColumn)) && (no.equals(NA) || no.isText(textColumn)));
    }

    @Override
    public double[] compute(Frame frame) {
        if (isText()) {
            throw Texts.noNumber(this);
        }
        double[] test = condition.compute(frame);
        double[] a = yes.compute(frame);
        double[] b = no.compute(frame);
        return Vectors.of(test.length, i -> Double.isNaN(test[i]) ? Double.NaN : test[i] != 0 ? a[i] : b[i]);
    }

    @Override
    public List<Expression> operands() {
        return List.of(condition, yes, no);
    }

    @Override
    public Expression map(UnaryOperator<Expression> change) {
        return change.apply(new IfElse(condition.map(change), yes.map(change), no.map(change)));
    }

    @Override
    public String toString() {
        return "ifelse(" + condition + ", " + yes + ", " + no + ")";
    }
}
