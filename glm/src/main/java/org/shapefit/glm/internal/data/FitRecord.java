package org.shapefit.glm.internal.data;

import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;

/**
 * How a model of any kind was fitted, as its file keeps it. {@code Provenance} is its public face, and describes the
 * parts.
 */
public record FitRecord(
        String formula,
        String fittedFormula,
        Map<String, String> options,
        String version,
        long rows,
        String digest,
        List<String> warnings)
        implements Serializable {
    /** This release, as in pom.xml. A jar's manifest would not do, since shading replaces it. */
    public static final String VERSION = "0.1.0";

    /** The key of the record in a model file. */
    public static final String KEY = "provenance";

    /** How the warning of separated data begins, so that scoring can tell it from the others. */
    public static final String SEPARATED = "The data are separated";

    /** Returns the record of a fit by this release. Each option is kept as text. */
    public static FitRecord of(
            String formula, String fittedFormula, Fields options, Digest data, List<String> warnings) {
        Map<String, String> texts = new LinkedHashMap<>();
        options.map()
                .forEach((name, value) ->
                        texts.put(name, value instanceof Double number ? Spelling.exact(number) : value.toString()));
        return new FitRecord(
                formula,
                fittedFormula,
                Collections.unmodifiableMap(texts),
                VERSION,
                data.rows(),
                data.text(),
                List.copyOf(warnings));
    }

    /** Returns the record of an unsmoothed fit, whose formula only names its response and predictors. */
    public static FitRecord unsmoothed(
            String response, List<String> predictors, Fields options, Digest data, List<String> warnings) {
        String formula = new Expression.Name(response) + " ~ "
                + String.join(" + ", Lists.map(predictors, name -> new Expression.Name(name).toString()));
        return of(formula, formula, options, data, warnings);
    }

    /** Returns it with one more option. */
    public FitRecord with(String option, String value) {
        Map<String, String> more = new LinkedHashMap<>(options);
        more.put(option, value);
        return new FitRecord(
                formula, fittedFormula, Collections.unmodifiableMap(more), version, rows, digest, warnings);
    }

    /** Returns the options on one line, as in "family = poisson, link = log". */
    public String optionsText() {
        return String.join(", ", Lists.map(options.entrySet(), option -> option.getKey() + " = " + option.getValue()));
    }

    /** Returns a warning of the fit as scoring shows it, so that it is not taken for one about the new rows. */
    public static String recalled(String warning) {
        return "When the model was fitted: " + warning;
    }

    /** Returns a record's fields in a model file, or null if there is none. */
    public static @Nullable Fields save(@Nullable FitRecord fit) {
        return fit == null
                ? null
                : new Fields()
                        .put("formula", fit.formula)
                        .put("fittedFormula", fit.fittedFormula)
                        .put("options", fit.options)
                        .put("shapefit", fit.version)
                        .put("rows", fit.rows)
                        .put("digest", fit.digest)
                        .put("warnings", fit.warnings);
    }

    /** Reads the record among a model's fields; null if it has none. */
    public static @Nullable FitRecord read(Tree model) {
        if (!model.has(KEY)) {
            return null;
        }
        Tree own = model.get(KEY);
        Tree given = own.get("options");
        if (!(given.value() instanceof Map<?, ?> names)) {
            throw given.wrong("an object");
        }
        Map<String, String> options = new LinkedHashMap<>();
        names.keySet()
                .forEach(name -> options.put(
                        String.valueOf(name), given.get(String.valueOf(name)).text()));
        return new FitRecord(
                own.get("formula").text(),
                own.get("fittedFormula").text(),
                Collections.unmodifiableMap(options),
                own.get("shapefit").text(),
                Math.round(own.get("rows").number()),
                own.get("digest").text(),
                own.get("warnings").texts());
    }
}
