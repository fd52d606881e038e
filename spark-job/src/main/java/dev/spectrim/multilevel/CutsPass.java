package dev.spectrim.multilevel;

import dev.spectrim.graph.EdgeBlock;
import dev.spectrim.graph.EdgeRows;
import dev.spectrim.graph.Parallel;
import dev.spectrim.graph.Pass;
import dev.spectrim.graph.Rounding;
import dev.spectrim.linalg.Dense;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Sums the weight from each vertex to its own cluster and to all others, and the weight between
 * each two of the first few clusters.
 *
 * @param tabled how many clusters those are
 */
record CutsPass(int[] labels, int tabled) implements Pass<CutsPass.Sums> {
  /** The last digits depend on the order of the sums, and so on the sharding. */
  private static final int BITS = 30;

  /**
   * The result.
   *
   * @param ties for each vertex, the weight inward and then the weight outward
   * @param table each edge once, in the row of its lesser end's cluster
   */
  record Sums(double[] ties, Dense table) implements Serializable {
    /** For the listed vertices only. */
    CutSums of(int[] vertices) {
      return new CutSums(
          Arrays.stream(vertices).mapToDouble(v -> Rounding.toBits(ties[2 * v], BITS)).toArray(),
          Arrays.stream(vertices)
              .mapToDouble(v -> Rounding.toBits(ties[2 * v + 1], BITS))
              .toArray(),
          between());
    }

    private Dense between() {
      Dense between = table.transposed();
      double[] cells = Parallel.addInto(between.values(), table.values());
      Arrays.setAll(cells, i -> Rounding.toBits(cells[i], BITS));
      return between;
    }
  }

  @Override
  public Sums start() {
    return new Sums(new double[2 * labels.length], new Dense(tabled, tabled));
  }

  @Override
  public void add(EdgeBlock block, double share, Sums sums) {
    for (int row = 0; row < block.rows().rows(); row++) {
      addRow(block, row, share, sums.ties(), sums.table().values());
    }
  }

  private void addRow(EdgeBlock block, int row, double share, double[] ties, double[] table) {
    EdgeRows rows = block.rows();
    int u = block.vertices()[row];
    int own = labels[u];
    for (int e = rows.start(row), end = rows.start(row + 1); e < end; e++) {
      int v = block.vertices()[rows.column(e)];
      double weight = share * rows.weight(e);
      // One for another cluster and zero for the same, with no branch to mispredict.
      int outward = -(labels[v] ^ own) >>> 31;
      ties[2 * u + outward] += weight;
      ties[2 * v + outward] += weight;
      if (own < tabled && labels[v] < tabled) {
        table[own * tabled + labels[v]] += weight;
      }
    }
  }

  @Override
  public Sums merge(Sums first, Sums second) {
    Parallel.addInto(first.ties(), second.ties());
    Parallel.addInto(first.table().values(), second.table().values());
    return first;
  }
}
