package dev.spectrim.cli;

import static dev.spectrim.testing.ClusterOracle.agreement;
import static dev.spectrim.testing.ClusterOracle.areConnected;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.spectrim.generate.CommunityModel;
import dev.spectrim.graph.EdgeList;
import dev.spectrim.testing.CommandRun;
import dev.spectrim.testing.TestGraphs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The command {@code cluster} on sparse graphs, mostly with no k. */
class CommunitiesCommandTest {
  private static final int N = 12_000;
  private static final CommunityModel MODEL = new CommunityModel(N, 14, 0.3, 1);
  private static final EdgeList PLANTED = TestGraphs.edgesOf(MODEL, 1);

  @TempDir Path folder;

  private Path write(String name, EdgeList edges, IntPredicate kept) throws IOException {
    StringBuilder text = new StringBuilder("src,dst\n");
    IntStream.range(0, edges.size())
        .filter(kept)
        .forEach(e -> text.append(edges.low(e)).append(',').append(edges.high(e)).append('\n'));
    return Files.writeString(folder.resolve(name), text);
  }

  private CommandRun cluster(String output, Path input, Object... options) {
    return CommandRun.done(
        folder.resolve(output),
        Stream.concat(Stream.of("cluster", "--input", input), Arrays.stream(options)).toArray());
  }

  /** For ids that count from 0, which the table has in order. */
  private static int[] labels(CommandRun run) {
    return run.table("clusters").stream().mapToInt(row -> row.getInt(1)).toArray();
  }

  @Test
  void generatedCommunitiesAreFoundAndShardingChangesNoByte() {
    Object[] made = {
      "generate", "communities", "--vertices", N, "--degree", 14, "--mixing", 0.2, "--weighted"
    };
    CommandRun one = CommandRun.done(folder.resolve("one"), made);
    // Each pair is listed about eleven times, too often for the rows to be gathered at once.
    CommandRun many =
        CommandRun.done(
            folder.resolve("many"),
            Stream.concat(Arrays.stream(made), Stream.of("--shards", 16, "--overlap", 0.95))
                .toArray());

    CommandRun first = cluster("a", one.output());
    CommandRun second = cluster("b", many.output(), "--sites", "files");

    Map<String, Integer> truth = one.labels("labels");
    assertThat(agreement(labels(first), v -> truth.get(Integer.toString(v)))).isGreaterThan(0.99);
    assertThat(first.report("/warnings")).isEmpty();
    assertThat(first.report("/clustering/algorithm").asText()).isEqualTo("multilevel");
    assertThat(first.report("/clustering/levels/0/vertices").asInt()).isEqualTo(N);
    assertThat(first.table("sparsifier")).containsExactlyElementsOf(sorted(one.table("edges")));
    assertThat(second.report("/graph/rows").asInt()).isGreaterThan(1_000_000 * 9 / 10);
    for (String table : List.of("clusters", "summary", "sparsifier")) {
      assertThat(second.output().resolve(table + "/part-00000.parquet"))
          .hasSameBinaryContentAs(first.output().resolve(table + "/part-00000.parquet"));
    }
  }

  private static List<Row> sorted(List<Row> edges) {
    return edges.stream()
        .sorted(Comparator.comparingLong(row -> row.getLong(0) << 32 | row.getLong(1)))
        .toList();
  }

  @Test
  void twoHundredThousandTrianglesStayApartAlsoOnTheNextDay() throws IOException {
    Path input = write("triangles.csv", TestGraphs.cliques(200_000, 3), e -> true);

    CommandRun run = cluster("a", input, "--clusters-only");
    CommandRun next =
        cluster("b", input, "--clusters-only", "-k", 200_000, "--previous", run.output());

    assertThat(labels(run)).isEqualTo(IntStream.range(0, 600_000).map(v -> v / 3).toArray());
    assertThat(run.report("/warnings")).isEmpty();
    assertThat(run.report("/clustering/sizes")).hasSize(2000);
    assertThat(run.report("/clustering/listsTruncated").asBoolean()).isTrue();
    assertThat(run.report("").has("sparsifier")).isFalse();
    assertThat(run.output().resolve("sparsifier")).doesNotExist();
    assertThat(Files.size(run.output().resolve("report.html"))).isLessThan(100_000);
    assertThat(next.report("/previous/sharedVertices").asInt()).isEqualTo(600_000);
    assertThat(next.report("/previous/movedVertices").asInt()).isZero();
  }

  @Test
  void aJobFileLimitsTheSizeAndTheHierarchyLeadsToTheLeaves() throws IOException {
    Path job =
        Files.writeString(folder.resolve("job.conf"), "max-size = 100\nclusters-only = true\n");

    CommandRun run = cluster("out", write("g.csv", PLANTED, e -> true), "--config", job);

    int[] leaves = labels(run);
    assertThat(areConnected(PLANTED, leaves)).isTrue();
    assertThat(run.table("summary")).allMatch(row -> row.getInt(1) <= 100);
    int[] top = new int[N];
    int[] deepest = new int[N];
    Arrays.fill(deepest, -1);
    for (Row row : run.table("hierarchy")) {
      int id = (int) row.<Long>getAs("id").longValue();
      assertThat(row.<Integer>getAs("parent")).isEqualTo(deepest[id]);
      deepest[id] = row.getAs("cluster");
      top[id] = row.<Integer>getAs("level") == 0 ? deepest[id] : top[id];
    }
    assertThat(deepest).isEqualTo(leaves);
    assertThat(agreement(top, MODEL::clusterOf)).isGreaterThan(0.99);
  }

