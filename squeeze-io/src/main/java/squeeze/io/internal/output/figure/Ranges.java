package squeeze.io.internal.output.figure;

import java.util.List;

/** A row for each label, with the stretches of an axis over which something holds. */
public final class Ranges extends Figure {
  /** A stretch, which may end at infinity, of the kind that has this place among the kinds. */
  public record Run(int row, double from, double to, int kind) {}

  public final String axis;
  public final List<String> labels;

  /** The names of up to three kinds of stretch. */
  public final List<String> kinds;

  public final List<Run> runs;

  /** A point in each row, or none. */
  public double[] marks = {};

  public String markName = "";

  /** What stands at 0, 1 and so on, if the axis is not of numbers. */
  public List<String> steps = List.of();

  /** Takes the rows in the order in which they are drawn. */
  public Ranges(
      String name,
      String title,
      String axis,
      List<String> labels,
      List<String> kinds,
      List<Run> runs) {
    super(name, title);
    this.axis = axis;
    this.labels = labels;
    this.kinds = kinds;
    this.runs = runs;
  }

  /** Names the places of the axis. */
  public Ranges over(List<String> names) {
    steps = names;
    return this;
  }

  /** Adds a point to each row. */
  public Ranges marking(String name, double[] values) {
    markName = name;
    marks = values;
    return this;
  }
}
