package org.shapefit.core.em;

import java.util.List;
import org.shapefit.core.Constraints;
import org.shapefit.core.internal.syntax.Names;

/** What a model declares of its parameters, if anything. */
final class Declared {
    private Declared() {}

    static List<String> names(Object model) {
        return model instanceof ParameterNames named ? Names.checked(named.parameterNames()) : List.of();
    }

    static Constraints constraints(Object model) {
        return model instanceof OwnConstraints own ? own.ownConstraints() : Constraints.none(1);
    }
}
