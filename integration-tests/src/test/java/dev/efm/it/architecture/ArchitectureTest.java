package dev.efm.it.architecture;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import dev.efm.api.Internal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The rules that let a jar be removed, or replaced by an outsider's, without breaking another. */
class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.efm");

    private static final String TESTKIT = "dev.efm.testkit..";
    private static final String[] CORE = {
        "dev.efm.api..", "dev.efm.sdk..", "dev.efm.runtime..", "dev.efm.cli..", TESTKIT
    };

    private static final List<String> PLUGINS = List.of(
            "expand.child",
            "expand.concat",
            "expand.graph",
            "expand.positional",
            "flow",
            "points",
            "text",
            "molecule",
            "conformer",
            "chemistry",
            "engine.onnx",
            "engine.dl4j",
            "model.qm9",
            "model.lm1b",
            "model.qm9conformers",
            "model.drugconformers");

    private static String inside(String plugin) {
        return "dev.efm." + plugin + "..";
    }

    private static void confine(String library, String... users) {
        noClasses()
                .that()
                .resideOutsideOfPackages(users)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library)
                .check(PRODUCT);
    }

    @Test
    void everyClassBelongsToTheCoreOrToAListedPlugin() {
        String[] known = Stream.concat(Arrays.stream(CORE), PLUGINS.stream().map(ArchitectureTest::inside))
                .toArray(String[]::new);
        classes().should().resideInAnyPackage(known).check(PRODUCT);
        PLUGINS.forEach(plugin -> assertThat(PRODUCT.containPackage("dev.efm." + plugin))
                .as(plugin)
                .isTrue());
    }

    @Test
    void theApiDependsOnTheJdkAndJSpecifyAlone() {
        classes()
                .that()
                .resideInAPackage("dev.efm.api..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("dev.efm.api..", "java..", "org.jspecify..")
                .check(PRODUCT);
    }

    @Test
    void noPluginSeesTheRuntimeAndTheCommandLineSeesNoInternals() {
        confine("dev.efm.runtime..", "dev.efm.runtime..", "dev.efm.cli..", TESTKIT);
        confine("dev.efm.runtime.internal..", "dev.efm.runtime..", TESTKIT);
        confine(TESTKIT, TESTKIT);
        confine("dev.efm.cli..", "dev.efm.cli..");
    }

    @Test
    void nothingSeesAPluginExceptTheChemicalModalitiesTheirChemistry() {
        PLUGINS.stream()
                .filter(plugin -> !plugin.equals("chemistry"))
                .forEach(plugin -> confine(inside(plugin), inside(plugin)));
        confine(inside("chemistry"), inside("chemistry"), inside("molecule"), inside("conformer"));
    }

    @Test
    void heavyLibrariesStayInTheirOwnModules() {
        confine("com.google.inject..", "dev.efm.runtime..");
        confine("ai.onnxruntime..", inside("engine.onnx"));
        confine("org.nd4j..", inside("engine.dl4j"));
        confine("org.openscience.cdk..", inside("chemistry"), inside("molecule"), inside("conformer"));
    }

    /** The public API is what japicmp is told to guard, in the root POM. */
    @Test
    void thePublicApiMentionsNoInternalType() throws IOException {
        List<String> guarded = Pattern.compile("<include>(dev\\.efm\\..*)</include>")
                .matcher(Files.readString(Path.of("../pom.xml")))
                .results()
                .map(match -> match.group(1) + ".")
                .toList();
        Predicate<JavaClass> isPublic = type -> type.getModifiers().contains(JavaModifier.PUBLIC)
                && guarded.stream().anyMatch((type.getName().replace('$', '.') + ".")::startsWith)
                && !type.getPackageName().contains(".internal")
                && !type.isAnnotatedWith(Internal.class);
        List<JavaMember> members = PRODUCT.stream()
                .filter(isPublic)
                .flatMap(type -> type.getMembers().stream())
                .filter(member -> !Collections.disjoint(
                                member.getModifiers(), Set.of(JavaModifier.PUBLIC, JavaModifier.PROTECTED))
                        && !member.isAnnotatedWith(Internal.class))
                .toList();
        assertThat(members)
                .hasSizeGreaterThan(300)
                .filteredOn(member -> member.getAllInvolvedRawTypes().stream()
                        .anyMatch(type -> type.getName().startsWith("dev.efm.") && !isPublic.test(type)))
                .isEmpty();
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("dev.efm.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void noStaticFieldCanBeReassigned() {
        fields().that()
                .areStatic()
                .and()
                .doNotHaveModifier(JavaModifier.SYNTHETIC)
                .should()
                .beFinal()
                .check(PRODUCT);
    }

    /** The DL4J engine touches the standard streams only to silence its library. */
    @Test
    void onlyTheCommandLinePrintsOrExits() {
        noClasses()
                .that()
                .resideOutsideOfPackages("dev.efm.cli..", inside("engine.dl4j"))
                .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
                .orShould()
                .callMethod(System.class, "exit", int.class)
                .check(PRODUCT);
    }

    @Test
    void nothingOpensAConnectionOrUsesJavaSerialization() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "java\\.net\\.(http\\..*|.*Socket.*|.*URLConnection)|java\\.io\\.Object(In|Out)putStream")
                .check(PRODUCT);
    }
}
