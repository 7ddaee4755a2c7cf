package squeeze.io.internal.output.draw;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Order;
import squeeze.io.internal.input.text.Digits;
import squeeze.io.internal.input.text.Prose;
import squeeze.io.internal.output.figure.Panels;
import squeeze.io.internal.output.figure.Plot;
import squeeze.io.internal.output.figure.Series;

/** Draws a {@link Plot}, or {@link Panels} of them. */
final class PlotChart {
  private static final double HEIGHT = 250;
  private static final double SQUARE = 330;
  private static final double PANEL = 105;

  /** Beyond so many points, only those that stand out are named. */
  private static final int MOST_LABELS = 60;

  /** Beyond so many, points are small dots. */
  private static final int MOST_MARKERS = 400;

  /** A line through more points than this has no markers. */
  private static final int MOST_ON_A_LINE = 12;

  /** So many points within this distance of one are named together. */
  private static final int FEWEST_IN_A_HEAP = 6;

  private static final double HEAP = 9;

  private static final int[] BANDS = {0xebebeb, 0xcfcfcf};

  private final Drawing drawing;
  private final Plot plot;
  private final AxisScale.Span across;
  private final AxisScale.Span up;

  /** The lines and points, whose places here choose their colours. */
  private final List<Series> drawn = new ArrayList<>();

  private final List<Series> bands = new ArrayList<>();

  private PlotChart(Drawing drawing, Plot plot) {
    this.drawing = drawing;
    this.plot = plot;
    across = new AxisScale.Span(plot.traits.contains(Plot.Trait.LOG_X));
    up = isDiagonal() ? across : new AxisScale.Span(plot.traits.contains(Plot.Trait.LOG_Y));
    int lost = 0;
    for (Series one : plot.series) {
      (one.style == Series.Style.BAND ? bands : drawn).add(one);
      for (int at = 0; at < one.x.length; at++) {
        if (shows(one, at)) {
          across.add(one.x[at]);
          up.add(one.y[at], one.high[at]);
        } else if (Double.isFinite(one.x[at] + one.y[at]) && one.style != Series.Style.BAND) {
          lost++;
        }
      }
    }
    if (lost > 0) {
      drawing.notes.add(
          "Not drawn, since a log scale has no zero: "
              + Digits.brief(lost)
              + (lost == 1 ? " point." : " points."));
    }
  }

  private boolean isDiagonal() {
    return plot.traits.contains(Plot.Trait.DIAGONAL);
  }

  private boolean shows(Series one, int at) {
    return across.admits(one.x[at]) && up.admits(one.y[at]) && up.admits(one.high[at]);
  }

  static void draw(Drawing drawing, Plot plot) {
    PlotChart chart = new PlotChart(drawing, plot);
    boolean namesEnds = chart.canNameEnds();
    double top = chart.legend(!namesEnds).drawAbove();
    double height = chart.isDiagonal() ? SQUARE : HEIGHT;
    AxisScale up = AxisScale.of(chart.up, height);
    double left =
        chart.isDiagonal() ? (Drawing.WIDTH - SQUARE + Axes.margin(up)) / 2 : Axes.margin(up);
    double names =
        Math.min(110, Lettering.LABEL.widest(chart.drawn.stream().map(one -> one.name).toList()));
    double right = chart.isDiagonal() ? left + SQUARE : Drawing.WIDTH - (namesEnds ? names + 8 : 8);
    Axes axes = chart.draw(new Rectangle(left, top, right, top + height), up);
    if (namesEnds) {
      chart.nameEnds(axes, names);
    }
  }

  static void draw(Drawing drawing, Panels panels) {
    List<PlotChart> charts =
        panels.plots.stream().map(plot -> new PlotChart(drawing, plot)).toList();
    double top =
        Collections.max(charts, Comparator.comparingInt(chart -> chart.drawn.size()))
            .legend(true)
            .drawAbove();
    List<AxisScale> scales =
        charts.stream().map(chart -> AxisScale.of(chart.up, 1.5 * PANEL)).toList();
    double margin = scales.stream().mapToDouble(Axes::margin).max().orElseThrow();
    int columns = charts.size() == 1 ? 1 : charts.size() <= 8 ? 2 : 3;
    double width = Drawing.WIDTH / columns;
    for (int at = 0; at < charts.size(); at++) {
      int row = at / columns;
      double left = at % columns * width;
      double y = top + row * (PANEL + Axes.FOOT + 16) + 14;
      Rectangle box = new Rectangle(left + margin, y, left + width - 10, y + PANEL);
      drawing.text(
          Lettering.TITLE.fit(panels.plots.get(at).title, box.width()),
          box.left(),
          y - 8,
          Lettering.TITLE);
      charts.get(at).draw(box, scales.get(at));
    }
  }

