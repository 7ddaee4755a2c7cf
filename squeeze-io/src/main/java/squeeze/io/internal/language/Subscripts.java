package squeeze.io.internal.language;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import squeeze.internal.numerics.Grids;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.internal.input.table.ArrayTable;
import squeeze.io.internal.input.text.Names;
import squeeze.io.internal.input.text.Numbers;
import squeeze.io.internal.language.Syntax.Form;

/**
 * The loops' variables that are in scope, and the numbers and texts that a formula takes from
 * tables, parameters and agents.
 */
final class Subscripts {
  private static final List<String> DISTRIBUTIONS =
      List.of("normal", "logistic", "gumbel", "uniform");

  private record Variable(String name, Listing listing, Place place, Fact fact) {}

  private final Vocabulary words;
  private final Deque<Variable> variables = new ArrayDeque<>();

  /** How many conditions the open loops have, any of which may keep a formula from a blank. */
  int conditions;

  Subscripts(Vocabulary words) {
    this.words = words;
  }

  /** An inner {@code player} or {@code period} hides an outer one. */
  void open(Syntax name, Listing listing, Place place, Fact fact) {
    if ((isVariable(name) && !isCopy(name))
        || name.is(Form.NAME, "z", "items")
        || words.isSet(name.word())) {
      throw name.site().error("this name is already in use; give the loop another");
    }
    variables.push(new Variable(name.word(), listing, place, fact));
  }

  private boolean isCopy(Syntax piece) {
    return words.hasCopies() && piece.is(Form.NAME, words.copy());
  }

  /** Opens a variable again, as an item of the set. */
  void assumeMember(Syntax name) {
    Variable own = variable(name).orElseThrow();
    variables.push(new Variable(own.name, own.listing, own.place, Fact.MEMBER));
  }

  Fact factOf(Syntax piece) {
    return variable(piece).map(Variable::fact).orElse(Fact.NONE);
  }

  void close(int count) {
    IntStream.range(0, count).forEach(unused -> variables.pop());
  }

  private Optional<Variable> variable(Syntax piece) {
    return variables.stream().filter(own -> piece.is(Form.NAME, own.name)).findFirst();
  }

  Place innermost(Listing table) {
    return variables.stream()
        .filter(own -> own.listing.equals(table))
        .findFirst()
        .orElseThrow()
        .place;
  }

  boolean isVariable(Syntax piece) {
    return variable(piece).isPresent();
  }

  static void requireCount(Syntax piece, int count) {
    if (piece.parts().size() != count) {
      throw piece
          .site()
          .error(
              piece.word()
                  + (count == 0
                      ? " is one number, and takes no subscript"
                      : " needs " + count + (count == 1 ? " subscript" : " subscripts")));
    }
  }

  /**
   * Tells whether two things are to be compared as text: if either is surely text, or a column that
   * is not all numbers.
   */
  boolean areTexts(Syntax left, Syntax right) {
    return !(isNumber(left) || isNumber(right))
        ? isText(left) || isText(right)
        : left.is(Form.TEXT) || right.is(Form.TEXT);
  }

  private static boolean isNumber(Syntax piece) {
    return piece.is(Form.NUMBER) || piece.is(Form.OPERATOR) || piece.is(Form.CALL);
  }

  private boolean isText(Syntax piece) {
    if (piece.is(Form.SUBSCRIPTED) && isColumn(piece)) {
      return Arrays.stream(words.texts(owner(piece), piece.word()))
          .anyMatch(cell -> !Numbers.isMissing(cell) && !Numbers.looksLikeAmount(cell));
    }
    return piece.is(Form.TEXT)
        || isVariable(piece)
        || isCopy(piece)
        || piece.is(Form.NAME, Inputs.AGENT);
  }

  private boolean isColumn(Syntax piece) {
    return !words
            .in("tables", "definitions", "shocks", "parameters", "unknowns")
            .contains(piece.word())
        && piece.parts().size() == 1
        && !owners(piece).isEmpty();
  }

  private List<Listing> owners(Syntax piece) {
    List<Listing> owners =
        Stream.concat(
                variable(piece.part(0)).stream().map(Variable::listing), words.listings().stream())
            .filter(listing -> listing.has(piece.word()))
            .toList();
    return owners.isEmpty() ? words.idleOwner(piece.word()).stream().toList() : owners;
  }

  /** Returns the table that has a column: the one that its subscript runs over, if that does. */
  private Listing owner(Syntax piece) {
    List<Listing> owners = owners(piece);
    if (owners.isEmpty()) {
      List<String> known =
          Stream.concat(
                  words.listings().stream().flatMap(listing -> listing.columns().stream()),
                  words.in("tables", "definitions", "shocks", "unknowns").stream())
              .distinct()
              .toList();
      throw piece.site().error(Messages.unknown("column or table", piece.word(), known));
    }
    requireCount(piece, 1);
    return owners.get(0);
  }

