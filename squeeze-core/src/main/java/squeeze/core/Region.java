package squeeze.core;

import java.util.List;

/** The convex region of types that choose one set. */
public final class Region {
  private final ItemSet set;
  private final List<HalfSpace> halfSpaces;
  private final List<double[]> vertices;
  private final boolean proved;

  Region(ItemSet set, List<HalfSpace> halfSpaces, List<double[]> vertices, boolean proved) {
    this.set = set;
    this.halfSpaces = List.copyOf(halfSpaces);
    this.vertices = List.copyOf(vertices);
    this.proved = proved;
  }

  /** Returns their choice. */
  public ItemSet set() {
    return set;
  }

  /** Returns the half-spaces whose intersection is the region, with none to spare. */
  public List<HalfSpace> halfSpaces() {
    return halfSpaces;
  }

  /** Returns the corners. In two dimensions they go anticlockwise round the polygon. */
  public List<double[]> vertices() {
    return vertices.stream().map(double[]::clone).toList();
  }

  /** Tells whether no set is better anywhere in the region. */
  public boolean proved() {
    return proved;
  }

  /** Returns the least slack of any half-space: positive inside, and negative outside. */
  public double depth(double... type) {
    return halfSpaces.stream().mapToDouble(half -> half.slack(type)).min().orElseThrow();
  }

  @Override
  public String toString() {
    return set + " where " + halfSpaces;
  }
}
