package squeeze.io.internal.kinds.choice;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import squeeze.core.ItemSet;
import squeeze.io.Table;
import squeeze.io.internal.output.result.NamedSet;
import squeeze.io.internal.population.Agent;
import squeeze.io.internal.population.Choices;

/**
 * The answers of consecutive agents, packed into bytes and tallied by the thread that solved them,
 * which leaves next to nothing for one thread to do alone.
 */
final class AgentBatch {
  /** Three numbers, two lengths and a flag. */
  private static final int FIXED_BYTES = 3 * Double.BYTES + 2 * Integer.BYTES + 1;

  /** Which columns the table of agents has beyond those that it always does. */
  record Layout(List<String> labels, boolean hasDraw, boolean hasWeight, Outcomes all) {
    /**
     * Returns the outcomes that are one number, and then the players, for their payoffs, or those
     * of each period.
     */
    List<String> outcomes() {
      return Stream.of(
              all.scalars.stream(),
              all.players.stream(),
              all.byPeriod.stream()
                  .flatMap(name -> all.periods.stream().map(period -> name + ": " + period)))
          .flatMap(names -> names)
          .toList();
    }

    /**
     * Returns a table of these columns with a row for each player or period, if the model has any.
     */
    Table byCopy(Table agents, ChoiceModel model) {
      return model
          .players()
          .<Table>map(players -> new PlayerRows(agents, players, model.items))
          .or(
              () ->
                  model
                      .horizon()
                      .map(own -> new PeriodRows(agents, own, model.items, all.byPeriod)))
          .orElse(agents);
    }

    List<String> columns() {
      return Stream.of(
              List.of("agent"),
              hasDraw ? List.of("draw") : List.<String>of(),
              List.of("type", "value", "size", "set", "proved", "gap"),
              hasWeight ? List.of("weight") : List.<String>of(),
              outcomes())
          .flatMap(List::stream)
          .toList();
    }
  }

  final Tally tally;
  final double[] weightedValues;
  final int size;

  /** Whether every agent that it was meant for is here, with a set that is proved. */
  final boolean isComplete;

  /** Whether its last case is the last draw of an agent whose others are in earlier batches. */
  final boolean endsAnAgent;

  final ByteBuffer bytes;

  /** Takes the number of draws for each agent, or 0. */
  AgentBatch(List<Agent> agents, Simulation.Answers answers, Layout layout, long draws) {
    int outcomes = layout.all.size;

    Choices choices = answers.choices;
    int units = layout.labels.size();
    size = choices.sets.size();
    isComplete = size == agents.size() && choices.unproved.isEmpty();
    endsAnAgent = size > 0 && agents.get(0).draw > 1 && agents.get(size - 1).draw == draws;
    weightedValues = new double[size];
    tally = new Tally(units, outcomes, draws > 0);
    byte[][] labels = new byte[size][];
    int length =
        size * (FIXED_BYTES + Long.BYTES * (units / Long.SIZE + 3 + layout.all.ofEachAgent.length));
    for (int at = 0; at < size; at++) {
      labels[at] = agents.get(at).name.getBytes(StandardCharsets.UTF_8);
      length += labels[at].length;
    }
    bytes = ByteBuffer.allocate(length);
    int[] members = new int[units];
    for (int at = 0; at < size; at++) {
      Agent agent = agents.get(at);
      long[] words = choices.sets.bitsOf(at);
      bytes
          .putInt(labels[at].length)
          .put(labels[at])
          .putDouble(agent.type)
          .putDouble(choices.values[at]);
      bytes
          .put((byte) (choices.unproved.get(at) ? 0 : 1))
          .putDouble(choices.gaps[at])
          .putInt(words.length);
      for (long word : words) {
        bytes.putLong(word);
      }
      if (layout.hasDraw) {
        bytes.putLong(agent.draw);
      }
      if (layout.hasWeight) {
        bytes.putDouble(agent.weight);
      }
      for (int place : layout.all.ofEachAgent) {
        bytes.putDouble(answers.outcomes[at * outcomes + place]);
      }
      boolean counts = !choices.lacking.get(at);
      tally.lacking += counts ? 0 : agent.weight;
      tally.add(
          counts ? agent.weight : 0,
          choices.values[at],
          members,
          choices.sets.list(at, members, 0),
          answers.outcomes,
          at * outcomes);
      if (layout.hasDraw && agent.draw == draws && agents.get(0).draw == 1) {
        tally.endAgent();
      }
      weightedValues[at] = counts ? agent.weight * choices.values[at] : 0;
    }
  }

  /** Unpacks a batch's bytes into rows of the table of agents. */
  static List<List<Object>> rows(ByteBuffer bytes, Layout layout) {
    List<List<Object>> rows = new ArrayList<>();
    while (bytes.hasRemaining()) {
      byte[] label = new byte[bytes.getInt()];
      double type = bytes.get(label).getDouble();
      double value = bytes.getDouble();
      boolean proved = bytes.get() == 1;
      double gap = bytes.getDouble();
      long[] words = new long[bytes.getInt()];
      for (int at = 0; at < words.length; at++) {
        words[at] = bytes.getLong();
      }
      NamedSet set = new NamedSet(ItemSet.copyOf(BitSet.valueOf(words)), layout.labels);
      List<Object> row =
          new ArrayList<>(
              List.of(
                  new String(label, StandardCharsets.UTF_8),
                  type,
                  value,
                  (long) set.size(),
                  set,
                  proved,
                  gap));
      if (layout.hasDraw) {
        row.add(1, bytes.getLong());
      }
      for (int at = layout.hasWeight ? -1 : 0; at < layout.all.ofEachAgent.length; at++) {
        row.add(bytes.getDouble() + 0.0);
      }
      rows.add(Collections.unmodifiableList(row));
    }
    return rows;
  }
}
