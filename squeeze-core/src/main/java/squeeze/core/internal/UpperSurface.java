package squeeze.core.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import squeeze.core.ItemSet;
import squeeze.core.Range;

/**
 * The upper envelope of affine functions over a box, known by its vertices, and updated by the
 * double description method (Motzkin and others 1953).
 *
 * <p>Each vertex lists the walls of the box and the planes that pass through it. Which vertices are
 * neighbours is read from those lists alone, so many planes through one point are no special case.
 */
public final class UpperSurface {
  private final List<Range> box;
  private final int dimensions;

  /** The walls, low and high for each dimension, and then the planes. */
  private final List<Face> faces = new ArrayList<>();

  private final Set<ItemSet> known = new HashSet<>();
  private final Set<Vertex> vertices = new LinkedHashSet<>();
  private final Deque<Vertex> unchecked = new ArrayDeque<>();

  /** A wall or a plane: a constant and a slope for each dimension. A wall is negative inside. */
  private static final class Face {
    final ItemSet set;
    final double[] coefficients;
    final Set<Vertex> vertices = new LinkedHashSet<>();

    Face(ItemSet set, double[] coefficients) {
      this.set = set;
      this.coefficients = coefficients;
    }
  }

  /** A corner of the envelope. */
  public static final class Vertex {
    private final double[] type;
    private final BitSet faces;
    private double height;
    private double magnitude;
    private double shortfall;
    private boolean proved;

    private Vertex(double[] type, BitSet faces) {
      this.type = type;
      this.faces = faces;
    }
  }

  /** Where one set is highest. Each side is an affine function that is negative inside. */
  public record Facet(ItemSet set, List<double[]> sides, List<double[]> corners, boolean proved) {}

  /** Starts with one plane. */
  public UpperSurface(List<Range> box, ItemSet set, double[] coefficients) {
    this.box = box;
    dimensions = box.size();
    for (int wall = 0; wall < 2 * dimensions; wall++) {
      double[] side = new double[dimensions + 1];
      side[0] = wall % 2 == 0 ? box.get(wall / 2).from() : -box.get(wall / 2).to();
      side[wall / 2 + 1] = wall % 2 == 0 ? -1 : 1;
      faces.add(new Face(ItemSet.empty(), side));
    }
    faces.add(new Face(set, coefficients));
    known.add(set);
    for (int corner = 0; corner < 1 << dimensions; corner++) {
      double[] type = new double[dimensions];
      BitSet walls = new BitSet();
      for (int d = 0; d < dimensions; d++) {
        int high = corner >> d & 1;
        type[d] = high == 1 ? box.get(d).to() : box.get(d).from();
        walls.set(2 * d + high);
      }
      addOnNewestPlane(new Vertex(type, walls));
    }
  }

  /** Returns a vertex that has not been handed out before. */
  public Optional<Vertex> nextUnchecked() {
    while (!unchecked.isEmpty()) {
      Vertex vertex = unchecked.remove();
      if (vertices.contains(vertex)) {
        return Optional.of(vertex);
      }
    }
    return Optional.empty();
  }

  /** Returns where a vertex is. */
  public double[] typeOf(Vertex vertex) {
    return vertex.type.clone();
  }

  /** Takes in the best set found at a vertex, and adds its plane if that lies above the vertex. */
  public void raise(Vertex at, ItemSet set, double[] coefficients, boolean proved) {
    if (shortfall(at, coefficients) <= 0 || !known.add(set)) {
      at.proved = proved;
      return;
    }
    List<Vertex> below = new ArrayList<>();
    List<Vertex> onPlane = new ArrayList<>();
    for (Vertex vertex : vertices) {
      vertex.shortfall = shortfall(vertex, coefficients);
      if (vertex.shortfall >= 0) {
        (vertex.shortfall > 0 ? below : onPlane).add(vertex);
      }
    }
    List<Vertex> created = new ArrayList<>();
    below.forEach(vertex -> cutEdges(vertex, created));
    for (Vertex vertex : below) {
      vertices.remove(vertex);
      vertex.faces.stream().forEach(face -> faces.get(face).vertices.remove(vertex));
    }
    Face plane = new Face(set, coefficients);
    faces.add(plane);
    for (Vertex vertex : onPlane) {
      vertex.faces.set(faces.size() - 1);
      plane.vertices.add(vertex);
    }
    created.forEach(this::addOnNewestPlane);
  }

  /** Returns how far a plane is above a vertex, or zero if they tie. */
  private double shortfall(Vertex vertex, double[] coefficients) {
    double shortfall = height(coefficients, vertex.type) - vertex.height;
    return Math.abs(shortfall) <= 10 * Tolerance.TIE * (vertex.magnitude + magnitude(coefficients))
        ? 0
        : shortfall;
  }

