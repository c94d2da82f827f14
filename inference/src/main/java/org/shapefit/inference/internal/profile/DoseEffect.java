package org.shapefit.inference.internal.profile;

import java.util.List;
import java.util.function.Supplier;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Link;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.glm.internal.spi.FitView;

/**
 * What a curve must reach, with m(0) and m(D) its means at the lowest and the highest dose.
 *
 * @param size the mean, the share, the gain or the extra risk
 */
public record DoseEffect(Kind kind, double size) {
    /** The ways to state it. */
    public enum Kind {
        /** m(d) = size. */
        MEAN("the mean"),
        /** m(d) − m(0) = size·(m(D) − m(0)). */
        SHARE("the share"),
        /** m(d) − m(0) = size. */
        GAIN("the gain"),
        /** m(d) − m(0) = size·(1 − m(0)). */
        EXTRA("the extra risk");

        private final String words;

        Kind(String words) {
            this.words = words;
        }
    }

    /** Refuses a size that has no meaning under a law. */
    public void check(Distribution law) {
        Checks.finite(kind.words, size);
        switch (kind) {
            case MEAN ->
                Checks.require(
                        Double.isFinite(law.link().apply(size)), "the " + law.link() + " link cannot take " + this);
            case SHARE -> Checks.fraction(kind.words, size);
            case GAIN -> {
                Checks.require(size != 0, "the gain must not be 0");
                Checks.require(
                        !law.takesTrials() || Math.abs(size) < 1,
                        "the gain in a probability must lie between -1 and 1, but is " + Spelling.exact(size));
            }
            case EXTRA -> {
                Checks.require(
                        law.takesTrials(),
                        "an extra risk needs a probability, but the family is " + law.name()
                                + "; ask for a gain or a share");
                Checks.require(
                        size >= 0, "an extra risk is a rise; fit the adverse outcome, or ask for a negative gain");
                Checks.fraction(kind.words, size);
            }
        }
    }

    /** Says whether it is measured from the lowest dose, so that no dose below that one can have it. */
    public boolean isRelative() {
        return kind != Kind.MEAN;
    }

    /** Says whether a dose could have it, given the data's range. */
    public boolean allows(double dose, double lowest, double highest) {
        return !isRelative() || (dose >= lowest && (kind != Kind.SHARE || dose <= highest));
    }

    /** Returns the mean that must be reached, given the linear predictors at the lowest and the highest dose. */
    Blend target(Link link, Supplier<FitView.Linear> lowest, Supplier<FitView.Linear> highest) {
        return switch (kind) {
            case MEAN -> new Blend(link, size, new double[0], List.of());
            case SHARE -> new Blend(link, 0, new double[] {1 - size, size}, List.of(lowest.get(), highest.get()));
            case GAIN -> new Blend(link, size, new double[] {1}, List.of(lowest.get()));
            case EXTRA -> new Blend(link, size, new double[] {1 - size}, List.of(lowest.get()));
        };
    }

    @Override
    public String toString() {
        return kind.words + " " + Spelling.exact(size);
    }
}
