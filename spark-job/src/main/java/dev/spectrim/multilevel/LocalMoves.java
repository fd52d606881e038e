package dev.spectrim.multilevel;

import dev.spectrim.graph.Parallel;
import dev.spectrim.graph.Partition;
import dev.spectrim.graph.RandomPermutation;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Moves each vertex to the neighbouring group of greatest gain in modularity, again and again: the
 * first phase of the Louvain method (Blondel et al. 2008). A sweep takes O(edges) time at most.
 *
 * <p>The result is the same for any number of threads. All cores find the best groups for a batch
 * of vertices, while nothing changes. One thread then makes the moves in order, and chooses anew
 * for each vertex whose choice an earlier move may have outdated. So every move gains.
 */
final class LocalMoves {
  /** The target of a vertex that is better off in a new group of its own. */
  private static final int ALONE = -1;

  /** Later sweeps move few vertices, which the next level moves for less. */
  private static final int MAX_SWEEPS = 12;

  /** Sweeps stop once they move less than this share of the vertices. */
  private static final double SETTLED = 1e-3;

  /** Below this many vertices, the moves in a batch would outdate most of its choices. */
  private static final int LEAST_FOR_BATCHES = 1 << 15;

  /** The time that an edge takes here, in the steps that {@link Parallel} counts. */
  private static final int STEPS_PER_ENTRY = 12;

  private final LevelGraph graph;
  private final MoveRules rules;
  private final int @Nullable [] enclosing;
  private final int[] label;
  private final double[] groupVolume;
  private final int[] groupSize;
  private final IntArrayList emptyGroups = new IntArrayList();
  private int groups;

  /**
   * By how much each vertex's best group led the next, less the most that its neighbours' moves may
   * have changed that since. Only a vertex whose lead is used up needs another look.
   */
  private final double[] lead;

  private final int[] batch;
  private final int[] target;

  /** The weight to the target, less that to the vertex's own group. */
  private final double[] weightGained;

  private final Ties ownTies;

  private LocalMoves(
      LevelGraph graph, Partition start, MoveRules rules, int @Nullable [] enclosing) {
    int n = graph.vertices();
    this.graph = graph;
    this.rules = rules;
    this.enclosing = enclosing;
    label = start.labels();
    groups = start.parts();
    groupVolume = new double[n];
    groupSize = new int[n];
    for (int v = 0; v < n; v++) {
      groupVolume[label[v]] += graph.volume[v];
      groupSize[label[v]] += graph.size[v];
    }
    lead = new double[n];
    Arrays.fill(lead, -1);
    batch = new int[n < LEAST_FOR_BATCHES ? 1 : Math.max(1024, n / 512)];
    target = new int[batch.length];
    weightGained = new double[batch.length];
    ownTies = new Ties(graph, label, n);
  }

  static Partition improve(LevelGraph graph, Partition start, MoveRules rules, long seed) {
    return new LocalMoves(graph, start, rules, null).run(MAX_SWEEPS, seed);
  }

  /** Forms groups from single vertices. */
  static Partition group(LevelGraph graph, MoveRules rules, long seed) {
    return improve(graph, Partition.singletons(graph.vertices()), rules, seed);
  }

  /** Forms small groups from single vertices, each group within one of the given parts. */
  static Partition groupWithin(LevelGraph graph, Partition parts, double resolution, long seed) {
    Partition alone = Partition.singletons(graph.vertices());
    return new LocalMoves(graph, alone, MoveRules.at(resolution), parts.labels()).run(2, seed);
  }

  private Partition run(int sweeps, long seed) {
    int n = label.length;
    // Runs of consecutive vertices are shuffled, since a run's edges lie together in memory.
    int runLength = n < LEAST_FOR_BATCHES ? 1 : 32;
    int[] runs = RandomPermutation.shuffled((n + runLength - 1) / runLength, seed);
    for (int sweep = 0; sweep < sweeps; sweep++) {
      int moves = 0;
      int waiting = 0;
      long entries = 0;
      for (int run : runs) {
        for (int v = run * runLength; v < Math.min(n, (run + 1) * runLength); v++) {
          if (lead[v] < 0) {
            batch[waiting++] = v;
            entries += graph.neighbors(v);
            if (waiting == batch.length) {
              moves += visit(waiting, entries);
              waiting = 0;
              entries = 0;
            }
          }
        }
      }
      moves += visit(waiting, entries);
      if (moves <= SETTLED * n) {
        break;
      }
    }
    return Partition.ofLabels(label);
  }

