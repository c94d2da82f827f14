package org.example.study;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import org.shapefit.charts.Charts;
import org.shapefit.charts.Report;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;
import org.shapefit.inference.ConstrainedTest;
import org.shapefit.io.ModelFile;
import org.shapefit.io.TableFile;

/** Takes records from a database to a tested model and its report. */
public final class Study {
    private Study() {}

    public static void main(String[] args) throws IOException, SQLException {
        Table table;
        try (Connection database = DriverManager.getConnection("jdbc:sqlite::memory:");
                Statement statement = database.createStatement()) {
            statement.execute("CREATE TABLE trial (dose INTEGER, ill INTEGER, treated INTEGER)");
            statement.execute("INSERT INTO trial VALUES (0, 10, 100), (1, 30, 100), (2, 20, 100), (3, 60, 100)");
            table = Table.from(statement.executeQuery("SELECT * FROM trial"));
        }
        GlmFit fit = Glm.of("ill ~ increasing(dose, smooth=false)")
                .withFamily(Family.binomial())
                .withTrials("treated")
                .fit(table);
        double p = ConstrainedTest.create().ofTerm(fit, "dose").typeA().orElseThrow().pValue();
        if (!(p < 1e-6)) {
            throw new IllegalStateException("the trend has p = " + p);
        }
        Report.of(fit).write(Path.of("report.html"));
        Charts.fit(fit).write(Path.of("fit.svg"));
        ModelFile.of(fit.model()).write(Path.of("trial.json"));
        if (TableFile.of(Path.of("housing_satisfaction.parquet")).read().rows() != 72) {
            throw new IllegalStateException("the Parquet file has 72 rows");
        }
    }
}
