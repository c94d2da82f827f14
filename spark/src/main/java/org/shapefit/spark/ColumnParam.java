package org.shapefit.spark;

import org.apache.spark.ml.param.Param;

/** A parameter that names a column. */
public final class ColumnParam extends Param<String> {
    private static final long serialVersionUID = 1L;

    /** A method that returns this narrower type gets a bridge, which is the released signature in api.txt. */
    ColumnParam(Param<String> same) {
        super(same.parent(), same.name(), same.doc());
    }
}
