package squeeze.io.internal.output.draw;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import squeeze.io.internal.input.text.Digits;

/**
 * Named rows over one scale. Up to 45 stand in one column and up to 180 in two or three, so that a
 * figure fits a page with every name legible. More are thin, and only some are named.
 */
final class RowLayout {
  private static final double THIN_HEIGHT = 380;
  private static final double TIGHTEST = 10;
  private static final double GAP = 20;

  /** More thin rows than this would each be finer than a tenth of a point, and so are sampled. */
  private static final int MOST_THIN = 3000;

  final boolean isThin;

  /** The distance between two rows that are drawn. */
  final double pitch;

  final AxisScale scale;
  private final int stride;
  private final int perColumn;
  private final List<Rectangle> panels = new ArrayList<>();

  /** Draws the names, any values to the right of each row, and the axis. */
  RowLayout(
      Drawing drawing,
      double top,
      List<String> names,
      List<String> values,
      String axis,
      AxisScale.Span span) {
    this(drawing, top, names, values, axis, length -> AxisScale.of(span, length));
  }

  /** The same with what makes the scale of a length. */
  RowLayout(
      Drawing drawing,
      double top,
      List<String> names,
      List<String> values,
      String axis,
      DoubleFunction<AxisScale> scales) {
    int count = names.size();
    double wanted = Lettering.LABEL.widest(names);
    int columns =
        count <= (wanted > 95 ? 58 : 45)
            ? 1
            : count <= 116 ? 2 : count <= 180 && wanted <= 40 ? 3 : 0;
    isThin = columns == 0;
    columns = Math.max(1, columns);
    perColumn = Math.max(1, (count + columns - 1) / columns);
    stride = isThin ? 1 + (count - 1) / MOST_THIN : 1;
    double step =
        isThin ? THIN_HEIGHT / count : perColumn <= 12 ? 17 : perColumn <= 32 ? 12.5 : TIGHTEST;
    pitch = stride * step;
    double nameRoom = Math.min(wanted, columns == 1 ? 190 : 95);
    double valueRoom = values.isEmpty() ? 0 : Lettering.LABEL.widest(values) + 5;
    double width = (Drawing.WIDTH + GAP - 4) / columns;
    for (int column = 0; column < columns; column++) {
      double left = 2 + column * width;
      panels.add(
          new Rectangle(
              left + nameRoom + 5, top, left + width - GAP - valueRoom, top + perColumn * step));
    }
    scale = scales.apply(panels.get(0).width());
    for (Rectangle panel : panels) {
      scale.drawUnder(drawing, panel, true);
    }
    int named = isThin ? Math.min(count, (int) (THIN_HEIGHT / (TIGHTEST + 2))) : count;
    Trace guides = new Trace();
    for (int k = 0; k < named; k++) {
      int row = isThin ? (int) ((long) k * (count - 1) / (named - 1)) : k;
      Rectangle panel = panel(row);
      drawing.text(
          Lettering.LABEL.fit(names.get(row), nameRoom),
          panel.left() - 5,
          y(row),
          Lettering.LABEL.flushRight());
      guides.segment(panel.left() - 2, y(row), panel.right(), y(row));
      if (!values.isEmpty()) {
        drawing.text(
            values.get(row),
            panel.right() + valueRoom,
            y(row),
            Lettering.LABEL.flushRight().in(0x444444));
      }
    }
    drawing.shape(guides, Palette.GRID);
    for (int column = 1; column < columns; column++) {
      double x = 2 + column * width - GAP / 2;
      drawing.line(x, top, x, panels.get(0).bottom(), Pen.line(0xaaaaaa, 0.4));
    }
    Rectangle all = panels.get(0).and(panels.get(columns - 1));
    drawing.paragraph(
        scale.title(axis), all.x(), all.bottom() + 18, all.width(), Lettering.TITLE.centred());
    if (isThin) {
      drawing.notes.add("Of " + Digits.brief(count) + " rows, " + named + " are named.");
    }
  }

  private Rectangle panel(int row) {
    return panels.get(row / perColumn);
  }

  boolean shows(int row) {
    return row % stride == 0;
  }

  double x(int row, double value) {
    return panel(row).left() + scale.within(value) * panel(row).width();
  }

  double y(int row) {
    return panel(row).top() + (row % perColumn + 0.5) * pitch / stride;
  }

  /** Returns the bar of a row between two values. */
  Rectangle bar(int row, double from, double to) {
    double half = isThin ? pitch / 2 : Math.min(5.5, 0.36 * pitch);
    return Rectangle.of(x(row, from), y(row) - half, x(row, to), y(row) + half);
  }

  /** Draws the line of zero, if the scale has one. */
  void drawZero(Drawing drawing) {
    for (Rectangle panel : panels) {
      double x = panel.left() + scale.share(0) * panel.width();
      if (x >= panel.left() && x <= panel.right()) {
        drawing.line(x, panel.top(), x, panel.bottom(), Palette.AXIS);
      }
    }
  }

  /** Draws a point that shows on any bar. */
  static void diamond(Drawing drawing, double x, double y, double r) {
    drawing.shape(
        new Trace().polygon(x, y - r, x + r, y, x, y + r, x - r, y),
        Pen.fill(Palette.INK).edged(Palette.WHITE, r / 5));
  }
}
