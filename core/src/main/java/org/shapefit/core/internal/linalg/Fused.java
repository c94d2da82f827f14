package org.shapefit.core.internal.linalg;

import java.lang.management.ManagementFactory;

/** The fused multiply-add, where the processor has one. Elsewhere Java's is exact but a thousand times slower. */
public final class Fused {
    /**
     * The instruction takes nanoseconds; in software, the probe's sum has a thousand digits and takes far over this.
     */
    private static final long PLAINLY_FAST_NANOS = 2000;

    private static final int PROBES = 4;

    /** Multiplying by this splits a double into two halves whose products are exact (Veltkamp). */
    private static final double SPLITTER = 0x1p27 + 1;

    /** Whether the instruction is used. */
    static final boolean PRESENT = isPresent();

    private Fused() {}

    /** Asking the JVM takes 40 ms, so it is asked only if a probe leaves doubt. */
    private static boolean isPresent() {
        for (int probe = 0; probe < PROBES; probe++) {
            long start = System.nanoTime();
            double sum = Math.fma(1e150, 1e150, 1e-300);
            if (System.nanoTime() - start < PLAINLY_FAST_NANOS && sum > 0) {
                return true;
            }
        }
        try {
            return Boolean.parseBoolean(
                    ManagementFactory.getPlatformMXBean(com.sun.management.HotSpotDiagnosticMXBean.class)
                            .getVMOption("UseFMA")
                            .getValue());
        } catch (RuntimeException | LinkageError otherJvm) {
            return false;
        }
    }

    /** Returns a × b + c. */
    public static double add(double a, double b, double c) {
        return PRESENT ? Math.fma(a, b, c) : a * b + c;
    }

    /** Returns what rounding took from product = a × b. */
    public static double lost(double a, double b, double product) {
        return PRESENT ? Math.fma(a, b, -product) : lostBySplitting(a, b, product);
    }

    /** Dekker's (1971) product. A factor too large to split, above 10³⁰⁰, gives no correction. */
    static double lostBySplitting(double a, double b, double product) {
        double aHigh = SPLITTER * a - (SPLITTER * a - a);
        double bHigh = SPLITTER * b - (SPLITTER * b - b);
        double aLow = a - aHigh;
        double bLow = b - bHigh;
        double lost = (((aHigh * bHigh - product) + aHigh * bLow) + aLow * bHigh) + aLow * bLow;
        return Double.isFinite(lost) ? lost : 0;
    }
}
