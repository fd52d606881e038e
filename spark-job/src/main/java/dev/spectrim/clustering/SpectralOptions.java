package dev.spectrim.clustering;

import dev.spectrim.error.UsageException;
import dev.spectrim.option.Laplacian;
import java.util.OptionalInt;

/**
 * How to find eigenvectors over all vertices.
 *
 * @param refinePasses the most passes over the graph that may sharpen the clusters, or empty to go
 *     on while they help
 */
public record SpectralOptions(Laplacian laplacian, OptionalInt refinePasses) {
  /** The dense work grows with k³, and at this k takes many minutes. */
  public static final int MAX_K = 2000;

  public SpectralOptions {
    if (refinePasses.orElse(0) < 0) {
      throw new UsageException(
          "--refine " + refinePasses.getAsInt() + ": it must be auto, or 0 or more.");
    }
  }
}
