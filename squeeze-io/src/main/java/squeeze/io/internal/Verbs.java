package squeeze.io.internal;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import squeeze.io.InputException;
import squeeze.io.internal.choice.ChoiceKind;
import squeeze.io.internal.choice.OrLibrary;
import squeeze.io.internal.cournot.CournotKind;
import squeeze.io.internal.economy.MultinationalKind;
import squeeze.io.internal.economy.TaxKind;
import squeeze.io.internal.gravity.GravityVerb;
import squeeze.io.internal.input.ModelFile;
import squeeze.io.internal.input.Scenario;
import squeeze.io.internal.output.Findings;
import squeeze.io.internal.sweep.Sweep;

/** Hands a request to whatever carries it out. */
public final class Verbs {
  private static final Set<String> COMMON = Set.of("out", "set", "threads", "time-limit");
  private static final List<String> KINDS =
      List.of("ces", "facility", "network", "custom", "cournot", "multinational", "corporate-tax");

  private Verbs() {}

  private static Kind kind(String name) {
    return switch (name) {
      case "cournot" -> new CournotKind();
      case "multinational" -> new MultinationalKind();
      case "corporate-tax" -> new TaxKind();
      default -> new ChoiceKind(name);
    };
  }

  /** Runs the session's request. */
  public static Findings run(Session session) {
    Findings findings = dispatch(session);
    findings.finish(session);
    return findings;
  }

  private static Findings dispatch(Session session) {
    Request request = session.request;
    if (request.verb().equals("sweep")) {
      return new Sweep(session).run();
    }
    if (request.verb().equals("gravity")) {
      checkOptions(request, "gravity", Map.of("gravity", GravityVerb.OPTIONS));
      return new GravityVerb(session).run();
    }
    if (OrLibrary.isOne(session)) {
      checkOptions(
          request,
          "a facility location file",
          Map.of("solve", Set.of("method"), "check", Set.of()));
      return OrLibrary.run(session);
    }
    ModelFile model = ModelFile.read(session);
    String name = model.word("model", KINDS);
    Kind kind = kind(name);
    checkOptions(request, "a " + name + " model", kind.verbs());
    return kind.run(model, session);
  }

  /**
   * Checks the options of a verb that is to run on the result of calibrating the request's input.
   */
  public static void checkAhead(Request request) {
    Session session = new Session(request);
    ModelFile model = ModelFile.read(session);
    String name = model.word("model", KINDS);
    Kind kind = kind(name);
    checkOptions(request, "a " + name + " model", kind.verbs());
    if (request.verb().equals("compare")) {
      Scenario.chosen(model, session, kind.scenarios());
    }
  }

  private static void checkOptions(
      Request request, String subject, Map<String, Set<String>> verbs) {
    Set<String> own = verbs.get(request.verb());
    if (own == null) {
      throw new InputException(
          request.input()
              + ": "
              + subject
              + " has no verb "
              + Messages.quote(request.verb())
              + "; use "
              + Messages.list(new TreeSet<>(verbs.keySet())));
    }
    for (String option : request.options().keySet()) {
      if (!COMMON.contains(option) && !own.contains(option)) {
        throw new InputException(
            "--"
                + option
                + " does not apply to "
                + request.verb()
                + (subject.equals(request.verb()) ? "" : " on " + subject));
      }
    }
  }
}
