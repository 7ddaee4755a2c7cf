package squeeze.io.internal.output.draw;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import squeeze.io.internal.output.figure.Bars;
import squeeze.io.internal.output.figure.Figure;
import squeeze.io.internal.output.figure.FlowMap;
import squeeze.io.internal.output.figure.Heat;
import squeeze.io.internal.output.figure.Panels;
import squeeze.io.internal.output.figure.PlaceMap;
import squeeze.io.internal.output.figure.Places;
import squeeze.io.internal.output.figure.Plot;
import squeeze.io.internal.output.figure.Ranges;
import squeeze.io.internal.output.figure.Regions;

class GalleryTest {
  private static Drawing draw(Figure figure) {
    return new Gallery(List.of(figure), "auto").drawings().get(0);
  }

  private static List<String> names(int count) {
    return IntStream.range(0, count).mapToObj(at -> "N" + at).toList();
  }

  private static Stream<Drawing.Mark> all(Drawing drawing) {
    return Stream.concat(drawing.marks().stream(), drawing.legend().stream());
  }

  private static List<Drawing.Text> texts(Drawing drawing) {
    return all(drawing)
        .filter(Drawing.Text.class::isInstance)
        .map(Drawing.Text.class::cast)
        .toList();
  }

  private static List<Drawing.Shape> shapes(Drawing drawing) {
    return drawing.marks().stream()
        .filter(Drawing.Shape.class::isInstance)
        .map(Drawing.Shape.class::cast)
        .toList();
  }

  private static Rectangle box(Drawing.Text text) {
    double width = text.lettering().width(text.text());
    double left = text.x() - text.lettering().anchor() * width;
    return new Rectangle(left, text.y() - 0.72 * text.lettering().size(), left + width, text.y());
  }

  /** Returns the bounds of each part of a shape. */
  private static List<Rectangle> parts(Drawing.Shape shape) {
    List<Rectangle> parts = new ArrayList<>();
    shape
        .trace()
        .follow(
            new Trace.Follower() {
              @Override
              public void move(int x, int y) {
                parts.add(Rectangle.of(x / 10.0, y / 10.0));
              }

              @Override
              public void line(int x, int y) {
                parts.add(parts.remove(parts.size() - 1).and(Rectangle.of(x / 10.0, y / 10.0)));
              }

              @Override
              public void curve(int x1, int y1, int x2, int y2, int x, int y) {
                line(x, y);
              }

              @Override
              public void close() {}
            });
    return parts;
  }

  private static List<Rectangle> bars(Drawing drawing) {
    return parts(
        shapes(drawing).stream()
            .filter(shape -> shape.pen().fill() == Palette.BLUE)
            .findFirst()
            .orElseThrow());
  }

  private static Drawing.Text text(Drawing drawing, String text) {
    return texts(drawing).stream().filter(own -> own.text().equals(text)).findFirst().orElseThrow();
  }

  private static double lightness(int colour) {
    return 0.299 * (colour >> 16) + 0.587 * (colour >> 8 & 255) + 0.114 * (colour & 255);
  }

  @Test
  void aBarStandsByItsNameAndEndsAtItsValueOnTheAxis() {
    Drawing drawing =
        draw(Bars.ranked("x", "", "", List.of("A", "B", "C"), new double[] {20, -10, 40}));
    List<Rectangle> bars = bars(drawing);
    List<Drawing.Text> ticks =
        texts(drawing).stream().filter(own -> own.lettering().anchor() == 0.5).toList();
    Function<String, Double> tick =
        label ->
            ticks.stream().filter(own -> own.text().equals(label)).findFirst().orElseThrow().x();
    assertThat(bars.get(0).right()).isCloseTo(tick.apply("40"), within(0.1));
    assertThat(bars.get(1).right()).isCloseTo(tick.apply("20"), within(0.1));
    assertThat(bars.get(2).left()).isCloseTo(tick.apply("−10"), within(0.1));
    for (int row = 0; row < 3; row++) {
      assertThat(box(text(drawing, List.of("C", "A", "B").get(row))).y())
          .isCloseTo(bars.get(row).y(), within(0.5));
    }
  }

  @Test
  void smallSharesShowBesideAHomeShareOfOne() {
    Drawing cut =
        draw(Bars.ranked("x", "", "", names(5), new double[] {1, 100, 0.5, 2, 0.2}).ofShares());
    assertThat(bars(cut)).allMatch(bar -> bar.width() > 20);
    assertThat(cut.notes).containsExactly("A bar with a gap is cut short.");
    Drawing logs =
        draw(
            Bars.ranked("x", "", "Share", names(6), new double[] {1e-6, 100, 1e-4, 2, 1e-3, 0})
                .ofShares());
    assertThat(texts(logs)).anyMatch(text -> text.text().equals("Share (log scale)"));
    assertThat(parts(shapes(logs).get(shapes(logs).size() - 1)))
        .hasSize(5)
        .extracting(Rectangle::x)
        .isSortedAccordingTo(Comparator.reverseOrder());
  }

