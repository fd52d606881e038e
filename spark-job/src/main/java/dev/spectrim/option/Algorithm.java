package dev.spectrim.option;

/** How a graph is clustered. */
public enum Algorithm {
  /** Chooses by the graph and k, and runs both on a small graph. The report says what and why. */
  AUTO,
  /** The bottom eigenvectors over all vertices, and k-means. It needs a k of at most 2,000. */
  SPECTRAL,
  /** Coarsens the graph, clusters the coarse one, and refines on the way back. */
  MULTILEVEL
}
