package org.shapefit.inference;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import org.shapefit.inference.internal.testing.Findings;

/** The tests of one hypothesis: types A, B and C if it has inequalities, or else that of its equalities. Immutable. */
public final class TestReport {
    private final Map<Findings.Kind, TestResult> results;
    private final List<String> notes;
    private final List<String> warnings;

    TestReport(Findings findings) {
        results = new EnumMap<>(Findings.Kind.class);
        findings.verdicts().forEach((kind, verdict) -> results.put(kind, new TestResult(verdict)));
        notes = List.copyOf(findings.notes());
        warnings = findings.warnings().stream().distinct().toList();
    }

    /** Returns the test that every inequality is tight, against the hypothesis. A small p shows a trend or a bend. */
    public Optional<TestResult> typeA() {
        return Optional.ofNullable(results.get(Findings.Kind.A));
    }

    /** Returns the test of the hypothesis against anything. A small p-value refutes the shape. */
    public Optional<TestResult> typeB() {
        return Optional.ofNullable(results.get(Findings.Kind.B));
    }

    /**
     * Returns the test that every inequality is strict, which a small p-value shows. There is none for a hypothesis
     * with an equality, for a term that gave way to a small basis, or for a likelihood of your own.
     */
    public Optional<TestResult> typeC() {
        return Optional.ofNullable(results.get(Findings.Kind.C));
    }

    /** Returns the test of a hypothesis that has only equalities. */
    public Optional<TestResult> equality() {
        return Optional.ofNullable(results.get(Findings.Kind.EQUALITY));
    }

    /** Returns sentences on the method: which basis was used, and what became of other terms' constraints. */
    public List<String> notes() {
        return notes;
    }

    /** Returns sentences on anything that limits trust in the p-values. */
    public List<String> warnings() {
        return warnings;
    }

    /** Returns the tests, notes and warnings as sentences. The layout may change. */
    @Override
    public String toString() {
        StringJoiner lines = new StringJoiner("\n");
        results.forEach((kind, test) ->
                lines.add((kind == Findings.Kind.EQUALITY ? "Equality" : "Type " + kind) + ": " + test));
        notes.forEach(lines::add);
        warnings.forEach(warning -> lines.add("Warning: " + warning));
        return lines.toString();
    }
}