  /** Handles the first vertices of the batch, and returns how many moved. */
  private int visit(int count, long entries) {
    if (count == 1) {
      choose(0, ownTies);
    } else {
      Parallel.forRanges(
          count,
          STEPS_PER_ENTRY * entries,
          (from, to) -> {
            Ties ties = new Ties(graph, label, label.length);
            for (int place = from; place < to; place++) {
              choose(place, ties);
            }
          });
    }
    int moves = 0;
    for (int place = 0; place < count; place++) {
      int v = batch[place];
      if (target[place] != label[v] && (lead[v] < 0 || !stillGains(place))) {
        choose(place, ownTies);
      }
      if (target[place] != label[v]) {
        move(v, target[place]);
        moves++;
      }
    }
    return moves;
  }

  /** Finds the best group for a vertex of the batch, and changes nothing that another reads. */
  private void choose(int place, Ties ties) {
    int v = batch[place];
    int own = label[v];
    boolean last = groupSize[own] == graph.size[v];
    target[place] = own;
    if (last && rules.keepCount()) {
      lead[v] = 0;
      return;
    }
    ties.clear(graph.neighbors(v));
    ties.add(v);
    double ownWeight = ties.weightTo(own);
    double best = gainOfStaying(v, ownWeight);
    double expected = expectedShare(v);
    // A group with no edge to the vertex offers no more than 0.
    double second = 0;
    for (int t = 0; t < ties.count(); t++) {
      double weight = ties.weight(t);
      // The gain is below the weight, so most groups are ruled out with no look at their volumes.
      if (weight > second || weight > best) {
        int group = ties.group(t);
        double gain = weight - expected * groupVolume[group];
        if (gain > Math.min(second, best) && group != own && mayJoin(v, group)) {
          second = Math.max(second, Math.min(best, gain));
          if (gain > best) {
            best = gain;
            target[place] = group;
            weightGained[place] = weight - ownWeight;
          }
        }
      }
    }
    if (best < 0 && !last && !rules.keepCount() && enclosing == null) {
      target[place] = ALONE;
      weightGained[place] = -ownWeight;
    }
    lead[v] = Math.max(0, best - second);
  }

  /** The weight that a random graph would put from a vertex to each unit of volume, times γ. */
  private double expectedShare(int v) {
    return rules.resolution() * (graph.volume[v] / graph.totalVolume());
  }

  private double gainOfStaying(int v, double ownWeight) {
    int own = label[v];
    double others = groupSize[own] == graph.size[v] ? 0 : groupVolume[own] - graph.volume[v];
    return ownWeight - expectedShare(v) * others + rules.leastGain() * graph.volume[v];
  }

  /** A group that began as one vertex has that vertex's number, and so lies in its part. */
  private boolean mayJoin(int v, int group) {
    return (enclosing == null || enclosing[group] == enclosing[v])
        && (rules.maxSize() == Integer.MAX_VALUE
            || groupSize[group] <= rules.maxSize() - graph.size[v]);
  }

  /** Checks a choice against the volumes and sizes that the batch's earlier moves have left. */
  private boolean stillGains(int place) {
    int v = batch[place];
    int group = target[place];
    return group != ALONE
        && groupSize[group] > 0
        && mayJoin(v, group)
        && !(rules.keepCount() && groupSize[label[v]] == graph.size[v])
        && weightGained[place] - expectedShare(v) * groupVolume[group] > gainOfStaying(v, 0);
  }

  private void move(int v, int wanted) {
    int group = wanted != ALONE ? wanted : emptyGroups.isEmpty() ? groups++ : emptyGroups.popInt();
    int own = label[v];
    groupVolume[own] -= graph.volume[v];
    groupSize[own] -= graph.size[v];
    if (groupSize[own] == 0) {
      groupVolume[own] = 0;
      emptyGroups.add(own);
    }
    label[v] = group;
    groupVolume[group] += graph.volume[v];
    groupSize[group] += graph.size[v];
    for (int i = graph.start[v], end = graph.start[v + 1]; i < end; i++) {
      // The edge leaves one group and joins another, so it counts twice.
      lead[graph.neighbor[i]] -= 2 * graph.weight(i);
    }
  }
}
