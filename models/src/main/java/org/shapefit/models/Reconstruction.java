package org.shapefit.models;

import java.util.List;
import org.shapefit.core.internal.text.Spelling;

/** The picture that {@link TransmissionTomography} found. Immutable. */
public final class Reconstruction {
    private final double[] attenuation;
    private final double[] means;
    private final double deviance;
    private final List<String> warnings;

    Reconstruction(double[] attenuation, double[] means, double deviance, List<String> warnings) {
        this.attenuation = attenuation;
        this.means = means;
        this.deviance = deviance;
        this.warnings = List.copyOf(warnings);
    }

    /** Returns each pixel's attenuation, per unit of length. */
    public double[] attenuation() {
        return attenuation.clone();
    }

    /** Returns each ray's fitted count. */
    public double[] fitted() {
        return means.clone();
    }

    /** Returns the Poisson deviance, without the prior. Well above the number of rays, it shows too much smoothing. */
    public double deviance() {
        return deviance;
    }

    /** Returns sentences on anything that limits trust in the picture. */
    public List<String> warnings() {
        return warnings;
    }

    @Override
    public String toString() {
        return Spelling.count(attenuation.length, "pixel") + " from " + Spelling.count(means.length, "ray")
                + ", with deviance " + Spelling.rounded(deviance)
                + "\n" + Spelling.warnings(warnings);
    }
}