  Label label(Syntax piece) {
    Site site = piece.site();
    Optional<Variable> variable = variable(piece);
    if (variable.isPresent()) {
      return new Label(site, variable.get().listing.labels, variable.get().place);
    }
    if (isCopy(piece)) {
      throw site.error(
          "this belongs to the whole game, and to no one player; say whose it is, as in S[q] or"
              + " payoff[q] for q in players");
    }
    if (piece.is(Form.TEXT) || piece.is(Form.NUMBER)) {
      return Label.written(site, piece.word());
    }
    if (piece.is(Form.NAME)
        && !piece.is(Form.NAME, "z", "items")
        && !words.isSet(piece.word())
        && !words
            .in("tables", "definitions", "shocks", "dimensions", "unknowns")
            .contains(piece.word())) {
      return words
          .keyOf(piece.word())
          .map(key -> Label.written(site, words.file.text(key)))
          .orElseGet(
              () ->
                  Label.ofAgent(
                      site,
                      Inputs.place(words.inputs.texts, need(piece, "", 0)),
                      piece.word().equals(Inputs.AGENT)
                          ? warning -> {}
                          : words.file.reading::warn));
    }
    if (!piece.is(Form.SUBSCRIPTED)
        || words.in("tables", "definitions", "shocks", "unknowns").contains(piece.word())) {
      throw site.error(
          "a label is needed here: a loop's variable, a name in quotes, or a column of names"
              + (words.hasPeriods ? "; for another period's data, add a column that has it" : ""));
    }
    Listing owner = owner(piece);
    Names names = new Names(piece.word());
    int[] codes = Arrays.stream(words.texts(owner, piece.word())).mapToInt(names::add).toArray();
    return new Label(
        site, names, label(piece.part(0)).surelyIn(owner.labels, owner.name).through(codes));
  }

  private Inputs.Need need(Syntax piece, String distribution, int size) {
    List<String> known =
        Stream.of(
                variables.stream().map(Variable::name),
                words.in("parameters", "definitions", "shocks", "unknowns").stream(),
                Stream.of("z"))
            .flatMap(names -> names)
            .toList();
    String advice =
        words.is(piece.word(), "dimensions")
            ? "it is a dimension, over which only policy ranges"
            : words.listings().stream()
                .filter(listing -> listing.has(piece.word()))
                .findFirst()
                .map(listing -> "as a column of " + listing.name + " it needs a subscript")
                .or(
                    () ->
                        words.items.labels.find(piece.word()) >= 0 && piece.word().length() > 1
                            ? Optional.of("an item's name goes in quotes")
                            : Optional.empty())
                .or(
                    () ->
                        Messages.nearest(piece.word(), known)
                            .map(near -> "did you mean " + Messages.quote(near) + "?"))
                .orElse("");
    return new Inputs.Need(piece.word(), piece.site(), distribution, size, advice);
  }

  /**
   * Returns the number that a name stands for, with any subscripts, unless it is a definition's.
   */
  Node number(Syntax piece) {
    Site site = piece.site();
    String name = piece.word();
    Optional<Variable> variable = variable(piece);
    if (variable.isPresent()) {
      return asNumber(piece, variable.get());
    }
    if (words.isSet(name)) {
      throw site.error(
          name
              + " is no number; its size is sum(1 for i in "
              + (piece.parts().isEmpty() ? name : site.words())
              + ")");
    }
    if (words.hasPeriods && piece.is(Form.NAME, Horizon.DISCOUNT)) {
      return words.file.has(name) ? words.parameter(site, name, name) : Input.number(site, 1);
    }
    if (words.is(name, "shocks")) {
      return shock(piece);
    }
    if (words.is(name, "unknowns")) {
      Block block = words.unknowns().named(name);
      return Input.unknown(site, block, places(piece, block.tables));
    }
    if (words.is(name, "tables")) {
      return cell(piece);
    }
    if (piece.is(Form.SUBSCRIPTED)) {
      if (words.is(name, "parameters") || name.equals("z")) {
        requireCount(piece, 0);
      }
      if (name.equals(Inputs.FIXED_COST) && words.own.contains(name) && piece.parts().size() == 1) {
        return Input.own(
            site,
            name,
            Inputs.place(words.inputs.arrays, need(piece, "", words.items.labels.size())),
            label(piece.part(0)).surelyIn(words.items.labels, "items"));
      }
      Listing owner = owner(piece);
      Place place = label(piece.part(0)).in(owner.labels);
      return Input.column(site, owner.name + "." + name, words.numbers(owner, name), place);
    }
    if (name.equals("z")) {
      return Input.type(site);
    }
    if (name.equals("items") || name.equals(Inputs.AGENT) || words.isWord(name)) {
      throw site.error(name + " is no number");
    }
    Optional<String> key = words.keyOf(name);
    if (key.isEmpty()) {
      return Input.own(site, name, Inputs.place(words.inputs.numbers, need(piece, "", 0)));
    }
    return words.parameter(site, name, key.get());
  }

