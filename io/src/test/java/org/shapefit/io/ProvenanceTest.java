package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Provenance;
import org.shapefit.glm.Scorecard;
import org.shapefit.glm.Table;
import org.shapefit.glm.Unseen;

class ProvenanceTest {
    private static final Table SEPARATED = Table.builder()
            .add("g", new String[] {"a", "a", "b", "b", "c", "c"})
            .add("y", new double[] {0, 0, 1, 2, 4, 5})
            .build();
    private static final Glm COUNTS = Glm.of("y ~ g").withFamily(Family.poisson());

    private static Provenance of(Glm glm, Table table) {
        return glm.fit(table).model().provenance().orElseThrow();
    }

    private static String text(ModelFile file) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        file.write(bytes);
        return bytes.toString(StandardCharsets.UTF_8);
    }

    private static ModelFile read(String text) throws IOException {
        return ModelFile.read(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)));
    }

    private static String digest(String formula, String csv) throws IOException {
        return of(Glm.of(formula).withMissingLevels(), TableFileTest.file(csv).read())
                .digest();
    }

    @Test
    void theRecordIsSavedAndKeptByEveryModelMadeFromTheFit() throws IOException {
        GlmFit fit = COUNTS.fit(SEPARATED);
        ModelFile file = ModelFile.of(fit.model());
        assertThat(text(file))
                .isEqualTo(text(ModelFile.of(COUNTS.fit(SEPARATED).model())))
                .isEqualTo(text(read(text(file))));
        ModelFile banded = ModelFile.of(Scorecard.of(fit).model());
        for (ModelFile own : List.of(
                file, file.forScoring(), ModelFile.of(fit.model().population().withUnseen(Unseen.AVERAGE)), banded)) {
            Provenance kept = read(text(own)).provenance().orElseThrow();
            assertThat(kept.formula()).isEqualTo("y ~ g");
            assertThat(kept.rows()).isEqualTo(6);
            assertThat(kept.digest()).isEqualTo(of(COUNTS, SEPARATED).digest());
            assertThat(kept.warnings()).isNotEmpty().isEqualTo(fit.warnings());
            assertThat(kept.toString()).startsWith("y ~ g (family = poisson, link = log");
        }
        assertThat(banded.provenance().orElseThrow().options()).containsEntry("scorecard", "bands");
    }

    @Test
    void theVersionIsThatOfTheBuild() throws IOException {
        assertThat(Files.readString(Path.of("..", "pom.xml"))
                        .lines()
                        .filter(line -> line.contains("<version>"))
                        .findFirst()
                        .orElseThrow())
                .contains(">" + of(COUNTS, SEPARATED).version() + "<");
    }

    @Test
    void theRecordAloneNeedsNoNewerFormat() throws IOException {
        assertThat(text(ModelFile.of(Glm.of("y ~ g").fit(SEPARATED).model())))
                .contains("\"provenance\"")
                .containsPattern("\"version\" *: *1");
        Path folder = Path.of("src", "test", "resources", "models");
        assertThat(ModelFile.read(folder.resolve("1/logistic.json")).provenance())
                .isEmpty();
        assertThat(ModelFile.read(folder.resolve("3/provenance.json"))
                        .provenance()
                        .orElseThrow()
                        .digest())
                .isEqualTo(digest("y ~ x + g", "x,g,y\n0,a,1\n1,b,3\n2,a,4\n0.5,b,2\n-1,a,0\n"));
    }

    @Test
    void theFormulaIsKeptAsGivenAndAsFittedBesideTheOptions() throws IOException {
        Table table = TableFileTest.file("x,w,y\n1,1,1\n2,2,3\n3,1,2\n4,1,6\n,1,5\n,2,4\n7,0,9\n8,1,\n")
                .read();
        Glm glm = Glm.of("y ~ x").withWeights("w").withMissingLevels().subjectTo("x >= 0");
        Provenance robust = of(glm.withRobustErrors(), table);
        assertThat(robust.formula()).isEqualTo("y ~ x");
        assertThat(robust.fittedFormula()).isEqualTo("y ~ x + is.na(x)");
        assertThat(robust.rows()).isEqualTo(6);
        assertThat(robust.options())
                .isEqualTo(Map.of(
                        "family",
                        "gaussian",
                        "link",
                        "identity",
                        "weights",
                        "w",
                        "constraints",
                        "x >= 0",
                        "robust",
                        "yes",
                        "missing",
                        "level"));
        assertThat(of(glm.withRidge(0.25), table).options())
                .containsEntry("penalty", "ridge")
                .containsEntry("strength", "0.25")
                .doesNotContainKey("strengthChosen");
        assertThat(of(COUNTS.withFirth(), SEPARATED).options()).containsEntry("firth", "yes");
    }

    @Test
    void theDigestSeesEveryValueUsedAndNothingElse() throws IOException {
        String rows = "x,g,y\n1,Aa,1\n2,c,3\n3,Aa,2\n,c,6\n5,c,4\n";
        String digest = digest("y ~ x + g", rows);
        assertThat(digest("y ~ g + log(x)", "y,unused,g,x\n4,1,c,5\n6,1,c,\n,1,c,9\n1.0,1,Aa,1\n3,1,c,2\n2,1,Aa,3\n"))
                .isEqualTo(digest);
        // The last bit, a label with the same hashCode, a gap and its fill, swapped responses, and a row twice and
        // thrice.
        List<String> others = new ArrayList<>(List.of(digest));
        for (String changed : List.of(
                rows.replace("1,Aa", "1.0000000000000002,Aa"),
                rows.replace("Aa", "BB"),
                rows.replace("\n,c", "\n2,c"),
                rows.replace("Aa,1", "Aa,2").replace("3,Aa,2", "3,Aa,1"),
                rows + "5,c,4\n",
                rows + "5,c,4\n5,c,4\n")) {
            others.add(digest("y ~ x + g", changed));
        }
        assertThat(others).doesNotHaveDuplicates();
    }

    @Test
    void theDigestOfManyBlocksDoesNotDependOnTheirOrder() {
        int n = 40_000;
        Glm line = Glm.of("y ~ x");
        Table rising = Table.of("x", Vectors.of(n, i -> i), "y", Vectors.of(n, i -> i % 7));
        Table falling = Table.of("x", Vectors.of(n, i -> n - 1 - i), "y", Vectors.of(n, i -> (n - 1 - i) % 7));
        assertThat(of(line, rising).digest()).isEqualTo(of(line, falling).digest());
    }

    @Test
    void aNameStaysTextInTheCommentOfTheSql() {
        Table table = Table.of("x", new double[] {1, 2, 3}, "*/ '; -- /*", new double[] {1, 3, 4});
        String sql =
                ModelFile.of(Glm.of("`*/ '; -- /*` ~ x").fit(table).model()).toSql(SqlDialect.SQLITE);
        assertThat(sql.substring(2, sql.indexOf("*/")))
                .startsWith(" Fitted by ShapeFit")
                .contains("3 rows", "~ x (family = gaussian")
                .doesNotContain("*", "/", "'", ";", "--");
    }
}
