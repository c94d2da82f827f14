package org.shapefit.core.internal.linalg;

import java.util.Objects;

/** Chooses the kernels once. Vector code is very slow until it is compiled, so only heavy work goes looking for it. */
final class KernelChoice {
    private static final String MODULE = "jdk.incubator.vector";

    /** For vectors too short to fill a register. */
    static final Kernels PLAIN = new Kernels();

    /** The vector kernels if the JVM was started with their module. */
    static final Kernels LIGHT = ModuleLayer.boot().findModule(MODULE).isPresent() ? vectors() : PLAIN;

    private KernelChoice() {}

    private static Kernels vectors() {
        try {
            // To require the module would make every build that uses this one warn of an incubating module.
            ModuleLayer.boot().findModule(MODULE).ifPresent(KernelChoice.class.getModule()::addReads);
            return Fused.PRESENT ? VectorKernels.create() : PLAIN;
        } catch (LinkageError changedApi) {
            return PLAIN;
        }
    }

    /** Returns the kernels for a large product. */
    static Kernels heavy() {
        return Heavy.KERNELS;
    }

    private static final class Heavy {
        static final Kernels KERNELS = LIGHT.equals(PLAIN) && loadsQuietly() ? vectors() : LIGHT;

        /**
         * A JVM started with an incubating module prints a notice that no flag silences. The command line's jar
         * therefore exports the JDK's own loader of modules to this code instead; no other program does, and for them
         * this does nothing.
         */
        private static boolean loadsQuietly() {
            Module base = Object.class.getModule();
            try {
                if (!base.isExported("jdk.internal.module", Heavy.class.getModule())) {
                    return false;
                }
                Objects.requireNonNull(Class.forName(base, "jdk.internal.module.Modules"))
                        .getMethod("loadModule", String.class)
                        .invoke(null, MODULE);
                return true;
            } catch (ReflectiveOperationException | RuntimeException absent) {
                return false;
            }
        }
    }
}
