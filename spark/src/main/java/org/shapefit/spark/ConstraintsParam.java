package org.shapefit.spark;

import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;
import org.jspecify.annotations.Nullable;
import org.shapefit.glm.Constraint;
import scala.Function1;

/** The constraints of a GLM, each checked as a {@link CheckedParam} is. */
final class ConstraintsParam extends StringArrayParam {
    private static final long serialVersionUID = 1L;

    ConstraintsParam(Params stage) {
        super(stage, "constraints", "constraints on the coefficients");
    }

    @Override
    public void validate(String @Nullable [] values) {
        for (String value : values == null ? new String[1] : values) {
            CheckedParam.validate(this, value, Constraint::parse);
        }
    }

    @Override
    public Function1<String[], Object> isValid() {
        return values -> CheckedParam.accepts(() -> validate(values));
    }
}
