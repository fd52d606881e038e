package dev.spectrim.clustering;

import dev.spectrim.linalg.Eigenpairs;
import dev.spectrim.option.Laplacian;
import java.util.Arrays;

/**
 * What the eigensolver found.
 *
 * @param eigenvalues the k least: of the graph if they were refined on it, else of the sparsifier
 * @param nextEigenvalue an estimate from above of the one after them, or NaN if there is none
 * @param residual the greatest length of A·x - λ·x among the k
 * @param passes the products with the graph's sites that refined them
 * @param ritz whether they are a coarse graph's, and so only upper bounds for the graph's own
 */
public record Spectrum(
    Laplacian laplacian,
    double[] eigenvalues,
    double nextEigenvalue,
    double residual,
    boolean converged,
    int passes,
    boolean ritz) {
  /** No mesh or path has a greater ratio than 4 between two eigenvalues in a row. */
  private static final double WIDE = 5;

  /** The eigenvalues are multiplied by {@code unit}. */
  static Spectrum of(
      Laplacian laplacian,
      Eigenpairs pairs,
      double unit,
      boolean converged,
      int passes,
      boolean ritz) {
    double[] values = Arrays.stream(pairs.values()).map(v -> v < 1e-13 ? 0 : v * unit).toArray();
    int k = pairs.wanted();
    return new Spectrum(
        laplacian,
        Arrays.copyOf(values, k),
        k < values.length ? values[k] : Double.NaN,
        pairs.residual() * unit,
        converged,
        passes,
        ritz);
  }

  /** Whether the eigenvectors leave no doubt of the clusters, however unequal their sizes. */
  boolean hasWideGap() {
    return converged && nextEigenvalue > WIDE * eigenvalues[eigenvalues.length - 1];
  }
}