  @ParameterizedTest
  @CsvSource({"--seed, 2, 0.02", "--max-size, 100, 0.05"})
  void afterOnePercentOfTheEdgesChangeFewVerticesMove(String option, int value, double most)
      throws IOException {
    EdgeList changed = PLANTED.slice(0, PLANTED.size());
    Random random = new Random(1);
    for (int e = 0; e < PLANTED.size() / 100; e++) {
      changed.add(random.nextInt(N), random.nextInt(N), 1);
    }
    CommandRun monday = cluster("monday", write("a.csv", PLANTED, e -> true), option, value);

    Path input = write("b.csv", changed, e -> e % 100 != 0);
    CommandRun tuesday = cluster("tuesday", input, option, value, "--previous", monday.output());

    int[] before = labels(monday);
    int[] after = labels(tuesday);
    long moved = IntStream.range(0, N).filter(v -> before[v] != after[v]).count();
    assertThat((double) moved / N).isLessThan(most);
    assertThat(tuesday.report("/previous/movedVertices").asLong()).isEqualTo(moved);
  }

  @Test
  void aRandomGraphGetsAWarningAndAGuessedKPointsToLeavingItOut() throws IOException {
    Path input = write("random.csv", TestGraphs.random(1000, 4000, 0, 1), e -> true);

    assertThat(cluster("a", input).err()).contains("no better than those of a random graph");
    assertThat(cluster("b", input, "-k", "auto", "--max-k", 8).err()).contains("Leave -k out");
  }

  @Test
  void theResolutionDecidesWhetherARingsCliquesMerge() throws IOException {
    Path input = write("ring.csv", TestGraphs.ringOfCliques(100, 5), e -> true);

    assertThat(cluster("a", input).report("/clustering/k").asInt()).isEqualTo(100);
    // Two cliques gain by merging below the resolution 100/22, and three below half of that.
    CommandRun pairs = cluster("b", input, "--resolution", 4);
    assertThat(pairs.report("/clustering/resolution").asDouble()).isEqualTo(4);
    assertThat(pairs.report("/clustering/sizes/0").asInt()).isEqualTo(10);
  }

  @Test
  void anOptionOfSpectralClusteringAsksForIt() throws IOException {
    Path input = write("ring.csv", TestGraphs.ringOfCliques(110, 4), e -> true);

    CommandRun auto = cluster("a", input, "-k", 110);
    CommandRun named = cluster("b", input, "-k", 110, "--refine", "auto");

    assertThat(auto.report("/clustering/algorithm").asText()).isEqualTo("multilevel");
    assertThat(auto.report("/clustering/ritzValues").asBoolean()).isTrue();
    assertThat(auto.report("/clustering/eigenvalues")).hasSize(110);
    assertThat(named.report("/clustering/algorithm").asText()).isEqualTo("spectral");
    assertThat(named.report("/clustering").fieldNames())
        .toIterable()
        .isSubsetOf(
            auto.report("/clustering").properties().stream().map(Map.Entry::getKey).toList());
  }

  @ParameterizedTest
  @ValueSource(strings = {"--algorithm=multilevel", "-k=2"})
  void theSummaryHasEachClustersFiguresAndItsBestTiedIds(String option) throws IOException {
    // A triangle and a pair, with a faint edge between them.
    Path input =
        Files.writeString(
            folder.resolve("g.csv"),
            "src,dst,weight\na,=b,1\n=b,\"c\"\",\",3\n\"c\"\",\",a,2\nx,y,4\na,x,0.5\nz,z,1\n");

    CommandRun parquet = cluster("a", input, option);
    CommandRun csv = cluster("b", input, option, "--output-format", "excel-csv");

    List<Row> rows = parquet.table("summary");
    assertThat(rows.get(0).schema().fieldNames())
        .containsExactly("cluster", "size", "volume", "conductance", "members");
    assertThat(
            rows.stream().map(row -> List.of(row.get(0), row.get(1), row.get(2), row.getList(4))))
        .containsExactly(
            List.of(0, 3, 12.5, List.of("c\",", "=b", "a")), List.of(1, 2, 8.5, List.of("x", "y")));
    assertThat(rows)
        .allSatisfy(row -> assertThat(row.getDouble(3)).isCloseTo(0.5 / 8.5, within(1e-7)));
    assertThat(Files.readAllLines(csv.output().resolve("summary/part-00000.csv")).get(1))
        .isEqualTo("0,3,12.5,0.05882353,\"[\"\"c\\\"\",\"\",\"\"=b\"\",\"\"a\"\"]\"");
  }
}
