package squeeze.io.internal.language;

import java.util.ArrayList;
import java.util.List;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.internal.language.Syntax.Form;

/** Reads a formula by recursive descent, with Python's precedence. */
final class Parser {
  static final int MOST_DEPTH = 100;

  /** A longer sum is halved, so that its length does not count as nesting. */
  private static final int LONGEST_CHAIN = 6;

  private final Tokens tokens;
  private int depth;

  private Parser(Tokens tokens) {
    this.tokens = tokens;
  }

  /** Returns a whole formula, which may be a bare generator. */
  static Syntax parse(String where, String text) {
    Parser parser = new Parser(new Tokens(where, text));
    Syntax whole = parser.generator();
    if (!parser.tokens.at("")) {
      throw parser.tokens.unexpected("an operator or the end");
    }
    return whole;
  }

  static InputException tooDeep(Site site) {
    return site.error(
        "a formula may be nested at most "
            + MOST_DEPTH
            + " deep, counting through its definitions");
  }

  private Syntax generator() {
    Syntax body = logic("or");
    if (tokens.peek().is(Form.NAME, "over")) {
      return over(body);
    }
    List<Syntax.For> loops = new ArrayList<>();
    while (tokens.accept("for")) {
      Syntax variable = name("a name for the loop");
      if (!tokens.accept("in")) {
        throw tokens.unexpected("\"in\"");
      }
      Syntax range =
          tokens.peek().is(Form.NAME, "S", Horizon.PREVIOUS)
              ? atom()
              : name("S, items or a table's name");
      List<Syntax> conditions = new ArrayList<>();
      while (tokens.accept("if")) {
        conditions.add(logic("or"));
      }
      loops.add(new Syntax.For(variable, range, conditions));
    }
    return loops.isEmpty()
        ? body
        : new Syntax(Form.GENERATOR, "", List.of(body), loops, body.site().through(tokens.last()));
  }

  /** The word is no keyword, since no name could stand where it does. */
  private Syntax over(Syntax body) {
    tokens.take();
    Syntax variable = name("a name for the number that is chosen");
    if (!tokens.accept("in") || !tokens.accept("[")) {
      throw tokens.unexpected("a range, as in over p in [0, 10]");
    }
    Site open = tokens.last();
    Syntax low = logic("or");
    if (!tokens.accept(",")) {
      throw tokens.unexpected("a comma and the upper end");
    }
    Syntax high = logic("or");
    close("]", open);
    return Syntax.of(Form.OVER, "", body.site().through(tokens.last()), body, variable, low, high);
  }

  private Syntax name(String wanted) {
    if (!tokens.peek().is(Form.NAME)) {
      throw tokens.unexpected(wanted);
    }
    return tokens.take();
  }

  private void descend() {
    if (++depth > MOST_DEPTH) {
      throw tooDeep(tokens.peek().site());
    }
  }

  private static Syntax join(String operator, Syntax left, Syntax right) {
    return Syntax.of(Form.OPERATOR, operator, left.site().through(right.site()), left, right);
  }

  private Syntax logic(String operator) {
    List<Syntax> operands = new ArrayList<>();
    do {
      operands.add(operator.equals("or") ? logic("and") : negation());
    } while (tokens.accept(operator));
    return balanced(operator, operands);
  }

  private static Syntax balanced(String operator, List<Syntax> operands) {
    int half = operands.size() <= LONGEST_CHAIN ? operands.size() - 1 : operands.size() / 2;
    return half == 0
        ? operands.get(0)
        : join(
            operator,
            balanced(operator, operands.subList(0, half)),
            balanced(operator, operands.subList(half, operands.size())));
  }

  private Syntax negation() {
    if (!tokens.accept("not")) {
      return comparison();
    }
    Site start = tokens.last();
    descend();
    Syntax operand = negation();
    depth--;
    return Syntax.of(Form.OPERATOR, "not", start.through(operand.site()), operand);
  }

  /** A chain such as {@code a < b < c} means {@code a < b and b < c}. */
  private Syntax comparison() {
    Syntax left = sum();
    List<Syntax> links = new ArrayList<>();
    while (tokens.at("<", "<=", ">", ">=", "==", "!=", "in", "not")) {
      String operator = tokens.take().word();
      if (operator.equals("not") && !tokens.accept("in")) {
        throw tokens.unexpected("\"in\"");
      }
      Syntax right = sum();
      Syntax link = join(operator.equals("not") ? "in" : operator, left, right);
      links.add(operator.equals("not") ? Syntax.of(Form.OPERATOR, "not", link.site(), link) : link);
      left = right;
    }
    return links.isEmpty() ? left : balanced("and", links);
  }

  private Syntax sum() {
    List<Syntax> terms = new ArrayList<>(List.of(product()));
    while (tokens.at("+", "-")) {
      Syntax sign = tokens.take();
      Syntax term = product();
      terms.add(
          sign.word().equals("+")
              ? term
              : Syntax.of(Form.OPERATOR, "-", sign.site().through(term.site()), term));
    }
    return balanced("+", terms);
  }

  private Syntax product() {
    int outer = depth;
    Syntax left = signed();
    while (tokens.at("*", "/")) {
      descend();
      left = join(tokens.take().word(), left, signed());
    }
    depth = outer;
    return left;
  }

  /** A power binds tighter than a sign on its left, and looser than one on its right. */
  private Syntax signed() {
    descend();
    Syntax whole;
    if (tokens.at("-", "+")) {
      Syntax sign = tokens.take();
      Syntax operand = signed();
      whole =
          sign.word().equals("+")
              ? operand
              : Syntax.of(Form.OPERATOR, "-", sign.site().through(operand.site()), operand);
    } else {
      Syntax base = atom();
      whole = tokens.accept("^") ? join("^", base, signed()) : base;
    }
    depth--;
    return whole;
  }

  private Syntax atom() {
    if (tokens.accept("(")) {
      Site open = tokens.last();
      Syntax inner = generator();
      close(")", open);
      return new Syntax(
          inner.form(), inner.word(), inner.parts(), inner.loops(), open.through(tokens.last()));
    }
    if (tokens.peek().is(Form.OPERATOR)) {
      throw tokens.unexpected("a number, a name or \"(\"");
    }
    Syntax first = tokens.take();
    if (!first.is(Form.NAME) || !tokens.at("(", "[")) {
      return first;
    }
    boolean isCall = tokens.take().word().equals("(");
    Site open = tokens.last();
    List<Syntax> parts = new ArrayList<>();
    do {
      // Only in a gain does a plus sign say anything.
      boolean isAdded = isCall && first.word().equals("gain") && tokens.at("+");
      Syntax part = generator();
      parts.add(isAdded ? Syntax.of(Form.OPERATOR, "+", part.site(), part) : part);
    } while (tokens.accept(","));
    close(isCall ? ")" : "]", open);
    return new Syntax(
        isCall ? Form.CALL : Form.SUBSCRIPTED,
        first.word(),
        parts,
        List.of(),
        first.site().through(tokens.last()));
  }

  private void close(String bracket, Site open) {
    if (!tokens.accept(bracket)) {
      throw tokens.at("")
          ? open.error("this bracket never closes")
          : tokens.unexpected(Messages.quote(bracket));
    }
  }
}
