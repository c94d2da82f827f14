package org.shapefit.core.internal;

/** Finds the package-private classes through which sibling modules reach the inside of a module's public classes. */
public final class Bridges {
    private Bridges() {}

    /** Returns an instance of the named class. */
    public static <T> T load(Class<T> type, String name) {
        try {
            var constructor = Class.forName(name, true, type.getClassLoader())
                    .asSubclass(type)
                    .getDeclaredConstructor();
            constructor.setAccessible(true);
            return constructor.newInstance();
        } catch (ReflectiveOperationException broken) {
            throw new LinkageError("ShapeFit's class " + name + " is missing", broken);
        }
    }
}
