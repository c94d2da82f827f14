package org.shapefit.core.em;

import java.util.List;

/** A model whose parameters have names, so that restrictions and hypotheses can be text, and results can be read. */
@FunctionalInterface
public interface ParameterNames {
    /** Returns a different name for each parameter, such as {@code rate} or {@code mean[2]}. */
    List<String> parameterNames();
}
