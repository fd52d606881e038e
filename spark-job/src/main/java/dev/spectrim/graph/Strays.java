package dev.spectrim.graph;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import it.unimi.dsi.fastutil.ints.IntPriorityQueue;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Components that are too small to own one of k clusters. Each would take a bottom eigenvector, so
 * they are left out of an embedding, and join a cluster whole.
 */
public final class Strays {
  /** A stray has less than this share of the vertices of one cluster of the largest component. */
  private static final double STRAY_SHARE = 0.05;

  private Strays() {}

  /** The components that have an edge, by falling size and then by falling volume. */
  public static int[] ranking(int[] sizes, double[] volumes) {
    int[] ranking = IntStream.range(0, sizes.length).filter(c -> sizes[c] > 1).toArray();
    IntArrays.mergeSort(
        ranking,
        (a, b) ->
            sizes[a] != sizes[b]
                ? Integer.compare(sizes[b], sizes[a])
                : Double.compare(volumes[b], volumes[a]));
    return ranking;
  }

  /** How many of the components with these falling sizes are no strays. They have k vertices. */
  public static int owners(int[] sizes, int k) {
    double least = STRAY_SHARE * sizes[0] / k;
    int count = 0;
    for (long covered = 0; count < sizes.length && (sizes[count] >= least || covered < k); ) {
      covered += sizes[count++];
    }
    return count;
  }

  /**
   * Puts each ranked component whose label is -1 into the cluster of least volume so far, which
   * costs the least modularity.
   */
  public static int[] placed(
      int[] labels, int k, double[] degrees, Partition components, int[] ranking) {
    double[] clusterVolume = new double[k];
    int[] home = new int[components.parts()];
    for (int v = 0; v < labels.length; v++) {
      home[components.of(v)] = labels[v];
      if (labels[v] >= 0) {
        clusterVolume[labels[v]] += degrees[v];
      }
    }
    IntPriorityQueue lightest =
        new IntHeapPriorityQueue(
            IntStream.range(0, k).toArray(),
            (a, b) ->
                clusterVolume[a] != clusterVolume[b]
                    ? Double.compare(clusterVolume[a], clusterVolume[b])
                    : Integer.compare(a, b));
    double[] volumes = components.sum(degrees);
    for (int component : ranking) {
      if (home[component] < 0) {
        home[component] = lightest.firstInt();
        clusterVolume[home[component]] += volumes[component];
        lightest.changed();
      }
    }
    int[] placed = new int[labels.length];
    Arrays.setAll(placed, v -> labels[v] >= 0 ? labels[v] : home[components.of(v)]);
    return placed;
  }
}
