package dev.spectrim.multilevel;

import dev.spectrim.graph.EdgeList;
import dev.spectrim.graph.Hashes;
import dev.spectrim.graph.RandomPermutation;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The modularity that as many clusters reach in a random graph with the same degrees and weights.
 * That is far above 0 in a sparse graph (Guimerà et al. 2004), so it is measured: the ends of the
 * edges are paired at random, and the result is clustered.
 */
public final class RandomBaseline {
  /** It depends on the degrees and hardly on the size, so a sample of the vertices will do. */
  private static final int SAMPLED_EDGES = 100_000;

  /**
   * Up to this many clusters, the sample gets as many. Beyond, it gets clusters of the same size.
   */
  private static final int FEW_CLUSTERS = 20;

  private RandomBaseline() {}

  /** Whether a modularity is too near to the random graph's to show anything. */
  public static boolean isReachedByChance(LevelGraph graph, int k, double modularity, long seed) {
    int runs = Math.max(1, Math.min(8, SAMPLED_EDGES / 10 / graph.edges()));
    double chance = 0;
    for (int run = 0; run < runs; run++) {
      chance += modularity(graph, k, Hashes.derive(seed, run)) / runs;
    }
    // The clusters in question had more work spent on them, and small graphs vary from draw to
    // draw.
    double margin = 0.1 * Math.min(chance, 1 - chance) + 0.3 / Math.sqrt(graph.edges());
    return modularity <= chance + margin;
  }

  private static double modularity(LevelGraph graph, int k, long seed) {
    double share = Math.min(1, (double) SAMPLED_EDGES / graph.edges());
    LevelGraph random = rewired(graph, share, seed);
    if (random.vertices() == 0) {
      return 0;
    }
    int wanted = (int) Math.max(Math.min(k, FEW_CLUSTERS), k * share);
    FixedCount search = new FixedCount(random, Math.min(wanted, random.vertices()), seed);
    return noiseShare(graph)
        * Quality.of(random, search.finish(search.merged()).clusters()).modularity();
  }

  /**
   * Random pairing repeats pairs, and so makes a dense graph less even than any real one.
   * Modularity by chance grows with the spread of the matrix's entries, of which this share is
   * real.
   */
  private static double noiseShare(LevelGraph graph) {
    double squares = 0;
    for (int i = 0; i < graph.neighbor.length; i++) {
      double share = graph.weight(i) / graph.totalVolume();
      squares += share * share;
    }
    double cells = graph.vertices() * (graph.vertices() - 1.0);
    return Math.sqrt(Math.max(0, 1 - 1 / (cells * squares)));
  }

  /** The configuration model, on a share of the vertices. Those left with no edge are dropped. */
  private static LevelGraph rewired(LevelGraph graph, double share, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int[] ends = new int[1024];
    int count = 0;
    for (int v = 0, sampled = 0; v < graph.vertices(); v++) {
      if (random.nextDouble() < share) {
        if (count + graph.neighbors(v) > ends.length) {
          ends = Arrays.copyOf(ends, 2 * (count + graph.neighbors(v)));
        }
        Arrays.fill(ends, count, count + graph.neighbors(v), sampled++);
        count += graph.neighbors(v);
      }
    }
    int[] order = RandomPermutation.shuffled(count, random.nextLong());
    int[] numberPlusOne = new int[count];
    int vertices = 0;
    EdgeList edges = new EdgeList(count / 2);
    for (int i = 0; i + 1 < count; i += 2) {
      int u = ends[order[i]];
      int v = ends[order[i + 1]];
      if (u != v) {
        numberPlusOne[u] = numberPlusOne[u] == 0 ? ++vertices : numberPlusOne[u];
        numberPlusOne[v] = numberPlusOne[v] == 0 ? ++vertices : numberPlusOne[v];
        double weight = graph.weight(random.nextInt(graph.neighbor.length));
        edges.add(numberPlusOne[u] - 1, numberPlusOne[v] - 1, weight);
      }
    }
    return LevelGraph.of(vertices, edges);
  }
}
