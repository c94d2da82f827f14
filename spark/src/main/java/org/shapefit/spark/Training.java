package org.shapefit.spark;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What is known of a fit beyond its model. As with MLlib's summaries, it is not saved, but for the warnings. */
record Training(
        String summary, List<String> warnings, @Nullable Map<String, Double> standardErrors) implements Serializable {}
