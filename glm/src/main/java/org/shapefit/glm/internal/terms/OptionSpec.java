package org.shapefit.glm.internal.terms;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.spi.Claim;

/** A term written as a function with named options. */
public interface OptionSpec extends TermSpec {
    /** Returns the function's name. */
    String function();

    /** Returns the options given. */
    TermOptions options();

    /** Returns the options that this kind of term knows. */
    List<String> optionNames();

    /** Returns the same term with other options. */
    OptionSpec withOptions(TermOptions options);

    /** Returns the term with one option set, or refuses it. */
    default OptionSpec with(String name, Object value) {
        Checks.require(optionNames().contains(name), Spelling.unknown("option", name, optionNames()));
        return withOptions(options().with(name, value));
    }

    @Override
    default String label() {
        return function() + variables().stream().map(Expression::label).collect(Collectors.joining(", ", "(", ")"));
    }

    @Override
    default String text() {
        return function()
                + variables().stream()
                        .map(Expression::toString)
                        .collect(Collectors.joining(", ", "(", options().text() + ")"));
    }

    @Override
    default List<String> namedLevels(Expression variable) {
        return subjects().contains(variable)
                ? Stream.of("levels", "root", "peak")
                        .flatMap(option -> options().labels(option).stream())
                        .toList()
                : TermSpec.super.namedLevels(variable);
    }

    @Override
    default boolean isShaped() {
        return true;
    }

    /** Returns the claim that the effect of its variables has a shape, and is what all tight constraints make it. */
    default Claim effectIs(String shape, String tight) {
        String effect = variables().stream()
                .map(Expression::label)
                .collect(Collectors.joining(" and ", "the effect of ", " is "));
        return new Claim(effect + shape, effect + tight);
    }

    @Override
    default TermSpec resized(int functions) {
        return withOptions(options().with("k", (double) functions));
    }
}
