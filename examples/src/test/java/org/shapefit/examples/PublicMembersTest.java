package org.shapefit.examples;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaMethod;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** It reads the compiled tests of every module, so it runs only after a whole build. */
@Tag("ci")
class PublicMembersTest {
    private static final List<String> LIBRARY =
            List.of("core", "isotonic", "splines", "models", "glm", "inference", "scoring", "io", "charts", "spark");

    private static boolean isIn(JavaClass type, String folder) {
        return type.getSource()
                .filter(source -> source.getUri().toString().contains("/target/" + folder + "/"))
                .isPresent();
    }

    private static boolean isVisible(JavaClass type) {
        return type.getModifiers().contains(JavaModifier.PUBLIC)
                && type.getEnclosingClass().map(PublicMembersTest::isVisible).orElse(true);
    }

    private static String key(JavaCodeUnit member) {
        return member.getName()
                + member.getRawParameterTypes().stream().map(JavaClass::getName).toList();
    }

    /** The compiler writes an enum's methods, and an override is called through what it overrides. */
    private static boolean isOwn(JavaCodeUnit member) {
        JavaClass owner = member.getOwner();
        return !member.getModifiers().contains(JavaModifier.SYNTHETIC)
                && !(owner.isEnum() && member.getName().matches("values|valueOf"))
                && !(member instanceof JavaMethod
                        && !member.getModifiers().contains(JavaModifier.STATIC)
                        && Stream.concat(owner.getAllRawSuperclasses().stream(), owner.getAllRawInterfaces().stream())
                                .flatMap(above -> above.getMethods().stream())
                                .anyMatch(other -> key(other).equals(key(member))));
    }

    @Test
    void someTestCallsOrImplementsEachOne() {
        JavaClasses all = new ClassFileImporter()
                .importPaths(Stream.concat(LIBRARY.stream(), Stream.of("cli", "examples"))
                        .flatMap(module -> Stream.of(
                                Path.of("..", module, "target", "classes"),
                                Path.of("..", module, "target", "test-classes")))
                        .toList());
        Set<String> used = new HashSet<>();
        for (JavaClass test :
                all.stream().filter(type -> isIn(type, "test-classes")).toList()) {
            test.getCodeUnitAccessesFromSelf()
                    .forEach(call -> call.getTarget()
                            .resolveMember()
                            .ifPresent(member -> Stream.concat(
                                            Stream.of(member.getOwner()),
                                            member.getOwner().getAllRawInterfaces().stream())
                                    .forEach(owner -> used.add(owner.getName() + "." + key(member)))));
            test.getAllRawInterfaces()
                    .forEach(above ->
                            test.getAllMethods().forEach(method -> used.add(above.getName() + "." + key(method))));
        }
        List<String> members = all.stream()
                .filter(type -> isIn(type, "classes")
                        && isVisible(type)
                        && !type.getName().contains(".internal.")
                        && LIBRARY.contains(type.getPackageName().split("\\.", -1)[2]))
                .flatMap(type -> type.getCodeUnits().stream())
                .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC) && isOwn(member))
                .map(member -> member.getOwner().getName() + "." + key(member))
                .sorted()
                .toList();
        assertThat(members).hasSizeGreaterThan(500);
        assertThat(members.stream().filter(member -> !used.contains(member)).collect(Collectors.joining("\n")))
                .isEmpty();
    }
}