  @Test
  void everyPointOfACrowdIsNamedOnceAndNoNameCoversAnother() {
    SplittableRandom random = new SplittableRandom(1);
    for (int round = 0; round < 20; round++) {
      int count = random.nextInt(2, 61);
      // Two far points squeeze the rest together, and some coincide.
      Function<Integer, double[]> draws =
          unused ->
              IntStream.range(0, count)
                  .mapToDouble(at -> at < 2 ? 60 * at - 30 : random.nextInt(8))
                  .toArray();
      Drawing drawing =
          draw(new Plot("x", "", "", "").points("", draws.apply(0), draws.apply(1), names(count)));
      List<Drawing.Text> labels =
          texts(drawing).stream()
              .filter(
                  text -> names(count).contains(text.text().replaceFirst(" and \\d+ more$", "")))
              .toList();
      List<String> named = new ArrayList<>();
      labels.forEach(text -> named.add(text.text().replaceFirst(" and \\d+ more$", "")));
      drawing.notes.forEach(
          note ->
              named.addAll(List.of(note.replaceAll("^With .* are |\\.$", "").split(", | and "))));
      assertThat(named).containsExactlyInAnyOrderElementsOf(names(count));
      List<Rectangle> boxes = labels.stream().map(GalleryTest::box).toList();
      for (int a = 0; a < boxes.size(); a++) {
        assertThat(boxes.subList(0, a)).noneMatch(boxes.get(a)::meets);
      }
    }
  }

