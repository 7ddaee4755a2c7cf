package squeeze.core.internal.term;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import squeeze.internal.numerics.Grids;
import squeeze.internal.numerics.Require;

/**
 * Finds a rising function of one sum, of weights that are not negative, about which the rules of
 * signs prove nothing, but which is convex up to some point and concave from there. {@link SShaped}
 * bounds it as a whole, even where its parts are infinite, as a cost is with no plant.
 */
final class SShapedRecogniser implements Recogniser {
  @Override
  public boolean takes(Expression leaf, double[] rows, Parts parts) {
    OfOneSum function = new OfOneSum(leaf);
    if (!(leaf.base() instanceof Linear sum)
        || !Require.areNotNegative(rows)
        || !Grids.isZero(sum.span().low)
        || !sum.hasFiniteRange()
        || !GeneralRecogniser.isMixed(leaf, rows)
        || !function.isPlain()) {
      return false;
    }
    List<Inflection> shapes = new ArrayList<>();
    for (int row = 0; row < rows.length; row++) {
      Optional<Inflection> shape = Inflection.of(function, row, sum.span().high[row]);
      if (shape.isEmpty() || !Double.isFinite(function.value(row, 0))) {
        return false;
      }
      shapes.add(shape.get());
    }
    SShaped whole = new SShaped(sum, function, shapes);
    whole.call(leaf.name());
    GeneralRecogniser.byRule(whole, rows, parts, "s-curve");
    return true;
  }
}
