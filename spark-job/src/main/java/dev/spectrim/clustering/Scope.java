package dev.spectrim.clustering;

import dev.spectrim.graph.Strays;
import java.util.Arrays;

/**
 * The components that may own a cluster. The others are {@link Strays}.
 *
 * @param owners how many of the largest components are in scope
 * @param vertices their vertices
 */
record Scope(int owners, int vertices) {
  /** At most k components, and none that is tiny. */
  static Scope withoutStrays(ClusterInput input, int k) {
    int[] sizes = input.largestComponents(k);
    return of(Arrays.copyOf(sizes, Strays.owners(sizes, k)));
  }

  /** The k largest components, however small. */
  static Scope largest(ClusterInput input, int k) {
    return of(input.largestComponents(k));
  }

  private static Scope of(int[] sizes) {
    return new Scope(sizes.length, Arrays.stream(sizes).sum());
  }
}