  private static double height(double[] coefficients, double[] type) {
    double height = coefficients[0];
    for (int d = 0; d < type.length; d++) {
      height += coefficients[d + 1] * type[d];
    }
    return height;
  }

  private double magnitude(double[] coefficients) {
    double size = Math.abs(coefficients[0]);
    for (int d = 0; d < dimensions; d++) {
      size += Math.abs(coefficients[d + 1]) * Math.max(-box.get(d).from(), box.get(d).to());
    }
    return size;
  }

  /** Finds where the new plane meets the edges from a vertex below it to vertices above it. */
  private void cutEdges(Vertex low, List<Vertex> created) {
    BitSet walls = low.faces.get(0, 2 * dimensions);
    if (walls.cardinality() == dimensions) {
      created.add(new Vertex(low.type, walls));
    }
    Set<Vertex> near = new LinkedHashSet<>();
    low.faces.stream()
        .filter(face -> face >= 2 * dimensions)
        .forEach(face -> near.addAll(faces.get(face).vertices));
    near.remove(low);
    Map<Vertex, BitSet> shared = new LinkedHashMap<>();
    for (Vertex other : near) {
      BitSet common = (BitSet) low.faces.clone();
      common.and(other.faces);
      if (common.cardinality() >= dimensions) {
        shared.put(other, common);
      }
    }
    shared.forEach(
        (high, common) -> {
          if (high.shortfall < 0
              && shared.values().stream().filter(other -> includes(other, common)).count() == 1) {
            double share = low.shortfall / (low.shortfall - high.shortfall);
            double[] type = new double[dimensions];
            Arrays.setAll(type, d -> low.type[d] + share * (high.type[d] - low.type[d]));
            created.add(new Vertex(type, (BitSet) common.clone()));
          }
        });
  }

  private static boolean includes(BitSet larger, BitSet smaller) {
    for (int bit = smaller.nextSetBit(0); bit >= 0; bit = smaller.nextSetBit(bit + 1)) {
      if (!larger.get(bit)) {
        return false;
      }
    }
    return true;
  }

  private void addOnNewestPlane(Vertex vertex) {
    double[] plane = faces.get(faces.size() - 1).coefficients;
    vertex.height = height(plane, vertex.type);
    vertex.magnitude = magnitude(plane);
    vertex.faces.set(faces.size() - 1);
    vertex.faces.stream().forEach(face -> faces.get(face).vertices.add(vertex));
    vertices.add(vertex);
    unchecked.add(vertex);
  }

  /** Returns the regions of full dimension. */
  public List<Facet> facets() {
    BitSet solid = new BitSet();
    solid.set(0, 2 * dimensions);
    for (int plane = 2 * dimensions; plane < faces.size(); plane++) {
      // A plane that only touches the envelope has all its vertices on some other face too.
      Set<Vertex> corners = faces.get(plane).vertices;
      solid.set(
          plane,
          corners.size() > dimensions
              && contacts(plane).values().stream()
                  .allMatch(on -> on.cardinality() < corners.size()));
    }
    return solid.stream()
        .filter(face -> face >= 2 * dimensions)
        .mapToObj(plane -> facet(plane, solid))
        .toList();
  }

  /** Returns, for each other face, which of a plane's vertices lie on it. */
  private Map<Integer, BitSet> contacts(int plane) {
    Map<Integer, BitSet> contacts = new TreeMap<>();
    int corner = 0;
    for (Vertex vertex : faces.get(plane).vertices) {
      for (int face : vertex.faces.stream().toArray()) {
        contacts.computeIfAbsent(face, unused -> new BitSet()).set(corner);
      }
      corner++;
    }
    contacts.remove(plane);
    return contacts;
  }

  private Facet facet(int plane, BitSet solid) {
    Face own = faces.get(plane);
    Map<Integer, BitSet> contacts = contacts(plane);
    contacts.keySet().removeIf(face -> !solid.get(face));
    List<double[]> sides = new ArrayList<>();
    contacts.forEach(
        (face, on) -> {
          if (contacts.values().stream()
              .noneMatch(other -> includes(other, on) && !other.equals(on))) {
            double[] side = faces.get(face).coefficients.clone();
            if (face >= 2 * dimensions) {
              Arrays.setAll(side, k -> Tolerance.difference(side[k], own.coefficients[k]));
            }
            sides.add(side);
          }
        });
    return new Facet(
        own.set,
        sides,
        own.vertices.stream().map(this::typeOf).toList(),
        own.vertices.stream().allMatch(vertex -> vertex.proved));
  }
}