  private static double[] wild(SplittableRandom random, int count) {
    double size = Math.pow(10, new int[] {0, 0, 3, -5, 15, -40, 200}[random.nextInt(7)]);
    double shift = new double[] {0, 0.5, 1e6}[random.nextInt(3)];
    double[] odd = {0, Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
    boolean isFlat = random.nextInt(6) == 0;
    return IntStream.range(0, count)
        .mapToDouble(
            at ->
                at > 0 && random.nextInt(8) == 0
                    ? odd[random.nextInt(4)]
                    : size * (shift + (isFlat ? 1 : random.nextDouble() - 0.5)))
        .toArray();
  }

  private static List<Figure> wildFigures(SplittableRandom random) {
    int count = new int[] {1, 2, 7, 50, 100, 170, 4000}[random.nextInt(7)];
    String stem =
        List.of("", "A name that is far too long for any row of a figure, ", "中国")
            .get(random.nextInt(3));
    List<String> names = names(count).stream().map(name -> stem + name).toList();
    double[] x = wild(random, count);
    double[] y = wild(random, count);
    double span = new double[] {0, 0.01, 20, 170}[random.nextInt(4)];
    Places places =
        new Places(
            names,
            random.doubles(count).map(u -> span * (u - 0.5)).toArray(),
            random.doubles(count).map(u -> 100 + 2 * span * u).toArray());
    FlowMap flows = new FlowMap("i", "", "Flow", places);
    IntStream.range(0, count).forEach(at -> flows.add(at, random.nextInt(count), x[at]));
    Plot lines =
        new Plot("e", "", "x", "y")
            .over(names)
            .line("One", IntStream.range(0, count).asDoubleStream().toArray(), y);
    return List.of(
        Bars.ranked("a", "", "Axis", names, Arrays.stream(x).map(Math::abs).toArray()).ofShares(),
        new Bars("b", "", "Axis", names).bars("One", x).bars("Two", y).points("Sum", x).sorted(),
        new Bars("c", "", "Axis", names).estimates(x, Arrays.stream(y).map(Math::abs).toArray()),
        new Plot("d", "", "x", "y")
            .with(List.of(Plot.Trait.values()).get(random.nextInt(3)))
            .points("", x, y, names),
        lines,
        new Panels("f", "", Collections.nCopies(random.nextInt(1, 13), lines)),
        new Heat(
            "g",
            "",
            "Legend",
            names,
            names.subList(0, Math.min(count, 12)),
            Stream.generate(() -> wild(random, 12)).limit(count).toArray(double[][]::new)),
        new PlaceMap("h", "", "Value", places, PlaceMap.Measure.AMOUNT, x),
        flows,
        new Ranges(
            "j",
            "",
            "Type",
            names,
            List.of("In", "Out"),
            IntStream.range(0, count)
                .filter(at -> Double.isFinite(x[at]))
                .mapToObj(at -> new Ranges.Run(at, x[at], Double.POSITIVE_INFINITY, at % 2))
                .toList()));
  }

  @Test
  void whateverTheNumbersAndNamesAllIsOnOnePage() {
    for (int seed = 0; seed < 60; seed++) {
      for (Drawing drawing :
          new Gallery(wildFigures(new SplittableRandom(seed)), "auto").drawings()) {
        Rectangle page = new Rectangle(0, 0, Drawing.WIDTH, drawing.height()).grown(1);
        String which = "seed " + seed + ", figure " + drawing.name;
        assertThat(drawing.height()).as(which).isLessThan(700);
        assertThat(
                texts(drawing).stream()
                    .filter(text -> text.lettering().angle() == 0 && !page.holds(box(text))))
            .as(which)
            .isEmpty();
        assertThat(
                shapes(drawing).stream()
                    .flatMap(shape -> parts(shape).stream())
                    .filter(part -> !page.holds(part)))
            .as(which)
            .isEmpty();
      }
    }
  }

  @Test
  void shadesRiseWithTheValuesAndDifferInGrey() {
    SplittableRandom random = new SplittableRandom(2);
    for (int round = 0; round < 200; round++) {
      double[] values = wild(random, random.nextInt(1, 40));
      Classes classes =
          new Classes(
              new PlaceMap("", "", "", new Places(List.of()), PlaceMap.Measure.AMOUNT, values),
              values);
      assertThat(
              Arrays.stream(values)
                  .filter(Double::isFinite)
                  .sorted()
                  .mapToObj(classes::of)
                  .toList())
          .isSorted()
          .doesNotContain(-1);
      assertThat(classes.shades).extracting(Classes.Shade::meaning).doesNotHaveDuplicates();
      for (Classes.Shade one : classes.shades) {
        assertThat(classes.shades)
            .filteredOn(
                other ->
                    other.isHatched() == one.isHatched()
                        && Math.abs(lightness(other.fill()) - lightness(one.fill())) < 25)
            .hasSize(1);
      }
    }
    assertThat(lightness(Palette.fill(1)))
        .isBetween(lightness(Palette.fill(0)) + 40, lightness(Palette.fill(2)) - 40);
  }

  @Test
  void aMapPutsEachShadeOnItsOwnCountry() {
    Places places = new Places(List.of("Sweden", "PRT", "Greece", "Atlantis"));
    Gallery gallery =
        new Gallery(
            List.of(
                new PlaceMap(
                    "x", "", "", places, PlaceMap.Measure.AMOUNT, new double[] {1, 9, -2, 5})),
            "auto");
    Drawing drawing = gallery.drawings().get(0);
    Function<String, Drawing.Shape> shape =
        name ->
            shapes(drawing).stream()
                .filter(own -> own.item().equals(name))
                .findFirst()
                .orElseThrow();
    Function<String, Rectangle> main = shape.andThen(own -> parts(own).get(0));
    assertThat(main.apply("Sweden").bottom()).isLessThan(main.apply("PRT").top());
    assertThat(main.apply("PRT").right()).isLessThan(main.apply("Greece").left());
    assertThat(lightness(shape.apply("PRT").pen().fill()))
        .isLessThan(lightness(shape.apply("Sweden").pen().fill()));
    assertThat(shape.apply("Greece").tip()).isEqualTo("Greece: −2");
    assertThat(gallery.unplaced()).containsExactly("Atlantis");
    assertThat(drawing.notes).containsExactly("Not on the map: Atlantis.");
  }

  @Test
  void anArrowRunsFromItsSourceAndFlowsWithinEuropeHaveTheirOwnMap() {
    FlowMap map =
        new FlowMap("x", "", "", new Places(List.of("USA", "CHN", "DEU", "FRA", "ITA", "POL")));
    map.add(1, 0, 9);
    map.add(2, 3, -3);
    map.add(4, 5, 2);
    map.add(0, 0, 100);
    Drawing drawing = draw(map);
    List<Drawing.Shape> arrows =
        shapes(drawing).stream().filter(shape -> !shape.tip().isEmpty()).toList();
    assertThat(arrows)
        .extracting(Drawing.Shape::tip)
        .containsExactly("CHN to USA: 9", "DEU to FRA: −3", "ITA to POL: 2");
    assertThat(parts(arrows.get(1)).get(0).top())
        .isGreaterThan(parts(arrows.get(0)).get(0).bottom());
  }

  private static Rectangle place(Drawing drawing, String name) {
    return parts(
            shapes(drawing).stream()
                .filter(own -> own.item().equals(name))
                .findFirst()
                .orElseThrow())
        .get(0);
  }

  private static Drawing map(Places places) {
    return draw(
        new PlaceMap(
            "x", "", "", places, PlaceMap.Measure.PRESENCE, new double[places.names.size()]));
  }

  @Test
  void thePacificIsNotCutInTwo() {
    Drawing drawing =
        map(
            new Places(
                List.of("Tokyo", "Suva", "Papeete", "Los Angeles"),
                new double[] {35.7, -18.1, -17.5, 34},
                new double[] {139.7, 178.4, -149.6, -118.2}));
    assertThat(
            Stream.of("Tokyo", "Suva", "Papeete", "Los Angeles")
                .map(name -> place(drawing, name).x())
                .toList())
        .isSorted();
  }

  @Test
  void aTownHasAScaleInPlaceOfItsCoast() {
    // A tenth of a degree of latitude is 11.1 km.
    Drawing drawing =
        map(
            new Places(
                List.of("North", "South"), new double[] {41.9, 41.8}, new double[] {-87.6, -87.6}));
    Rectangle bar =
        parts(
                shapes(drawing).stream()
                    .filter(shape -> shape.pen().width() == 1)
                    .findFirst()
                    .orElseThrow())
            .get(0);
    assertThat(texts(drawing)).extracting(Drawing.Text::text).contains("1 km");
    assertThat((place(drawing, "South").y() - place(drawing, "North").y()) / bar.width())
        .isCloseTo(11.12, within(0.1));
    assertThat(shapes(drawing)).noneMatch(shape -> shape.pen().fill() == MapView.OTHER_LAND);
  }

  @Test
  void plantsAtPointsSellToCountriesByName() {
    FlowMap map =
        new FlowMap(
            "x",
            "",
            "",
            new Places(List.of("A", "B"), new double[] {50, 48}, new double[] {8, 2})
                .and(new Places(List.of("Italy", "Poland"))));
    map.add(0, 2, 1);
    assertThat(shapes(draw(map))).anyMatch(shape -> shape.tip().equals("A to Italy: 1"));
  }

  @Test
  void aRegionTooSmallForItsNameIsNumberedInAKey() {
    Regions regions = new Regions("x", "", "a", "b");
    regions.add("Wide", new double[] {0, 0.99, 0.99, 0}, new double[] {0, 0, 1, 1});
    regions.add("A sliver", new double[] {0.99, 1, 1, 0.99}, new double[] {0, 0, 1, 1});
    assertThat(texts(draw(regions)))
        .extracting(Drawing.Text::text)
        .contains("Wide", "(2)", "(2) A sliver.");
  }

  @Test
  void clippingAndHatchingKeepTheArea() {
    double[] triangle = {0, 0, 400, 0, 0, 400};
    assertThat(Polygons.area(Polygons.clip(triangle, new Rectangle(100, 100, 400, 400))))
        .isCloseTo(20_000, within(1e-9));
    // Diagonals that are 4 apart along an axis cover 4 square points for each point of their width.
    Drawing.Shape lines =
        new Drawing.Shape(Polygons.hatching(List.of(triangle)), Palette.AXIS, "", "");
    assertThat(4 * parts(lines).stream().mapToDouble(Rectangle::width).sum())
        .isCloseTo(80_000, within(1000.0));
  }

  @Test
  void aHeapOfPointsHasOneLabel() {
    double[] x = IntStream.range(0, 27).mapToDouble(at -> at < 3 ? at + 2 : 0).toArray();
    double[] y =
        IntStream.range(0, 27).mapToDouble(at -> at < 3 ? -0.3 * (at + 1) : -1e-4 * at).toArray();
    Drawing drawing = draw(new Plot("x", "", "", "").points("", x, y, names(27)));
    assertThat(texts(drawing).stream().map(Drawing.Text::text))
        .contains(names(27).get(3) + " and 23 more")
        .containsAll(names(3))
        .doesNotContain(names(27).get(9));
  }

  @Test
  void changesAreShadedByTheirSizeOnBothSidesOfZero() {
    double[] values = {-0.7, -0.3, -0.003, -0.002, 0, 0.001, 0.3, Double.NaN};
    Classes classes =
        new Classes(
            new PlaceMap("x", "", "", new Places(names(8)), PlaceMap.Measure.CHANGE, values),
            values);
    assertThat(Arrays.stream(values).mapToInt(classes::of))
        .containsExactly(0, 1, 2, 2, 2, 2, 3, -1);
    assertThat(classes.shades)
        .extracting(Classes.Shade::fill)
        .containsExactly(
            classes.shades.get(0).fill(),
            Palette.shade(1 / 3.0, true),
            Palette.NEUTRAL,
            Palette.shade(1 / 3.0, false));
    assertThat(classes.shades.get(2).meaning()).isEqualTo("−0.04 to 0.04");
    SplittableRandom random = new SplittableRandom(2);
    for (int round = 0; round < 2000; round++) {
      double[] wild = wild(random, 6);
      Classes own =
          new Classes(
              new PlaceMap("x", "", "", new Places(names(6)), PlaceMap.Measure.CHANGE, wild), wild);
      assertThat(Arrays.stream(wild).filter(Double::isFinite))
          .allMatch(value -> own.of(value) >= 0);
    }
  }
}
