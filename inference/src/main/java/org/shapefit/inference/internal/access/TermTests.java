package org.shapefit.inference.internal.access;

import java.util.function.Supplier;
import org.shapefit.core.internal.access.Bridge;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.inference.ConstrainedTest;
import org.shapefit.inference.TestReport;

/** Opens the test of a term to fits whose rows may be on other machines. */
@FunctionalInterface
public interface TermTests {
    /** {@link ConstrainedTest} gives the one implementation. */
    Bridge<TermTests> BRIDGE = new Bridge<>(ConstrainedTest.class);

    /** Tests a term, given the same model fitted to a random sample of the rows, in memory, should it be needed. */
    TestReport of(ConstrainedTest test, FitView fit, Supplier<FitView> sample, String term);
}
