package org.shapefit.spark;

import java.io.Serializable;
import org.apache.spark.ml.param.Param;
import org.jspecify.annotations.Nullable;
import scala.runtime.AbstractFunction1;

/** A parameter that names a column. */
public final class ColumnParam extends Param<String> {
    private static final long serialVersionUID = 1L;

    /** A method that returns this narrower type gets a bridge, which is the released signature in api.txt. */
    ColumnParam(Param<String> same) {
        super(same.parent(), same.name(), same.doc(), new NotNull());
    }

    /** A lambda could not be serialised with its stage. */
    private static final class NotNull extends AbstractFunction1<@Nullable String, Object> implements Serializable {
        private static final long serialVersionUID = 1L;

        @Override
        public Object apply(@Nullable String name) {
            return name != null;
        }
    }
}
