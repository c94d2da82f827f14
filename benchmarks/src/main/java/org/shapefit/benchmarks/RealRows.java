package org.shapefit.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Table;
import org.shapefit.io.TableFile;

/** The speed rows of real tables and wide models, and of whole commands, which start a JVM and read a file. */
final class RealRows {
    static final String DIAMONDS =
            "price ~ increasing(carat) + increasing(cut) + decreasing(color) + increasing(clarity)"
                    + " + smooth(depth) + smooth(table) + smooth(x) + smooth(y) + smooth(z)";
    static final String RATINGS = "y ~ increasing(studage) + decreasing(lectage) + (1 | s) + (1 | d)";
    static final String CREDIT =
            "Status ~ increasing(Amount) + increasing(Debt) + increasing(Expenses) + decreasing(Seniority)"
                    + " + decreasing(Income) + decreasing(Assets) + smooth(Time) + smooth(Age) + smooth(Price) + Home + Marital + Records + Job";
    static final String SURFACE = "y ~ surface(a, b, shapes=['increasing', 'increasing']) + increasing(c)";

    /** The commit against which the gain on many curves is measured. */
    private static final String RELEASE = "f7d215e";

    private static final String WHOLE = "a whole run of R with bam";

    /** The peers without shapes fit other curves, so their fitted values agree only to sampling error. */
    static final List<SpeedRow> ALL = List.of(
            new SpeedRow(
                    "ratings",
                    "1g",
                    "lme4 lmer, with factors for the curves",
                    1.5,
                    0.02,
                    () -> real("ratings", RATINGS)),
            new SpeedRow("diamonds", "1g", "mgcv bam, unconstrained", 3, 0.2, () -> real("diamonds", DIAMONDS)),
            new SpeedRow("slopes", "1g", "glmnet, with lower limits", 4, 1e-4, RealRows::slopes),
            new SpeedRow("hundred-curves", "1g", "our release " + RELEASE, 3, 1e-4, RealRows::hundredCurves),
            new SpeedRow(
                    "credit-command",
                    "1g",
                    WHOLE,
                    1.5,
                    0.02,
                    () -> command(
                            file -> Peer.writeTable("credit", file),
                            CREDIT,
                            "Status ~ s(Amount) + s(Debt) + s(Expenses) + s(Seniority) + s(Income) + s(Assets) + s(Time) + s(Age) + s(Price) + Home + Marital + Records + Job",
                            "binomial")),
            new SpeedRow(
                    "surface-command",
                    "1g",
                    WHOLE,
                    1.5,
                    0.02,
                    () -> command(RealRows::writeSurface, SURFACE, "y ~ te(a, b) + s(c)", "gaussian")),
            new SpeedRow(
                    "diamonds-command",
                    "1g",
                    WHOLE,
                    1.5,
                    0.05,
                    () -> command(
                            file -> Peer.writeTable("diamonds", file),
                            DIAMONDS,
                            "price ~ s(carat, bs = 'cr', k = 40) + s(cut, bs = 'cr', k = 5) + s(color, bs = 'cr', k = 7) + s(clarity, bs = 'cr', k = 8) + s(depth, bs = 'cr', k = 20)"
                                    + " + s(table, bs = 'cr', k = 20) + s(x, bs = 'cr', k = 40) + s(y, bs = 'cr', k = 40) + s(z, bs = 'cr', k = 40)",
                            "gaussian")));

    private RealRows() {}

    private static SpeedRow.Pair real(String name, String formula) {
        try (Scratch scratch = new Scratch()) {
            Path file = scratch.folder().resolve("table.csv");
            Peer.writeTable(name, file);
            return ModelRows.beside(
                    name, new Workload(Glm.of(formula), TableFile.of(file).read()));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static SpeedRow.Pair slopes() {
        return ModelRows.beside("slopes", Workload.signedSlopes(200_000, 100));
    }

    /** Each side is one whole command, which is long enough to be warm. The release is built from the history. */
    private static SpeedRow.Pair hundredCurves() {
        try (Scratch scratch = new Scratch()) {
            Path folder = scratch.folder();
            Peer.execute(
                    "git", "archive", "--output", folder.resolve("release.tar").toString(), RELEASE);
            Peer.execute("tar", "-xf", folder.resolve("release.tar").toString(), "-C", folder.toString());
            Workload work = Workload.manyTerms(100_000, 100, term -> term % 2 == 0 ? 0 : 1 + term / 2 % 2);
            Path file = folder.resolve("table.csv");
            write(work.table(), file);
            String formula = String.join(" + ", Lists.of(100, term -> "increasing(x" + (term + 1) + ")"));
            Function<String, Timing> run = launcher -> {
                Peer.execute(launcher, "--version");
                return Timing.once(() -> deviance(
                        Peer.execute(launcher, "fit", file.toString(), "y ~ " + formula, "--family", "binomial")));
            };
            return new SpeedRow.Pair(
                    run.apply("./shapefit"),
                    run.apply(folder.resolve("shapefit").toString()));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    static void writeSurface(Path file) {
        SplittableRandom random = new SplittableRandom(1);
        double[] a = random.doubles(100_000).toArray();
        double[] b = random.doubles(a.length).toArray();
        double[] c = random.doubles(a.length).toArray();
        double[] y = Vectors.of(
                a.length,
                i -> 2 * a[i] * b[i] + Math.sqrt(a[i]) + Math.tanh(5 * (c[i] - 0.5)) + 0.5 * random.nextGaussian());
        write(Table.builder().add("a", a).add("b", b).add("c", c).add("y", y).build(), file);
    }

    /** Writes a table of numbers to six decimals. */
    static void write(Table table, Path file) {
        List<double[]> columns = Lists.map(table.names(), table::numbers);
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write(String.join(",", table.names()) + "\n");
            for (int row = 0; row < table.rows(); row++) {
                for (int j = 0; j < columns.size(); j++) {
                    out.write(Math.rint(1e6 * columns.get(j)[row]) / 1e6 + (j + 1 < columns.size() ? "," : "\n"));
                }
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** The answers compared are the deviances that the two summaries print. */
    private static SpeedRow.Pair command(Consumer<Path> writer, String ours, String theirs, String family) {
        try (Scratch scratch = new Scratch()) {
            Path file = scratch.folder().resolve("table.csv");
            writer.accept(file);
            return new SpeedRow.Pair(
                    Timing.of(() ->
                            deviance(Peer.execute("./shapefit", "fit", file.toString(), ours, "--family", family))),
                    Timing.of(() -> deviance(
                            Peer.execute("Rscript", "benchmarks/command.R", file.toString(), theirs, family))));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static double[] deviance(String summary) {
        Matcher matcher = Pattern.compile("Deviance:? +([0-9.e+]*[0-9])").matcher(summary);
        Checks.require(matcher.find(), "no deviance in: " + summary);
        return new double[] {Double.parseDouble(matcher.group(1))};
    }
}