  private Legend legend(boolean withSeries) {
    Legend legend = new Legend(drawing);
    for (int at = 0; at < bands.size(); at++) {
      legend.add(bands.get(at).name, Pen.fill(BANDS[at % BANDS.length]));
    }
    for (int at = 0; at < drawn.size() && withSeries && plot.series.size() > 1; at++) {
      int series = at;
      legend.add(
          drawn.get(at).name,
          box -> {
            if (drawn.get(series).style == Series.Style.LINE) {
              drawing.line(box.left(), box.y(), box.right(), box.y(), Palette.line(series));
            }
            if (hasMarkers(drawn.get(series))) {
              Palette.marker(drawing, series, box.x(), box.y(), 2.4);
            }
          });
    }
    return legend;
  }

  private static boolean hasMarkers(Series one) {
    return one.style == Series.Style.POINTS || one.x.length <= MOST_ON_A_LINE;
  }

  private Axes draw(Rectangle box, AxisScale vertical) {
    AxisScale horizontal =
        isDiagonal()
            ? vertical
            : plot.steps.isEmpty()
                ? AxisScale.of(across, box.width())
                : AxisScale.of(plot.steps, box.width());
    Axes axes = new Axes(drawing, box, horizontal, vertical, plot.x, plot.y, true);
    for (int at = 0; at < bands.size(); at++) {
      drawing.shape(band(bands.get(at), axes), Pen.fill(BANDS[at % BANDS.length]));
    }
    Pen rule = Pen.line(Palette.GREY, 0.6);
    if (isDiagonal()) {
      drawing.line(
          box.left(), box.bottom(), box.right(), box.top(), rule.dashed(List.of(3.0, 3.0)));
    } else {
      if (vertical.crossesZero()) {
        drawing.line(box.left(), axes.y(0), box.right(), axes.y(0), rule);
      }
      if (horizontal.crossesZero() && plot.steps.isEmpty()) {
        drawing.line(axes.x(0), box.top(), axes.x(0), box.bottom(), rule);
      }
    }
    for (int at = 0; at < drawn.size(); at++) {
      draw(at, axes);
    }
    label(axes, vertical.crossesZero());
    return axes;
  }

  /** A band goes on past a value that is unknown, and starts a new piece at a place that is. */
  private Trace band(Series one, Axes axes) {
    Trace trace = new Trace();
    for (int from = 0, to = 0; from < one.x.length; from = ++to) {
      while (to < one.x.length && !Double.isNaN(one.x[to])) {
        to++;
      }
      int[] known = IntStream.range(from, to).filter(at -> shows(one, at)).toArray();
      double[] outline = new double[4 * known.length];
      for (int k = 0; k < known.length; k++) {
        int back = outline.length - 2 * k - 2;
        outline[2 * k] = axes.x(one.x[known[k]]);
        outline[2 * k + 1] = axes.y(one.y[known[k]]);
        outline[back] = outline[2 * k];
        outline[back + 1] = axes.y(one.high[known[k]]);
      }
      trace.polygon(outline);
    }
    return trace;
  }

  private void draw(int series, Axes axes) {
    Series one = drawn.get(series);
    boolean isLine = one.style == Series.Style.LINE;
    boolean asDots = !isLine && one.x.length > MOST_MARKERS;
    Trace trace = new Trace();
    Set<Long> inked = new HashSet<>();
    for (int at = 0; at < one.x.length; at++) {
      double x = axes.x(one.x[at]);
      double y = axes.y(one.y[at]);
      if (isLine && shows(one, at)) {
        // A point between two gaps still shows, as a dot.
        trace = at > 0 && shows(one, at - 1) ? trace.line(x, y) : trace.segment(x, y, x, y);
      } else if (asDots
          && shows(one, at)
          && inked.add(Math.round(2 * x) << 32 | Math.round(2 * y))) {
        trace.segment(x, y, x + 0.1, y);
      }
    }
    drawing.shape(
        trace,
        isLine
            ? Palette.line(series)
            : Pen.line(Palette.colour(series), inked.size() > 3000 ? 1 : 1.8));
    for (int at = 0; at < one.x.length && hasMarkers(one) && !asDots; at++) {
      if (shows(one, at)) {
        Palette.marker(
            drawing,
            series,
            axes.x(one.x[at]),
            axes.y(one.y[at]),
            isLine || one.x.length > 100 ? 2 : 2.4);
      }
    }
  }

