package squeeze.io.internal.language;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A piece of a formula as it was written.
 *
 * @param word the number, text, name, operator or function
 * @param parts operands, subscripts or arguments; of a generator, its body
 */
record Syntax(Form form, String word, List<Syntax> parts, List<For> loops, Site site) {
  enum Form {
    NUMBER,
    TEXT,
    NAME,
    SUBSCRIPTED,
    OPERATOR,
    CALL,
    GENERATOR,
    /** A formula, a name, and the two ends of the range that it is chosen in. */
    OVER
  }

  /** One {@code for variable in range}, with the {@code if}s that follow it. */
  record For(Syntax variable, Syntax range, List<Syntax> conditions) {}

  static Syntax of(Form form, String word, Site site, Syntax... parts) {
    return new Syntax(form, word, List.of(parts), List.of(), site);
  }

  /** Returns this within one more loop, which comes first. */
  Syntax forEach(String variable, String table) {
    For loop = new For(of(Form.NAME, variable, site), of(Form.NAME, table, site), List.of());
    return new Syntax(
        Form.GENERATOR,
        "",
        loops.isEmpty() ? List.of(this) : parts,
        Stream.concat(Stream.of(loop), loops.stream()).toList(),
        site);
  }

  Syntax part(int at) {
    return parts.get(at);
  }

  boolean is(Form wanted, String... words) {
    return form == wanted && (words.length == 0 || List.of(words).contains(word));
  }

  /** Passes this piece and all within it. */
  void walk(Consumer<Syntax> action) {
    action.accept(this);
    parts.forEach(part -> part.walk(action));
    for (For loop : loops) {
      loop.range.parts.forEach(owner -> owner.walk(action));
      loop.conditions.forEach(condition -> condition.walk(action));
    }
  }
}
