package squeeze.io.internal.output.draw;

import java.util.BitSet;
import java.util.List;
import squeeze.io.internal.output.figure.Ranges;

/** Draws {@link Ranges}. */
final class RangeChart {
  /** Ends that differ by more than this factor go on a log scale. */
  private static final double WIDE = 4;

  /** A stretch too short to see is drawn so long. */
  private static final double SHORTEST = 0.6;

  private RangeChart() {}

  static void draw(Drawing drawing, Ranges ranges) {
    AxisScale.Span ends = new AxisScale.Span(false);
    BitSet kinds = new BitSet();
    for (Ranges.Run run : ranges.runs) {
      ends.add(run.from() == 0 ? Double.NaN : run.from(), run.to());
      kinds.set(run.kind());
    }
    ends.add(ranges.marks);
    AxisScale.Span span =
        new AxisScale.Span(ends.low > 0 && ends.high > WIDE * ends.low).add(ends.low, ends.high);
    Legend legend = new Legend(drawing);
    if (kinds.length() > 1 || ranges.marks.length > 0) {
      kinds.stream()
          .forEach(kind -> legend.add(ranges.kinds.get(kind), Pen.fill(Palette.fill(kind))));
    }
    if (ranges.marks.length > 0) {
      legend.addDiamond(ranges.markName);
    }
    RowLayout rows =
        new RowLayout(
            drawing,
            legend.drawAbove(),
            ranges.labels,
            List.of(),
            ranges.axis,
            length ->
                ranges.steps.isEmpty()
                    ? AxisScale.of(span, length)
                    : AxisScale.of(ranges.steps, length));
    for (int kind = 0; kind < kinds.length(); kind++) {
      Trace all = new Trace();
      for (Ranges.Run run : ranges.runs) {
        if (run.kind() == kind && rows.shows(run.row())) {
          Rectangle bar = rows.bar(run.row(), run.from(), run.to());
          all.polygon(bar.and(Rectangle.around(bar.x(), bar.y(), SHORTEST, 0)).corners());
        }
      }
      drawing.shape(all, Pen.fill(Palette.fill(kind)));
    }
    for (int row = 0; row < ranges.marks.length; row++) {
      if (span.admits(ranges.marks[row]) && rows.shows(row)) {
        RowLayout.diamond(
            drawing, rows.x(row, ranges.marks[row]), rows.y(row), rows.isThin ? 1.5 : 3.4);
      }
    }
  }
}
