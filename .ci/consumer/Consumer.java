import org.shapefit.glm.Glm;
import org.shapefit.glm.Table;
import org.shapefit.inference.ConstrainedTest;

/** A user's program, which needs only shapefit-inference. */
final class Consumer {
    private Consumer() {}

    public static void main(String[] args) {
        Table table = Table.of("x", new double[] {1, 1, 2, 2}, "y", new double[] {0, 2, 2, 4});
        double p = ConstrainedTest.create()
                .ofTerm(Glm.of("y ~ increasing(x, smooth=false)").fit(table), "x")
                .typeA()
                .orElseThrow()
                .pValue();
        // The one-sided t test, with t = sqrt(2) on two degrees of freedom.
        if (Math.abs(p - (2 - Math.sqrt(2)) / 4) > 1e-9) {
            throw new IllegalStateException("p = " + p);
        }
    }
}
