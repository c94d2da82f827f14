package org.shapefit.io.internal;

import org.shapefit.core.internal.access.Bridge;
import org.shapefit.glm.internal.data.FitRecord;
import org.shapefit.io.ModelFile;
import org.shapefit.scoring.internal.SavedModel;

/** Opens a {@link ModelFile} to sibling modules, without widening what users see. */
public interface ModelAccess {
    /** {@link ModelFile} gives the one implementation. */
    Bridge<ModelAccess> BRIDGE = new Bridge<>(ModelFile.class);

    /** Returns the implementation. */
    static ModelAccess get() {
        return BRIDGE.get();
    }

    /** Returns a file's model. */
    SavedModel saved(ModelFile file);

    /** Returns an unsmoothed model or a calibration with the record of its fit. */
    default ModelFile recorded(ModelFile file, FitRecord fit) {
        return file(saved(file).with(saved(file).inputs(), fit));
    }

    /** Wraps a model. */
    ModelFile file(SavedModel model);
}