  /**
   * Returns the places in their table of two variables that run over the same names, by which pairs
   * can be put in order.
   */
  Optional<List<Node>> places(Syntax left, Syntax right) {
    List<Variable> both = Stream.of(left, right).flatMap(side -> variable(side).stream()).toList();
    if (both.size() < 2
        || !both.get(0).listing.equals(both.get(1).listing)
        || both.get(0).listing.labels.all().stream().allMatch(Numbers::isNumber)) {
      return Optional.empty();
    }
    return Optional.of(
        both.stream()
            .<Node>map(
                own ->
                    Input.column(
                        left.site(), Grids.vector(own.listing.labels.size(), at -> at), own.place))
            .toList());
  }

  /** Labels such as years may serve as numbers. */
  private static Node asNumber(Syntax piece, Variable variable) {
    double[] numbers = variable.listing.labels.all().stream().mapToDouble(Numbers::plain).toArray();
    if (Arrays.stream(numbers).anyMatch(Double::isNaN)) {
      throw piece
          .site()
          .error(
              piece.word()
                  + " is a name from "
                  + variable.listing.name
                  + ", where a number is needed; use it as a subscript, or with == or !=");
    }
    return Input.column(piece.site(), numbers, variable.place);
  }

  private Node shock(Syntax piece) {
    String key = "shocks." + piece.word();
    String distribution = words.file.word(key + ".distribution", DISTRIBUTIONS);
    words.used.add(piece.word());
    List<Listing> axes = words.axes(key + ".per");
    List<Place> places = places(piece, axes);
    if (axes.isEmpty()) {
      return Input.own(
          piece.site(),
          piece.word(),
          Inputs.place(words.inputs.numbers, need(piece, distribution, 0)));
    }
    Place place = places.get(0);
    double size = axes.get(0).labels.size();
    for (int axis = 1; axis < axes.size(); axis++) {
      place = place.and(axes.get(axis).labels.size(), places.get(axis));
      size *= axes.get(axis).labels.size();
    }
    Unrolling.checkSize(size, 1, piece.site());
    return Input.own(
        piece.site(),
        piece.word(),
        Inputs.place(words.inputs.arrays, need(piece, distribution, (int) size)),
        place);
  }

  /** Returns the place of each subscript in its table. */
  private List<Place> places(Syntax piece, List<Listing> axes) {
    requireCount(piece, axes.size());
    return IntStream.range(0, axes.size())
        .mapToObj(
            axis -> label(piece.part(axis)).surelyIn(axes.get(axis).labels, axes.get(axis).name))
        .toList();
  }

  /**
   * An axis has the labels that its subscript runs over. Under any other subscript, it has those
   * that the table does.
   */
  private Node cell(Syntax piece) {
    if (piece.parts().isEmpty()) {
      throw piece.site().error(piece.word() + " is a table, which needs subscripts or a loop");
    }
    List<Label> labels = piece.parts().stream().map(this::label).toList();
    List<Optional<Names>> axes =
        piece.parts().stream().map(part -> variable(part).map(own -> own.listing.labels)).toList();
    ArrayTable table = words.array(piece.word(), axes);
    List<Place> places =
        IntStream.range(0, labels.size())
            .mapToObj(
                axis ->
                    table.isWide()
                        ? labels.get(axis).surelyIn(table.labels(axis), table.name)
                        : labels.get(axis).in(table.labels(axis)))
            .toList();
    int[] fixed =
        IntStream.range(0, labels.size())
            .map(
                axis ->
                    labels.get(axis).isWritten() && axes.get(axis).isEmpty()
                        ? table.labels(axis).find(labels.get(axis).names.get(0))
                        : -1)
            .toArray();
    boolean isReached =
        conditions == 0
            && IntStream.range(0, fixed.length)
                .allMatch(axis -> fixed[axis] >= 0 || axes.get(axis).isPresent());
    table
        .blankAt(fixed)
        .ifPresent(
            where -> {
              if (isReached) {
                throw new InputException(where + ": the cell is blank, but must be a number");
              }
              words.blanks.add(where + " is blank");
            });
    if (table.ignoresOthers() && isReached) {
      table
          .absentAt(fixed)
          .ifPresent(pair -> words.file.reading.warn(Gaps.absent(table, pair, "")));
    }
    return new ArrayCell(piece.site(), piece.word(), table, places, fixed);
  }
}
