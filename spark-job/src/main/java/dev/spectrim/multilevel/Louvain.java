package dev.spectrim.multilevel;

import dev.spectrim.graph.Hashes;
import dev.spectrim.graph.Partition;

/** Maximizes modularity at one resolution. The same graph and seed give the same partition. */
final class Louvain {
  /** A cycle costs more than the first clustering did, so all of them share this many edges. */
  private static final int POLISHED_EDGES = 1_500_000;

  private static final int MAX_CYCLES = 2;

  private Louvain() {}

  /** The Louvain method, with moves on every level on the way back (Rotta and Noack 2011). */
  static Partition cluster(LevelGraph graph, MoveRules rules, long seed) {
    return Levels.of(graph).coarsened(rules, 1, seed).refineCoarsest(rules, seed);
  }

  static boolean polishes(LevelGraph graph) {
    return graph.edges() <= POLISHED_EDGES;
  }

  /** Runs {@link #improve} as often as the graph's size allows, which for a large one is never. */
  static Partition polish(LevelGraph graph, Partition start, MoveRules rules, long seed) {
    Partition clusters = start;
    for (int cycle = 1; cycle <= MAX_CYCLES && graph.edges() <= POLISHED_EDGES / cycle; cycle++) {
      clusters = improve(graph, clusters, rules, Hashes.derive(seed, cycle));
    }
    return clusters;
  }

  /**
   * Improves clusters by moving whole groups of their vertices, as the Leiden method does (Traag et
   * al. 2019). The groups are formed anew inside each cluster, so a cluster can also split.
   */
  static Partition improve(LevelGraph graph, Partition start, MoveRules rules, long seed) {
    Partition clusters = LocalMoves.improve(graph, start, rules, seed);
    Partition groups = LocalMoves.groupWithin(graph, clusters, rules.resolution(), seed);
    if (groups.parts() > 0.95 * graph.vertices()) {
      // Hardly any groups form, so only whole clusters are left to move.
      groups = clusters;
    }
    if (groups.parts() == graph.vertices()) {
      return clusters;
    }
    int[] clusterOfGroup = new int[groups.parts()];
    for (int v = 0; v < graph.vertices(); v++) {
      clusterOfGroup[groups.of(v)] = clusters.of(v);
    }
    Partition coarse =
        improve(
            Contraction.of(graph, groups),
            new Partition(clusterOfGroup, clusters.parts()),
            rules,
            Hashes.derive(seed, 1));
    return LocalMoves.improve(graph, groups.mergedBy(coarse), rules, seed);
  }
}
