package squeeze.io.internal.language;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.internal.input.text.Names;

/**
 * Text in a formula, such as a loop's variable or a column of regions: a place in a list of labels,
 * or else a text of the agent's own.
 */
final class Label {
  final Site site;
  final Names names;

  /** Null for the agent's own text, which may be any. */
  private final @Nullable Place place;

  private final int text;
  private Consumer<String> warn = warning -> {};

  Label(Site site, Names names, Place place) {
    this(site, names, place, -1);
  }

  private Label(Site site, Names names, @Nullable Place place, int text) {
    this.site = site;
    this.names = names;
    this.place = place;
    this.text = text;
  }

  static Label written(Site site, String text) {
    return new Label(site, Names.of("text", List.of(text)), Place.fixed(0));
  }

  /** Takes whom to tell of a text that a list lacks. */
  static Label ofAgent(Site site, int text, Consumer<String> warn) {
    Label label = new Label(site, new Names("text"), null, text);
    label.warn = warn;
    return label;
  }

  /** Tells whether it is one text, known now. */
  boolean isWritten() {
    return place != null && place.needs == 0 && names.size() == 1;
  }

  boolean isAgents() {
    return place == null;
  }

  /**
   * Returns its place in another list, or -1 where that lacks it. A written text must be there, and
   * so must some of a list.
   */
  @SuppressWarnings("ReferenceEquality")
  Place in(Names other) {
    if (place == null) {
      AtomicBoolean warned = new AtomicBoolean();
      return Place.ofAgent(
          text,
          label -> {
            if (other.find(label) < 0 && !label.isEmpty() && !warned.getAndSet(true)) {
              warn.accept(
                  "the agents' "
                      + site.words()
                      + " matches nothing in some rows: "
                      + Messages.unknown(other.kind, label, other.all()));
            }
            return other.find(label);
          });
    }
    if (other == names) {
      return place;
    }
    int[] map = names.all().stream().mapToInt(other::find).toArray();
    if (Arrays.stream(map).allMatch(at -> at < 0) && map.length > 0) {
      throw unknown(other, 0);
    }
    return place.through(map);
  }

  /** The same where every label must be there. */
  Place surelyIn(Names other, String owner) {
    if (place == null) {
      return Place.ofAgent(
          text,
          label -> {
            if (other.find(label) < 0) {
              throw site.error(
                  "an agent has the "
                      + Messages.unknown(other.kind, label, other.all())
                      + " (for "
                      + owner
                      + ")");
            }
            return other.find(label);
          });
    }
    IntStream.range(0, names.size())
        .filter(at -> other.find(names.get(at)) < 0)
        .findFirst()
        .ifPresent(
            at -> {
              throw unknown(other, at);
            });
    return in(other);
  }

  private InputException unknown(Names other, int at) {
    if (!isWritten() && names.get(at).isEmpty()) {
      return site.error(
          "this must be some "
              + other.kind
              + ", but the column "
              + Messages.quote(names.kind)
              + " has a blank cell");
    }
    return site.error(
        isWritten()
            ? Messages.unknown(other.kind, names.get(at), other.all())
            : "this must be some "
                + other.kind
                + ", such as "
                + Messages.quote(other.size() == 0 ? "" : other.get(0))
                + ", but may be the "
                + names.kind
                + " "
                + Messages.quote(names.get(at)));
  }

  /** Returns 1 where two texts are the same. */
  static Node same(Site site, Label a, Label b) {
    if (a.isAgents() && b.isAgents()) {
      throw site.error(
          "two texts of the agent's own cannot be compared; put the answer in a column");
    }
    boolean byFirst = b.isAgents() || (!a.isAgents() && a.names.size() >= b.names.size());
    Label list = byFirst ? a : b;
    Label other = byFirst ? b : a;
    boolean open = list.isWritten() && !other.isAgents();
    return Input.same(
        site,
        list.in(list.names),
        open ? Place.fixed(list.names.find(other.names.get(0))) : other.in(list.names));
  }
}
