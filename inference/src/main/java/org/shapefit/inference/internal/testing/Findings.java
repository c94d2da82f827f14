package org.shapefit.inference.internal.testing;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** The tests of one hypothesis, with sentences on the method and on what limits trust in them. */
public record Findings(Map<Kind, Verdict> verdicts, List<String> notes, List<String> warnings) {
    /** Which test. */
    public enum Kind {
        /** Every inequality tight, against the hypothesis. */
        A,
        /** The hypothesis against anything. */
        B,
        /** Some inequality tight or broken, against all being strict. */
        C,
        /** A hypothesis that has only equalities, against anything. */
        EQUALITY
    }

    /** Returns findings that are yet to be made, with the warnings of a fit. */
    static Findings of(List<String> warnings) {
        return new Findings(new EnumMap<>(Kind.class), new ArrayList<>(), new ArrayList<>(warnings));
    }

    boolean has(Kind kind) {
        return verdicts.containsKey(kind);
    }
}
