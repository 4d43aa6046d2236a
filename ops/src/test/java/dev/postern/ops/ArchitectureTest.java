package dev.postern.ops;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {

    private static final JavaClasses SOURCE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("dev.postern");

    @Test
    void servicesUseOnlyCoreAndOnlyOpsUsesThem() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("core")
                .definedBy("dev.postern.core..")
                .layer("gateway")
                .definedBy("dev.postern.gateway..")
                .layer("dispatcher")
                .definedBy("dev.postern.dispatcher..")
                .layer("tracking")
                .definedBy("dev.postern.tracking..")
                .layer("ops")
                .definedBy("dev.postern.ops..")
                .whereLayer("core")
                .mayNotAccessAnyLayer()
                .whereLayer("gateway")
                .mayOnlyAccessLayers("core")
                .whereLayer("dispatcher")
                .mayOnlyAccessLayers("core")
                .whereLayer("tracking")
                .mayOnlyAccessLayers("core")
                .whereLayer("ops")
                .mayNotBeAccessedByAnyLayer()
                .check(SOURCE);
    }

    @Test
    void coreHoldsOnlyWhatTwoServicesNeed() {
        Map<String, Long> servicesByClass = Stream.of("gateway", "dispatcher", "tracking")
                .flatMap(service -> reachedFrom("dev.postern." + service))
                .collect(groupingBy(JavaClass::getName, counting()));

        assertThat(classesIn("dev.postern.core")
                        .filter(each ->
                                each.isTopLevelClass() && !each.getName().endsWith("package-info")))
                .extracting(JavaClass::getName)
                .filteredOn(name -> servicesByClass.getOrDefault(name, 0L) < 2)
                // These two are shared by their constants, which the compiler copies.
                .containsExactlyInAnyOrder("dev.postern.core.queue.Doorbell", "dev.postern.core.template.Bounds");
    }

    @Test
    void featuresDoNotDependOnEachOtherInCircles() {
        slices().matching("dev.postern.(*).(*)..").should().beFreeOfCycles().check(SOURCE);
    }

    @Test
    void decisionsAreMadeWithoutInputOrOutput() {
        noClasses()
                .that()
                .resideInAnyPackage("..dispatcher.schedule..", "..dispatcher.routing..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.vertx..", "dev.postern.core.store..", "java.net..")
                .check(SOURCE);
    }

    @Test
    void noServiceReadsTheMachinesClock() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.postern.ops..")
                .should()
                .accessTargetWhere(
                        describe(
                                "it is the machine's clock",
                                access -> access.getTarget()
                                        .getFullName()
                                        .matches(
                                                "java\\.time\\.\\w+\\.(now\\((java.time.ZoneId)?\\)|system.*)|java.lang.System.currentTimeMillis.*")))
                .check(SOURCE);
    }

    @Test
    void everyPackageDeclaresItsNullness() {
        assertThat(SOURCE.stream().map(JavaClass::getPackage).distinct())
                .allSatisfy(each -> assertThat(each.isAnnotatedWith(NullMarked.class))
                        .as(each.getName())
                        .isTrue());
    }

    private static Stream<JavaClass> classesIn(String module) {
        return SOURCE.stream().filter(each -> each.getName().startsWith(module + "."));
    }

    /** The classes of a module, and those of ours that they use, however indirectly. */
    private static Stream<JavaClass> reachedFrom(String module) {
        Set<JavaClass> reached = new HashSet<>();
        classesIn(module).forEach(each -> reach(each, reached));
        return reached.stream();
    }

    private static void reach(JavaClass used, Set<JavaClass> reached) {
        if (SOURCE.contain(used.getName()) && reached.add(used)) {
            used.getDirectDependenciesFromSelf()
                    .forEach(next -> reach(next.getTargetClass().getBaseComponentType(), reached));
        }
    }
}
