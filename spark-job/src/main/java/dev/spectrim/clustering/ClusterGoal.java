package dev.spectrim.clustering;

import dev.spectrim.error.UsageException;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/** What decides the number of clusters. */
public sealed interface ClusterGoal {
  /** Exactly k. */
  record Count(int k) implements ClusterGoal {
    public Count {
      if (k < 1) {
        throw new UsageException("-k " + k + ": there must be at least one cluster.");
      }
    }
  }

  /** The number that the eigengap shows, up to a limit. */
  record ByEigengap(int maxK) implements ClusterGoal {
    public ByEigengap {
      if (maxK < 2 || maxK > SpectralOptions.MAX_K) {
        throw new UsageException(
            "--max-k " + maxK + ": it must be from 2 to " + SpectralOptions.MAX_K + ".");
      }
    }
  }

  /**
   * As many as the graph has communities.
   *
   * @param resolution modularity's, or empty to choose it from the graph
   * @param maxSize the most vertices in a cluster, or empty for no limit
   */
  record AnyCount(OptionalDouble resolution, OptionalInt maxSize) implements ClusterGoal {
    public AnyCount {
      if (!(resolution.orElse(1) > 0 && Double.isFinite(resolution.orElse(1)))) {
        throw new UsageException(
            "--resolution " + resolution.getAsDouble() + ": it must be above 0, and finite.");
      }
      if (maxSize.orElse(1) < 1) {
        throw new UsageException("--max-size " + maxSize.getAsInt() + ": it must be at least 1.");
      }
    }
  }
}
