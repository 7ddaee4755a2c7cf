package squeeze.cli;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.assignableTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules of docs/architecture.md. */
class ArchitectureTest {
  private static final JavaClasses ALL =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("squeeze");

  private static final String IO = "squeeze.io.internal.";

  /**
   * Two released packages hold both their module's vocabulary and its entry points, and neither may
   * move. So each counts as two: the classes that the packages under it use, and the rest.
   */
  private static final Set<String> RELEASED = Set.of("squeeze.core", "squeeze.io");

  private static Set<JavaClass> vocabulary() {
    Set<JavaClass> found = new HashSet<>();
    Deque<JavaClass> users = new ArrayDeque<>();
    ALL.stream()
        .filter(
            own -> RELEASED.stream().anyMatch(root -> own.getPackageName().startsWith(root + ".")))
        .filter(own -> !own.getPackageName().equals("squeeze.io.bridge"))
        .forEach(users::add);
    while (!users.isEmpty()) {
      JavaClass user = users.pop();
      for (Dependency use : user.getDirectDependenciesFromSelf()) {
        JavaClass used = use.getTargetClass().getBaseComponentType();
        if (RELEASED.contains(used.getPackageName())
            && user.getPackageName().startsWith(used.getPackageName())
            && found.add(used)) {
          users.add(used);
        }
      }
    }
    return found;
  }

  @Test
  void packagesFormNoCircle() {
    Set<JavaClass> vocabulary = vocabulary();
    assertThat(vocabulary.stream().map(JavaClass::getSimpleName))
        .contains("ItemSet", "Table")
        .doesNotContain("Solver", "Job", "Model");
    slices()
        .assignedFrom(
            new SliceAssignment() {
              @Override
              public SliceIdentifier getIdentifierOf(JavaClass own) {
                return own.getName().startsWith("squeeze.")
                    ? SliceIdentifier.of(
                        own.getPackageName() + (vocabulary.contains(own) ? " vocabulary" : ""))
                    : SliceIdentifier.ignore();
              }

              @Override
              public String getDescription() {
                return "packages";
              }
            })
        .should()
        .beFreeOfCycles()
        .check(ALL);
  }

  @ParameterizedTest
  @ValueSource(strings = {"squeeze.core", "squeeze.models", "squeeze.io"})
  void aModulesInternalsAreItsOwn(String module) {
    classes()
        .that()
        .resideInAPackage(module + ".internal..")
        .should()
        .onlyHaveDependentClassesThat()
        .resideInAPackage(module + "..")
        .check(ALL);
  }

  @Test
  void theCommandLineUsesOnlyThePublicInterface() {
    noClasses()
        .that()
        .resideInAPackage("squeeze.cli")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("squeeze..internal..")
        .check(ALL);
  }

  @ParameterizedTest(name = "{0} knows only {1}")
  @CsvSource({
    "input.text, input.text",
    "input.format, input.text",
    "input.table, input.format input.text",
    "input.model, input..",
    "language, input..",
    "population, input.. language run",
    "population.equilibrium, input.. language population run",
    "population.estimate, input.. language output.figure output.result population"
        + " population.equilibrium run",
    "optimize, input.. language output.figure output.result population run",
    "output.figure, output.figure",
    "output.atlas, output.figure input.text",
    "output.draw, output.atlas output.figure input.text",
    "output.result, output.figure input.text",
    "output.render, output.draw output.figure output.result input.text input.model",
    "run, input.. output.figure output.result"
  })
  void eachLayerKnowsOnlyThoseBelowIt(String layer, String known) {
    var others = resideInAPackage(IO + ".");
    for (String below : (layer + " " + known).split(" ", -1)) {
      others = others.and(not(resideInAPackage(IO + below)));
    }
    noClasses().that().resideInAPackage(IO + layer).should().dependOnClassesThat(others).check(ALL);
  }

  @Test
  void noKindRenders() {
    classes()
        .that()
        .resideInAPackage(IO + "output.render")
        .should()
        .onlyHaveDependentClassesThat()
        .resideInAnyPackage("squeeze.io", "squeeze.io.bridge", IO + "output.render", IO + "sweep")
        .check(ALL);
  }

  @Test
  void onlyTheListOfKindsMakesOne() {
    noClasses()
        .that()
        .doNotHaveFullyQualifiedName(IO + "kinds.Kinds")
        .and()
        .areNotAssignableTo(IO + "run.Kind")
        .should()
        .callConstructorWhere(target(owner(assignableTo(IO + "run.Kind"))))
        .check(ALL);
  }
}
