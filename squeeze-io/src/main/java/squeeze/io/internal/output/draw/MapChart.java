package squeeze.io.internal.output.draw;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import squeeze.internal.numerics.Grids;
import squeeze.io.internal.input.text.Digits;
import squeeze.io.internal.output.atlas.Placement;
import squeeze.io.internal.output.figure.PlaceMap;

/** Draws a {@link PlaceMap}: areas are filled, and points and tiny areas are discs. */
final class MapChart {
  /** An area of fewer square points than this gets a disc, unless there are many. */
  private static final double TINY = 9;

  private static final int MANY = 400;

  /** Up to so many places in a view are all named. Of more, those that have room inside are. */
  private static final int MOST_NAMED = 45;

  /** Of more points than this, those that would hide one another are drawn once. */
  private static final int MOST_DISCS = 4000;

  /** A view that is lower than this names its places without their ranks. */
  private static final double ROOM_FOR_RANKS = 290;

  /** How far a name may move to fit in its area. */
  private static final double[] NUDGES = {0, -2, 2, -5, 5};

  private static final String TRIANGLES = "A triangle marks a value below zero.";
  private static final int EDGE = 0x555555;
  private static final int LIGHT_EDGE = 0xb4bfcc;

  private final Drawing drawing;
  private final PlaceMap map;
  private final List<String> names;
  private final Classes classes;

  private MapChart(Drawing drawing, PlaceMap map, Placement placement) {
    this.drawing = drawing;
    this.map = map;
    names = placement.names;
    classes =
        new Classes(
            map,
            Grids.vector(
                names.size(), name -> placement.has(name) ? map.values[name] : Double.NaN));
  }

  static void draw(Drawing drawing, PlaceMap map, MapSheet sheet) {
    MapChart chart = new MapChart(drawing, map, sheet.placement);
    for (MapView view : sheet.views) {
      chart.draw(view, sheet.views.size() == 1 || view.isRegional);
    }
    sheet.finish(
        drawing,
        chart.legend(sheet.placement),
        map.measure == PlaceMap.Measure.PRESENCE ? "" : map.legend,
        sheet.views.size() > 1);
  }

  private Legend legend(Placement placement) {
    Legend legend = new Legend(drawing);
    for (Classes.Shade shade : classes.shades) {
      legend.add(
          shade.meaning(),
          box -> {
            drawing.box(box, Pen.fill(shade.fill()).edged(EDGE, 0.3));
            drawing.shape(
                Polygons.hatching(shade.isHatched() ? List.of(box.corners()) : List.of()),
                hatch(shade.fill()));
          });
    }
    if (IntStream.range(0, names.size())
        .anyMatch(name -> placement.has(name) && classes.of(map.values[name]) < 0)) {
      legend.add(map.without, Pen.fill(Palette.WHITE).edged(EDGE, 0.3));
    }

    return legend;
  }

  private static Pen hatch(int fill) {
    return Pen.line(Palette.mix(fill, Palette.over(fill), 0.55), 0.4);
  }

  private int fill(int name) {
    int shade = classes.of(map.values[name]);
    return shade < 0 ? Palette.WHITE : classes.shades.get(shade).fill();
  }

  private boolean isHatched(int name) {
    int shade = classes.of(map.values[name]);
    return shade >= 0 && classes.shades.get(shade).isHatched();
  }

  private String tip(int name) {
    return names.get(name) + ": " + map.words(map.values[name], Digits::brief);
  }

  /** Takes whether this view is the one to name its small places. */
  private void draw(MapView view, boolean isClosest) {
    view.drawLand(drawing);
    boolean areMany = names.size() > MANY;

    List<Integer> inView = new ArrayList<>();
    List<Integer> discs = new ArrayList<>();

    for (int name = 0; name < names.size(); name++) {
      List<double[]> rings = view.outline(name);
      Pen edge =
          areMany
              ? Pen.line(0x999999, 0.1)
              : Pen.line(Palette.over(fill(name)) == Palette.WHITE ? LIGHT_EDGE : EDGE, 0.3);
      drawing.shape(
          MapView.trace(rings),
          Pen.fill(fill(name)).edged(edge.stroke(), edge.width()),
          names.get(name),
          tip(name));
      if (isHatched(name)) {
        drawing.shape(Polygons.hatching(rings), hatch(fill(name)));
        drawing.shape(MapView.trace(rings), Pen.line(edge.stroke(), edge.width()));
      }
      if (view.shows(name)) {
        inView.add(name);
        if (rings.isEmpty() || (!areMany && Polygons.area(rings.get(0)) < TINY)) {
          discs.add(name);
        }
      }
    }

    view.drawBorders(drawing);
    drawDiscs(view, discs);
    label(view, inView, isClosest && inView.size() <= MOST_NAMED);
  }

