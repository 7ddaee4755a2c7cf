package squeeze.models.multinational;

/** The three flows between countries, each of which disciplines one cost in a calibration. */
public enum Flow {
  /** From producer to market; it disciplines the trade cost. */
  TRADE,
  /** From headquarters to host; they discipline the iceberg cost of producing abroad. */
  MP_SALES,
  /** Plants, from headquarters to host; they discipline the fixed cost. */
  AFFILIATES
}
