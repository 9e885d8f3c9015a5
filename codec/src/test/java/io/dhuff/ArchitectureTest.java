package io.dhuff;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    @Test
    void dependenciesPointOneWay() {
        JavaClasses codec = new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("io.dhuff");
        slices().matching("io.(**)").should().beFreeOfCycles().check(codec);
        classes()
                .that()
                .resideInAPackage("io.dhuff.huffman")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("io.dhuff.huffman", "java..", "org.jspecify..")
                .check(codec);
        noClasses()
                .that()
                .resideInAnyPackage(
                        "io.dhuff.internal.protocol..",
                        "io.dhuff.internal.session..",
                        "io.dhuff.internal.handshake..",
                        "io.dhuff.internal.message..",
                        "io.dhuff.internal.carrier..",
                        "io.dhuff.internal.line..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.netty.channel..", "io.netty.util.concurrent..", "io.dhuff.internal.clock")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .check(codec);
        noClasses().should().dependOnClassesThat().resideInAPackage("sun..").check(codec);
        noClasses()
                .that()
                .doNotHaveSimpleName("PerThread")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(".*[.](Fast|Inheritable)?ThreadLocal")
                .because("a thread that holds one of our objects keeps our class loader alive")
                .check(codec);
    }
}
