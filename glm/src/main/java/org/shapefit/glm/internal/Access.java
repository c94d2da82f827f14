package org.shapefit.glm.internal;

import org.jspecify.annotations.Nullable;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.fit.Fit;
import org.shapefit.glm.internal.fit.FittedModel;
import org.shapefit.glm.internal.fit.ModelSpec;

/** Opens the public classes of {@code org.shapefit.glm} to sibling modules, without widening what users see. */
public abstract class Access {
    private static @Nullable Access instance;

    /** For the one implementation, which lives beside the public classes. */
    protected Access() {}

    /** Returns the implementation. */
    public static synchronized Access get() {
        if (instance == null) {
            try {
                var constructor = Class.forName("org.shapefit.glm.PackageAccess")
                        .asSubclass(Access.class)
                        .getDeclaredConstructor();
                constructor.setAccessible(true);
                instance = constructor.newInstance();
            } catch (ReflectiveOperationException broken) {
                throw new LinkageError("shapefit-glm is incomplete", broken);
            }
        }
        return instance;
    }

    /** Returns a table's columns. */
    public abstract Frame frame(Table table);

    /** Wraps columns, without copying them. */
    public abstract Table table(Frame frame);

    /** Returns what a user said about a model. */
    public abstract ModelSpec spec(Glm glm);

    /** Returns a fit's inner state. */
    public abstract Fit fit(GlmFit fit);

    /** Returns a model's inner state. */
    public abstract FittedModel model(GlmModel model);

    /** Wraps a model. */
    public abstract GlmModel model(FittedModel model);
}