  /** Names every point, or of very many those furthest from the diagonal or the middle. */
  private void label(Axes axes, boolean hasZeroLine) {
    Labels labels = new Labels(axes.box.grown(-1));
    if (hasZeroLine && !isDiagonal()) {
      labels.avoid(Rectangle.around(axes.box.x(), axes.y(0), axes.box.width(), 0.1));
    }
    int wanted = 0;
    int tried = 0;
    for (Series one : drawn) {
      int[] known = IntStream.range(0, one.labels.size()).filter(at -> shows(one, at)).toArray();
      double[] away = new double[known.length];
      for (int k = 0; k < known.length; k++) {
        double dx = axes.x(one.x[known[k]]) - axes.box.x();
        double dy = axes.y(one.y[known[k]]) - axes.box.y();
        away[k] = isDiagonal() ? Math.abs(dx + dy) : Math.hypot(dx, dy);
      }
      List<int[]> crowds = crowds(one, known, axes);
      Set<Integer> crowded =
          crowds.stream().flatMapToInt(Arrays::stream).boxed().collect(Collectors.toSet());
      for (int[] crowd : crowds) {
        String name = one.labels.get(crowd[0]);
        labels.add(
            name + " and " + (crowd.length - 1) + " more",
            axes.x(one.x[crowd[0]]),
            axes.y(one.y[crowd[0]]));
        drawing.notes.add(
            "With "
                + name
                + " are "
                + Prose.list(
                    Arrays.stream(crowd).skip(1).mapToObj(one.labels::get).toList(), MOST_LABELS)
                + ".");
      }
      int most = known.length <= MOST_LABELS ? known.length : MOST_LABELS / 2;
      int[] order = Order.descending(away);
      for (int k = 0; k < known.length; k++) {
        int at = known[order[k]];
        if (k < most && !crowded.contains(at)) {
          labels.add(one.labels.get(at), axes.x(one.x[at]), axes.y(one.y[at]));
        } else if (k < MOST_MARKERS) {
          labels.avoid(Rectangle.around(axes.x(one.x[at]), axes.y(one.y[at]), 4, 4));
        }
      }
      wanted += known.length;
      tried += most;
    }
    int named = tried - labels.draw(drawing, false);
    if (named < wanted) {
      drawing.notes.add("Of " + Digits.brief(wanted) + " points, " + named + " are named.");
    }
  }

  /**
   * Returns the heaps of points, each from its middle one. Leaders that fanned out from a heap
   * would look like data.
   */
  private static List<int[]> crowds(Series one, int[] known, Axes axes) {
    List<int[]> crowds = new ArrayList<>();
    List<Integer> left = new ArrayList<>(Arrays.stream(known).boxed().toList());
    while (known.length <= MOST_LABELS && !left.isEmpty()) {
      int[] crowd =
          left.stream()
              .map(
                  middle ->
                      IntStream.concat(
                              IntStream.of(middle),
                              left.stream()
                                  .mapToInt(Integer::intValue)
                                  .filter(
                                      at ->
                                          at != middle
                                              && Math.hypot(
                                                      axes.x(one.x[at]) - axes.x(one.x[middle]),
                                                      axes.y(one.y[at]) - axes.y(one.y[middle]))
                                                  < HEAP))
                          .toArray())
              .max(Comparator.comparingInt(own -> own.length))
              .orElseThrow();
      if (crowd.length < FEWEST_IN_A_HEAP) {
        break;
      }
      crowds.add(crowd);
      left.removeAll(Arrays.stream(crowd).boxed().toList());
    }
    return crowds;
  }

  /** Lines that all reach the right edge are named there, which is easier to read than a legend. */
  private boolean canNameEnds() {
    return plot.series.size() > 2
        && drawn.size() * 9 < HEIGHT
        && drawn.stream()
            .allMatch(
                one ->
                    one.style == Series.Style.LINE
                        && shows(one, one.x.length - 1)
                        && one.x[one.x.length - 1] == across.high)
        && endApart();
  }

  /** Leaders from one point would not tell the lines apart. */
  private boolean endApart() {
    AxisScale scale = AxisScale.of(up, HEIGHT);
    double[] ends =
        drawn.stream()
            .mapToDouble(one -> HEIGHT * scale.share(one.y[one.y.length - 1]))
            .sorted()
            .toArray();
    return IntStream.range(1, ends.length).allMatch(at -> ends[at] - ends[at - 1] > 1);
  }

  private void nameEnds(Axes axes, double room) {
    double[] ends = drawn.stream().mapToDouble(one -> axes.y(one.y[one.y.length - 1])).toArray();
    int[] order = Order.ascending(ends);
    double[] spread = new double[ends.length];
    for (int k = 0; k < ends.length; k++) {
      spread[k] = Math.max(ends[order[k]], k == 0 ? 0 : spread[k - 1] + 9);
    }
    for (int k = ends.length - 1; k >= 0; k--) {
      spread[k] = Math.min(spread[k], k == ends.length - 1 ? axes.box.bottom() : spread[k + 1] - 9);
      drawing.line(
          axes.x(across.high) + 4, ends[order[k]], axes.box.right() + 3, spread[k], Palette.LEADER);
      drawing.text(
          Lettering.LABEL.fit(drawn.get(order[k]).name, room),
          axes.box.right() + 5,
          spread[k],
          Lettering.LABEL);
    }
  }
}
