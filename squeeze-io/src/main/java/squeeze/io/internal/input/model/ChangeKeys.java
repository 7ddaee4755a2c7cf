package squeeze.io.internal.input.model;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import squeeze.io.InputException;
import squeeze.io.Messages;
import squeeze.io.internal.input.text.Numbers;

/**
 * Lays a key over one of a scenario's changes or an instrument: {@code scenarios.war.add} over
 * every change of that scenario that has {@code add}, and {@code scenarios.war.2.add} over its
 * second.
 */
final class ChangeKeys {
  private static final Pattern INNER = Pattern.compile("(.+?)(?:\\.(\\d{1,6}))?\\.([^.]+)");

  private ChangeKeys() {}

  /** Tells whether the key is such a one, and so has been laid. */
  static boolean lay(Map<String, Keys.Entry> entries, String key, Keys.Entry entry) {
    Matcher parts = INNER.matcher(key);
    if (!key.matches("(?s)(scenarios\\..+|instruments)\\..+")
        || entries.containsKey(key)
        || holdsSections(entry.value())
        || !parts.matches()) {
      return false;
    }
    boolean isNumbered =
        parts.group(2) != null
            && (entries.containsKey(parts.group(1)) || parts.group(1).contains("."));
    String holder = isNumbered ? parts.group(1) : key.substring(0, key.lastIndexOf('.'));
    String own = parts.group(3);
    String where = entry.where() + ": " + Messages.printable(key) + ": ";
    Keys.Entry old = entries.get(holder);
    if (old == null || !holdsSections(old.value())) {
      throw new InputException(
          where
              + (holder.startsWith("scenarios.")
                  ? Messages.unknown(
                      "scenario",
                      holder.substring("scenarios.".length()),
                      entries.keySet().stream()
                          .filter(name -> name.startsWith("scenarios."))
                          .map(name -> name.substring("scenarios.".length()))
                          .toList())
                  : "the model has no [[instruments]]"));
    }
    List<Keys> changes =
        (old.value() instanceof List<?> list ? list.stream() : Stream.of(old.value()))
            .map(Keys.class::cast)
            .toList();
    int number = isNumbered ? Integer.parseInt(parts.group(2)) : 0;
    if (isNumbered && (number < 1 || number > changes.size())) {
      throw new InputException(where + "the changes are numbered from 1 to " + changes.size());
    }
    if (!isNumbered
        && changes.size() > 1
        && changes.stream().noneMatch(change -> change.entries().containsKey(own))) {
      throw new InputException(
          where
              + "no change has the key "
              + Messages.quote(own)
              + "; to give it to one, number that, as in "
              + Messages.printable(holder + ".1." + own));
    }
    List<Keys> laid = new ArrayList<>(changes);
    for (int at = 0; at < laid.size(); at++) {
      Keys change = laid.get(at);
      if (isNumbered ? at + 1 == number : laid.size() == 1 || change.entries().containsKey(own)) {
        Map<String, Keys.Entry> more = new LinkedHashMap<>(change.entries());
        String place =
            entry.where() + " " + Messages.printable(key.substring(0, key.lastIndexOf('.')));
        Keys.Entry earlier = more.get(own);
        if (entry.isFromCommandLine()
            && earlier != null
            && earlier.overrides()
            && !earlier.where().equals(place)
            && (!isNumbered || laid.size() == 1)) {
          throw new InputException(
              where
                  + "this undoes "
                  + earlier.where()
                  + "."
                  + Messages.printable(own)
                  + "; give only one of them");
        }
        more.keySet()
            .removeIf(
                other ->
                    Scenario.OPERATIONS.contains(own)
                        && Scenario.OPERATIONS.contains(other)
                        && !other.equals(own));
        more.put(
            own,
            new Keys.Entry(
                entry.isFromCommandLine()
                    ? typed(own, entry.value().toString(), change)
                    : entry.value(),
                place,
                true));
        laid.set(
            at,
            new Keys(change.name(), change.path(), more, change.objective(), change.fittedAt()));
      }
    }
    entries.put(
        holder, new Keys.Entry(laid, old.where(), old.overrides() || !entry.isFromCommandLine()));
    return true;
  }

  /**
   * Returns the keys of the scenarios, and of the instruments, over which something has been laid.
   */
  static List<String> changed(Map<String, Keys.Entry> entries) {
    return entries.entrySet().stream()
        .filter(
            own ->
                Keys.holdsChanges(own.getKey())
                    && own.getValue().value() instanceof List<?> changes
                    && changes.stream()
                        .anyMatch(
                            change ->
                                change instanceof Keys keys
                                    && keys.entries().values().stream()
                                        .anyMatch(Keys.Entry::overrides)))
        .map(Map.Entry::getKey)
        .toList();
  }

  private static boolean holdsSections(Object value) {
    return value instanceof Keys
        || (value instanceof List<?> list && list.stream().allMatch(Keys.class::isInstance));
  }

  /** Returns typed text as a file would give it, so that a fitted model can keep it. */
  private static Object typed(String key, String text, Keys change) {
    Keys.Entry old = change.entries().get(key);
    boolean isAmount =
        Scenario.OPERATIONS.contains(key)
            || (old != null && old.value() instanceof Double)
            || key.matches("bounds|start|cost.*|capacity|build_cost|shipping|tariff");
    if (key.matches("m..imize|subject_to")
        || (old != null && old.value() instanceof String && Scenario.OPERATIONS.contains(key))) {
      return text;
    }
    List<Object> parts =
        Stream.of(text.replaceAll("[\\[\\]\"]", "").split(",", -1))
            .map(String::strip)
            .filter(part -> !part.isEmpty())
            .<Object>map(
                part ->
                    isAmount && !Double.isNaN(Numbers.plain(part))
                        ? (Object) Numbers.plain(part)
                        : part)
            .toList();
    return parts.size() == 1 && !text.startsWith("[") ? parts.get(0) : parts;
  }
}
