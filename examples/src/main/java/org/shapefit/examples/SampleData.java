package org.shapefit.examples;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.Random;
import org.shapefit.glm.Table;
import org.shapefit.io.TableFile;

/** The published tables in {@code examples/data}, whose README gives their sources, and a simulated one. */
final class SampleData {
    private SampleData() {}

    static Table read(String name) {
        try (InputStream stream =
                Objects.requireNonNull(SampleData.class.getResourceAsStream("/data/" + name + ".csv"), name)) {
            return TableFile.of(stream, name).read();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /**
     * Simulated loans, a tenth of which have no income. Owning a home halves the odds of default, and each late payment
     * doubles them.
     */
    static Table loans() {
        Random random = new Random(1);
        int n = 4000;
        double[] income = new double[n];
        double[] debt = random.doubles(n).toArray();
        double[] late = new double[n];
        double[] defaulted = new double[n];
        String[] home = new String[n];
        for (int i = 0; i < n; i++) {
            double earned = 45_000 * Math.exp(0.5 * random.nextGaussian());
            income[i] = i % 10 == 0 ? Double.NaN : earned;
            late[i] = Math.floor(0.8 * random.nextExponential());
            home[i] = i % 3 == 0 ? "owned" : "rented";
            double odds = 0.04
                    * Math.pow(2, late[i] + (i % 3 == 0 ? 0 : 1))
                    * Math.exp(2 * debt[i] * debt[i])
                    * 30_000
                    / earned;
            defaulted[i] = random.nextDouble() < odds / (1 + odds) ? 1 : 0;
        }
        return Table.builder()
                .add("income", income)
                .add("debt_ratio", debt)
                .add("late_payments", late)
                .add("home", home)
                .add("defaulted", defaulted)
                .build();
    }
}
