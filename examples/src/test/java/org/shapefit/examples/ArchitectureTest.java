package org.shapefit.examples;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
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

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.shapefit");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            core      | org.ejml org.apache.commons
            isotonic  | core
            splines   | core org.apache.commons.math3
            glm       | core isotonic splines org.ejml org.apache.commons
            inference | core isotonic splines glm org.apache.commons
            io        | core isotonic splines glm de.siegmar com.fasterxml org.dhatim org.apache.commons.compress
            charts    | core isotonic splines glm inference io org.jfree
            cli       | core isotonic glm inference io charts picocli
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
