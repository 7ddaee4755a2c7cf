package squeeze.io.internal.language;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import squeeze.io.internal.input.model.ModelFile;

/** A model's definitions, payoff and outcomes, each of which is bound when it is first used. */
final class Definitions {
  private final Vocabulary words;

  /** By key, as they are written. */
  final Map<String, Syntax> texts = new LinkedHashMap<>();

  private final Map<String, Definition> bound = new HashMap<>();
  private final Map<Definition, String> keys = new HashMap<>();
  private final Map<List<Object>, Definition> variants = new HashMap<>();
  private final Set<String> binding = new HashSet<>();

  Definitions(Vocabulary words, boolean hasPayoff) {
    this.words = words;
    ModelFile file = words.file;
    Stream.of(
            file.keysUnder("definitions").stream().map(name -> "definitions." + name),
            hasPayoff ? Stream.of("payoff") : Stream.<String>empty(),
            file.keysUnder("outcomes").stream().map(name -> "outcomes." + name))
        .flatMap(some -> some)
        .forEach(key -> texts.put(key, Parser.parse(file.where(key), file.text(key))));
  }

  /** Returns the names that the formula of a key, or "constraints" or "moments", may use. */
  Binder.Context seenFrom(String user) {
    return new Binder.Context() {
      @Override
      public Optional<Definition> definition(Syntax use, int depth) {
        return find(use, user, depth);
      }

      @Override
      public boolean looksAcrossPeriods() {
        return isOutcome(user);
      }

      @Override
      public Definition variant(Definition general, int mover, List<Fact> facts, int depth) {
        return Definitions.this.variant(general, mover, facts, depth);
      }
    };
  }

  /**
   * In a game, the payoff is each player's own, and so is a definition that has S, player or
   * rivals. So it is with periods, where outcomes are too.
   */
  Definition define(String key, int depth) {
    Definition known = bound.get(key);
    if (known == null) {
      boolean mayBeOwn = words.hasPeriods || (words.isGame && !key.startsWith("outcomes."));
      binding.add(key);
      known = bind(key, mayBeOwn, new Binder(words, seenFrom(key), false, depth));
      binding.remove(key);
      known = mayBeOwn ? known.asOwn(key.equals("payoff")) : known;
      bound.put(key, known);
      keys.put(known, key);
    }
    return known;
  }

  private Definition bind(String key, boolean isOwn, Binder binder) {
    Syntax text = Objects.requireNonNull(texts.get(key));
    return binder.whole(
        key.substring(key.indexOf('.') + 1), isOwn ? words.ofEach(text) : text, binder::number);
  }

  Definition variant(Definition general, int mover, List<Fact> facts, int depth) {
    if (mover == Nesting.NOBODY && !facts.contains(Fact.MEMBER)) {
      return general;
    }
    String key = Objects.requireNonNull(keys.get(general));
    List<Object> name = List.of(key, mover, List.copyOf(facts));
    Definition known = variants.get(name);
    if (known == null) {
      known =
          bind(key, general.isOwn, new Binder(words, seenFrom(key), false, depth, mover, facts));
      variants.put(name, known);
    }
    return known;
  }

  /** Returns the size of each player's or period's set. */
  Definition sizes() {
    Binder binder = new Binder(words, seenFrom("moments"), false, 0);
    return binder.whole(
        "sizes",
        words.ofEach(Parser.parse(words.file.where("payoff"), "sum(1 for i in S)")),
        binder::number);
  }

  private static boolean isOutcome(String user) {
    return user.startsWith("outcomes.") || user.equals("moments");
  }

  /**
   * Only outcomes may use the payoff and other outcomes, and a definition of the same name comes
   * first.
   */
  private Optional<Definition> find(Syntax use, String user, int depth) {
    boolean isOutcome = isOutcome(user);
    String name = use.word();
    boolean isTaken =
        words.in("parameters", "tables", "shocks", "unknowns").contains(name)
            || user.equals("outcomes." + name);
    Optional<String> key =
        Stream.of(
                "definitions." + name,
                isOutcome && !isTaken ? "outcomes." + name : "",
                isOutcome && name.equals("payoff") ? name : "")
            .filter(texts::containsKey)
            .findFirst();
    if (key.filter(binding::contains).isPresent()) {
      throw use.site().error(name + " is defined in terms of itself");
    }
    return key.map(own -> define(own, depth));
  }
}