  private void drawDiscs(MapView view, List<Integer> discs) {
    Set<Long> inked = new HashSet<>();
    for (int name : discs) {
      double[] at = view.point(name);
      double radius =
          view.placement.areas[name] >= 0
              ? names.size() > MANY ? 0.8 : 2.1
              : discs.size() > MANY ? 1.6 : discs.size() > MOST_NAMED ? 2.4 : 3.2;
      if (discs.size() <= MOST_DISCS
          || inked.add(Math.round(at[0] / 3) << 32 | Math.round(at[1] / 3))) {
        // A disc is too small to hatch, so a loss among gains is a triangle that points down.
        drawing.shape(
            isHatched(name)
                ? new Trace()
                    .polygon(
                        at[0] - 1.3 * radius,
                        at[1] - radius,
                        at[0] + 1.3 * radius,
                        at[1] - radius,
                        at[0],
                        at[1] + 1.3 * radius)
                : new Trace().circle(at[0], at[1], radius),
            Pen.fill(fill(name)).edged(Palette.INK, 0.3),
            names.get(name),
            tip(name));
        if (isHatched(name) && !drawing.notes.contains(TRIANGLES)) {
          drawing.notes.add(TRIANGLES);
        }
      }
    }
  }

  private void label(MapView view, List<Integer> inView, boolean namesAll) {
    Labels labels = new Labels(view.frame.grown(-1));
    List<double[]> land = new ArrayList<>(namesAll ? view.otherLand() : List.of());
    for (int name : inView.size() > MANY ? List.<Integer>of() : inView) {
      double[] at = view.point(name);
      boolean isRanked =
          map.measure == PlaceMap.Measure.RANK
              && !Double.isNaN(map.values[name])
              && namesAll
              && view.frame.height() > ROOM_FOR_RANKS;
      List<String> parts =
          isRanked
              ? List.of(names.get(name), map.words(map.values[name], Digits::brief))
              : List.of(names.get(name));
      List<double[]> rings = view.outline(name);
      List<String> line = List.of(String.join(" ", parts));
      land.addAll(rings.subList(0, Math.min(1, rings.size())));
      if (namesAll
          && (rings.isEmpty()
              || !(putInside(name, line, rings.get(0), at, labels)
                  || putInside(name, parts, rings.get(0), at, labels)))) {
        labels.add(line.get(0), at[0], at[1]);
        if (!rings.isEmpty() && Polygons.area(rings.get(0)) >= TINY) {
          drawing.shape(
              new Trace().circle(at[0], at[1], 1), Pen.fill(Palette.INK).edged(Palette.WHITE, 0.4));
        }
      } else if (!namesAll && !rings.isEmpty()) {
        putInside(name, line, rings.get(0), at, labels);
      }
    }
    labels.keepOff(view.placement.hasAreas() ? land : List.of());
    labels.draw(drawing, true);
  }

  /** Sets lines of text in an area, at or near its point, if they fit. */
  private boolean putInside(
      int name, List<String> lines, double[] ring, double[] at, Labels labels) {
    double height = Lettering.SMALL.size() * lines.size();
    for (int shift = 0; shift < NUDGES.length * NUDGES.length; shift++) {
      Rectangle box =
          Rectangle.around(
              at[0] + NUDGES[shift % NUDGES.length],
              at[1] + NUDGES[shift / NUDGES.length],
              Lettering.SMALL.widest(lines),
              height);
      if (Polygons.holds(
          ring, Rectangle.around(box.x(), box.y(), box.width() - 1.5, height - 2.5))) {
        if (isHatched(name)) {
          drawing.box(box.grown(0.6), Pen.fill(fill(name)));
        }
        for (int line = 0; line < lines.size(); line++) {
          drawing.text(
              lines.get(line),
              box.x(),
              box.top() + (line + 0.5) * Lettering.SMALL.size(),
              Lettering.SMALL.centred().in(Palette.over(fill(name))));
        }
        labels.avoid(box);
        return true;
      }
    }
    return false;
  }
}
