package org.shapefit.core.internal.syntax;

import java.util.List;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/** Parses statements about named variables into rows. While it is read, a row keeps its constant in one column more. */
public final class RowParser extends LinearParser<SparseRow, RowParser.Row> {
    private final List<String> names;

    /** The statement lower ≤ row'θ ≤ upper. */
    public record Row(SparseRow row, double lower, double upper) {}

    private RowParser(String text, List<String> names) {
        super(new Cursor("restriction", text));
        this.names = Names.checked(names);
    }

    /** Returns one row for each comparison. */
    public static List<Row> parse(String text, List<String> names) {
        return new RowParser(text, names).comparisons();
    }

    @Override
    protected SparseRow constant(double value) {
        return SparseRow.of(new double[] {value}).shifted(names.size());
    }

    @Override
    protected double valueOf(SparseRow form) {
        return form.size() > 0 && form.index()[0] < names.size() ? Double.NaN : form.get(names.size());
    }

    @Override
    protected SparseRow plus(SparseRow form, double factor, SparseRow other) {
        Checks.require(
                Double.isFinite(factor * Vectors.largest(other.value()) + Vectors.largest(form.value())),
                "a number here is not finite");
        return form.plus(factor, other, 0);
    }

    @Override
    protected Row between(SparseRow form, double lower, double upper) {
        Checks.require(Double.isNaN(valueOf(form)), "the comparison has no parameter in it");
        double constant = form.get(names.size());
        return new Row(form.plus(-1, constant(constant), 0), lower - constant, upper - constant);
    }

    @Override
    protected SparseRow quantity() {
        int start = cursor.position();
        String name = name();
        return SparseRow.unit(cursor.checked(start, () -> Names.index(names, name)));
    }
}
