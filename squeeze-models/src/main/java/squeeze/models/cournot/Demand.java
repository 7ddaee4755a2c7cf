package squeeze.models.cournot;

import java.util.function.DoubleUnaryOperator;

/** A region's demand, strictly decreasing and concave in the price, seen from the quantity sold. */
public interface Demand {
  /** Returns the quantity demanded at a price from zero to the reservation price. */
  double quantity(double price);

  /** Returns the price at which so much sells; at zero, the reservation price. */
  double price(double quantity);

  /** Returns the derivative of the price in the quantity, which is not positive. */
  double priceSlope(double quantity);

  /** Returns the second derivative, which is not positive either. */
  double priceCurvature(double quantity);

  /** Returns the consumer surplus when so much sells. */
  double surplus(double quantity);

  /**
   * Returns {@code maxDemand * (1 - price / reservationPrice)^elasticity}, the elasticity in (0,
   * 1].
   */
  static Demand power(double maxDemand, double reservationPrice, double elasticity) {
    return new PowerDemand(maxDemand, reservationPrice, elasticity);
  }

  /** Returns {@code maxDemand * (1 - price / reservationPrice)}. */
  static Demand linear(double maxDemand, double reservationPrice) {
    return power(maxDemand, reservationPrice, 1);
  }

  /**
   * Returns any demand, given as a function of the price with its first two derivatives. It must be
   * zero at the reservation price.
   */
  static Demand of(
      double reservationPrice,
      DoubleUnaryOperator quantity,
      DoubleUnaryOperator slope,
      DoubleUnaryOperator curvature) {
    return new GeneralDemand(reservationPrice, quantity, slope, curvature);
  }
}
