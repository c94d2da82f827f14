package org.shapefit.examples;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.shapefit");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            core      | org.ejml org.apache.commons jdk.incubator.vector com.sun.management
            isotonic  | core org.apache.commons.math3
            splines   | core org.apache.commons.math3
            models    | core isotonic org.ejml org.apache.commons
            glm       | core isotonic splines org.ejml org.apache.commons
            inference | core isotonic splines glm org.apache.commons
            scoring   | core isotonic splines glm com.fasterxml
            io        | core isotonic splines glm scoring de.siegmar com.fasterxml org.apache.parquet.format shaded.parquet.org.apache.thrift org.apache.arrow.flatbuf com.google.flatbuffers org.apache.commons.compress
            charts    | core isotonic splines glm inference scoring io org.jfree org.apache.batik org.w3c.dom
            cli       | core isotonic glm inference scoring io charts picocli
            """)
    void eachModuleUsesOnlyWhatLiesBelowIt(String module, String allowed) {
        String[] packages = Stream.of((module + " java javax org.jspecify " + allowed).split(" "))
                .map(name -> (name.matches(".*\\..*|javax?|picocli|scala") ? name : "org.shapefit." + name) + "..")
                .toArray(String[]::new);
        noClasses()
                .that()
                .resideInAPackage("org.shapefit." + module + "..")
                .should()
                .dependOnClassesThat()
                .resideOutsideOfPackages(packages)
                .check(CLASSES);
    }

    @ParameterizedTest
    @ValueSource(strings = {"core", "glm", "inference", "io"})
    void aModulesInternalPackagesHaveNoCycle(String module) {
        slices().matching("org.shapefit." + module + ".internal.(*)..")
                .should()
                .beFreeOfCycles()
                .check(CLASSES);
    }

    /** The spark module, which is not on this class path, makes the same check of itself. */
    @Test
    void otherModulesSeeOnlyTheFittersInterfaceAndItsTables() {
        noClasses()
                .that()
                .resideOutsideOfPackage("org.shapefit.glm..")
                .should()
                .dependOnClassesThat(resideInAPackage("org.shapefit.glm.internal..")
                        .and(resideOutsideOfPackages("..glm.internal.spi", "..glm.internal.data")))
                .check(CLASSES);
    }

    @Test
    void theFitterKnowsNoLawAndNoKindOfTermByName() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "..glm.internal.groups",
                        "..glm.internal.likelihood",
                        "..glm.internal.system",
                        "..glm.internal.variance",
                        "..glm.internal.covariance",
                        "..glm.internal.fit")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        ".*\\.(Gaussian|Binomial|Poisson|NegativeBinomial|Gamma|InverseGaussian|\\w*Loss|Huber|Expectile|Tweedie|Ordinal|Lifetime|JointLaw|(Linear|Curve|Order|Surface|Cyclic|By|Random)Spec)")
                .check(CLASSES);
    }

    /** Shading renames classes, but not the one of the JDK that is the exception. */
    @Test
    void noClassIsLoadedByName() {
        noClasses()
                .that()
                .doNotHaveFullyQualifiedName("org.shapefit.core.internal.linalg.KernelChoice$Heavy")
                .should()
                .callMethodWhere(target(nameMatching("forName|loadClass"))
                        .and(target(owner(nameMatching("java.lang.Class(Loader)?")))))
                .check(CLASSES);
    }

    @Test
    void onlyTheModulesForFilesTouchThem() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "org.shapefit.core..",
                        "org.shapefit.isotonic..",
                        "org.shapefit.splines..",
                        "org.shapefit.models..",
                        "org.shapefit.glm..",
                        "org.shapefit.inference..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("java.nio.file..")
                .check(CLASSES);
    }

    @Test
    void examplesUseOnlyThePublicSurface() {
        noClasses()
                .that()
                .resideInAPackage("..examples..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.shapefit..internal..")
                .check(CLASSES);
    }

    @Test
    void theLibraryNeverPrints() {
        noClasses()
                .that()
                .resideOutsideOfPackages("..cli..", "..examples..")
                .should()
                .accessField(System.class, "out")
                .orShould()
                .accessField(System.class, "err")
                .check(CLASSES);
    }

    @Test
    void publicSignaturesShowNoInternalOrNumericalLibraryTypes() {
        Stream<JavaClass> exposed = CLASSES.stream()
                .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC)
                        && !type.getName().contains(".internal."))
                .flatMap(type -> type.getMembers().stream())
                .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(member -> member.getAllInvolvedRawTypes().stream());
        assertThat(exposed.map(JavaClass::getName))
                .isNotEmpty()
                .noneMatch(name -> name.matches(".*(\\.internal\\.|org\\.ejml|org\\.apache\\.commons).*"));
    }
}
