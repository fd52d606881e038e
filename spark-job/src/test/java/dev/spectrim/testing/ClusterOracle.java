package dev.spectrim.testing;

import dev.spectrim.graph.EdgeList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Measures of clusters straight from their definitions, with no code of the product. */
public final class ClusterOracle {
  private ClusterOracle() {}

  public static double modularity(EdgeList edges, int[] labels, double resolution) {
    Map<Integer, Double> volumes = new HashMap<>();
    double inside = 0;
    double total = 0;
    for (int e = 0; e < edges.size(); e++) {
      volumes.merge(labels[edges.low(e)], edges.weight(e), Double::sum);
      volumes.merge(labels[edges.high(e)], edges.weight(e), Double::sum);
      inside += labels[edges.low(e)] == labels[edges.high(e)] ? edges.weight(e) : 0;
      total += edges.weight(e);
    }
    double twice = 2 * total;
    return inside / total
        - resolution * volumes.values().stream().mapToDouble(v -> v / twice * v / twice).sum();
  }

  /** Whether the least vertex of each cluster reaches all its others, by edges inside it. */
  public static boolean areConnected(EdgeList edges, int[] labels) {
    int[] least = IntStream.range(0, labels.length).toArray();
    for (boolean changed = true; changed; ) {
      changed = false;
      for (int e = 0; e < edges.size(); e++) {
        int u = edges.low(e);
        int v = edges.high(e);
        if (labels[u] == labels[v] && least[u] != least[v]) {
          least[u] = Math.min(least[u], least[v]);
          least[v] = least[u];
          changed = true;
        }
      }
    }
    return Arrays.stream(least).distinct().count() == Arrays.stream(labels).distinct().count();
  }

  /** The adjusted Rand index, from a sparse table, so that the clusters may be many. */
  public static double agreement(int[] labels, IntUnaryOperator truth) {
    double both = pairs(labels.length, v -> (long) labels[v] << 32 | truth.applyAsInt(v));
    double first = pairs(labels.length, v -> labels[v]);
    double second = pairs(labels.length, truth::applyAsInt);
    double expected = first * second / pairs(labels.length, v -> 0);
    return (both - expected) / ((first + second) / 2 - expected);
  }

  private static double pairs(int n, IntToLongFunction key) {
    Map<Long, Double> counts = new HashMap<>();
    IntStream.range(0, n).forEach(v -> counts.merge(key.applyAsLong(v), 1.0, Double::sum));
    return counts.values().stream().mapToDouble(count -> count * (count - 1) / 2).sum();
  }
}
