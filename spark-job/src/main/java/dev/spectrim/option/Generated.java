package dev.spectrim.option;

/** A kind of graph or point set with known clusters. */
public enum Generated {
  /** Planted clusters: each pair is an edge with one probability inside them, and one across. */
  BLOCKS,
  /** Every pair is an edge. */
  COMPLETE,
  /** Vertices on a line, each tied to the next few. */
  BAND,
  /** A strip of squares of mesh. */
  GRID,
  /** Points around Gaussian centres. */
  BLOBS,
  /** Points on interlocking half circles. */
  MOONS,
  /** Points on concentric circles. */
  CIRCLES,
  /** A sparse graph with skewed degrees, in communities of 30 to 1,000 vertices. */
  COMMUNITIES
}
