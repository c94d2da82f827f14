package org.shapefit.spark;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

class SparkArchitectureTest {
    @Test
    void itSeesOnlyTheFittersInterfaceAndItsTables() {
        noClasses()
                .should()
                .dependOnClassesThat(resideInAPackage("org.shapefit.glm.internal..")
                        .and(resideOutsideOfPackages("..glm.internal.spi", "..glm.internal.data")))
                .check(new ClassFileImporter().importPath("target/classes"));
    }
}
