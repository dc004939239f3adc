package io.ratestream.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.time.Instant;
import java.time.LocalDate;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

/** The rules on which module may use what. */
class ArchitectureTest {
    private static final String TESTS = ArchitectureTest.class
            .getProtectionDomain()
            .getCodeSource()
            .getLocation()
            .toString();
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(location -> !location.asURI().toString().startsWith(TESTS))
            .importPackages("io.ratestream");

    @Test
    void eachModuleUsesOnlyThoseBeneathIt() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("schemas")
                .definedBy("io.ratestream.schemas..", "io.ratestream.avro..")
                .layer("actuarial")
                .definedBy("io.ratestream.actuarial..")
                .layer("client")
                .definedBy("io.ratestream.client..")
                .layer("processor")
                .definedBy("io.ratestream.processor..")
                .layer("api")
                .definedBy("io.ratestream.api..")
                .layer("simulator")
                .definedBy("io.ratestream.simulator..")
                .layer("cli")
                .definedBy("io.ratestream.cli..")
                .whereLayer("schemas")
                .mayNotAccessAnyLayer()
                .whereLayer("actuarial")
                .mayNotAccessAnyLayer()
                .whereLayer("client")
                .mayOnlyAccessLayers("schemas")
                .whereLayer("simulator")
                .mayOnlyAccessLayers("schemas")
                .whereLayer("processor")
                .mayOnlyAccessLayers("schemas", "actuarial")
                .whereLayer("api")
                .mayOnlyAccessLayers("schemas", "client")
                .check(PRODUCT);
    }

    @Test
    void theActuarialRulesUseNoKafkaNetworkFilesOrClock() {
        noClasses()
                .that()
                .resideInAPackage("io.ratestream.actuarial..")
                .should()
                .dependOnClassesThat(resideInAnyPackage(
                        "org.apache.kafka..", "org.apache.avro..", "io.javalin..", "java.net..", "java.nio.file.."))
                .orShould()
                .dependOnClassesThat()
                .haveNameMatching("java\\.io\\.(RandomAccess)?File.*")
                .orShould()
                .callMethod(LocalDate.class, "now")
                .orShould()
                .callMethod(Instant.class, "now")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .check(PRODUCT);
    }

    @Test
    void oneClassAloneUsesTheInternalsOfKafkaStreams() {
        noClasses()
                .that()
                .haveNameNotMatching("io\\.ratestream\\.processor\\.stage\\.BeforeCommit.*")
                .should()
                .dependOnClassesThat(resideInAnyPackage("org.apache.kafka.streams..internals.."))
                .check(PRODUCT);
    }

    @Test
    void everyWrittenPackageIsNullMarkedAndNamedForASubject() {
        assertThat(PRODUCT.stream().map(JavaClass::getPackage).distinct())
                .filteredOn(each -> !each.getName().startsWith("io.ratestream.avro"))
                .isNotEmpty()
                .allMatch(each -> each.isAnnotatedWith(NullMarked.class), "is null-marked")
                .noneMatch(each -> each.getRelativeName().matches("utils?|impl|common|misc"));
    }
}
