package squeeze.io.internal.output.draw;

import java.util.List;

/**
 * Colours that the colour-blind can tell apart. None carries a meaning alone: for print in grey,
 * what differs in colour also differs in lightness, dashes, shape or hatching.
 */
final class Palette {
  static final int INK = 0x1a1a1a;
  static final int WHITE = 0xffffff;
  static final int GREY = 0x666666;
  static final int BLUE = 0x1f62a0;
  static final int ORANGE = 0xe69f00;

  /**
   * For no change worth the name. It is neither the white of an unknown value nor the grey of other
   * land.
   */
  static final int NEUTRAL = 0xfaf3dc;

  static final Pen AXIS = Pen.line(INK, 0.6);
  static final Pen GRID = Pen.line(0xe6e6e6, 0.5);
  static final Pen LEADER = Pen.line(GREY, 0.4);

  /** Dark, middling, light, and between the first two. */
  private static final int[] FILLS = {BLUE, ORANGE, 0xc5e3d2, 0xb5628f};

  /** After Okabe and Ito (2008). */
  private static final int[] LINES = {
    BLUE, 0xd55e00, 0x009e73, INK, 0xcc79a7, ORANGE, 0x56b4e9, GREY
  };

  private static final List<List<Double>> DASHES =
      List.of(List.of(), List.of(5.0, 3.0), List.of(0.5, 2.5), List.of(6.0, 3.0, 0.5, 3.0));

  /** From light to dark, for gains and for losses. */
  private static final int[] RISING = {0xb9d98e, 0x76bc9f, 0x4496b0, 0x28649f, 0x1b306c};

  private static final int[] FALLING = {0xfbcf94, 0xf4a657, 0xdd7a30, 0xb34e15, 0x7d2d08};

  private Palette() {}

  static int fill(int series) {
    return FILLS[series % FILLS.length];
  }

  static int colour(int series) {
    return LINES[series % LINES.length];
  }

  static Pen line(int series) {
    return Pen.line(colour(series), 1.3)
        .dashed(DASHES.get((series + series / LINES.length) % DASHES.size()));
  }

  /** Returns the shade of a size from 0 to 1. */
  static int shade(double size, boolean isLoss) {
    int[] ramp = isLoss ? FALLING : RISING;
    double place = size * (ramp.length - 1);
    return mix(ramp[(int) place], ramp[(int) Math.ceil(place)], place - Math.floor(place));
  }

  static int mix(int from, int to, double share) {
    int mixed = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      mixed |=
          (int) Math.round((1 - share) * (from >> shift & 255) + share * (to >> shift & 255))
              << shift;
    }
    return mixed;
  }

  /** Returns the colour of text that can be read on a fill. */
  static int over(int fill) {
    return 0.3 * (fill >> 16) + 0.59 * (fill >> 8 & 255) + 0.11 * (fill & 255) < 125 ? WHITE : INK;
  }

  /** Draws the marker of a series: a circle, triangle, square or diamond, and then these hollow. */
  static void marker(Drawing drawing, int series, double x, double y, double r) {
    Trace trace = new Trace();
    double wide = 1.3 * r;
    switch (series % 4) {
      case 0 -> trace.circle(x, y, r);
      case 1 -> trace.polygon(x, y - wide, x + wide, y + r, x - wide, y + r);
      case 2 -> trace.polygon(Rectangle.around(x, y, 1.8 * r, 1.8 * r).corners());
      default -> trace.polygon(x, y - wide, x + wide, y, x, y + wide, x - wide, y);
    }
    drawing.shape(
        trace,
        series % 8 < 4
            ? Pen.fill(colour(series)).edged(WHITE, 0.3)
            : Pen.fill(WHITE).edged(colour(series), 0.8));
  }
}
