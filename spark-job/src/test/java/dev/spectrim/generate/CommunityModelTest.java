package dev.spectrim.generate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.spectrim.graph.EdgeList;
import dev.spectrim.graph.RandomPermutation;
import dev.spectrim.testing.TestGraphs;
import java.util.Arrays;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommunityModelTest {
  @ParameterizedTest
  @CsvSource({"20, 0.4", "8, 0.1", "30, 0.6", "12, 0"})
  void theGraphHasTheDegreeTheMixingAndTheSizesAskedFor(double degree, double mixing) {
    int n = 30_000;
    CommunityModel model = new CommunityModel(n, degree, mixing, 3);

    EdgeList edges = TestGraphs.edgesOf(model, 3);

    long leaving =
        IntStream.range(0, edges.size())
            .filter(e -> model.clusterOf(edges.low(e)) != model.clusterOf(edges.high(e)))
            .count();
    assertThat(2.0 * edges.size() / n).isCloseTo(degree, within(0.03 * degree));
    assertThat((double) leaving / edges.size()).isCloseTo(mixing, within(0.015));
    assertThat(
            IntStream.range(0, edges.size())
                .filter(e -> edges.low(e) < edges.high(e))
                .mapToLong(e -> (long) edges.low(e) * n + edges.high(e))
                .distinct()
                .count())
        .isEqualTo(edges.size());
    int[] sizes = new int[model.rows()];
    IntStream.range(0, n).forEach(v -> sizes[model.clusterOf(v)]++);
    assertThat(Arrays.stream(sizes)).allMatch(size -> size >= 30 && size <= 1000);
    double[] degrees = Arrays.stream(edges.degrees(n)).sorted().toArray();
    assertThat(degrees[n / 2]).isLessThan(0.75 * degree);
    assertThat(degrees[n - 1]).isGreaterThan(7 * degree);
  }

  @Property(tries = 100, seed = "1")
  void aPermutationHasEachNumberOnceAndItsInverseUndoesIt(
      @ForAll @IntRange(min = 1, max = 300) int count, @ForAll long seed) {
    RandomPermutation permutation = new RandomPermutation(count, seed);

    int[] images = IntStream.range(0, count).map(i -> (int) permutation.apply(i)).toArray();

    assertThat(images).containsExactlyInAnyOrder(IntStream.range(0, count).toArray());
    assertThat(Arrays.stream(images).map(i -> (int) permutation.inverse(i)).toArray()).isSorted();
  }
}
