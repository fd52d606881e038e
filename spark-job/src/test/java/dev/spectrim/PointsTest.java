package dev.spectrim;

import static dev.spectrim.testing.DenseOracle.adjustedRand;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.spectrim.generate.PointModel.Shape;
import dev.spectrim.graph.EdgeList;
import dev.spectrim.option.Distance;
import dev.spectrim.testing.CommandRun;
import dev.spectrim.testing.DenseOracle;
import dev.spectrim.testing.TestPoints;
import dev.spectrim.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PointsTest {
  @TempDir Path folder;

  private CommandRun run(String command, double[][] points, Object... flags) throws IOException {
    Path input = TestPoints.write(folder.resolve("points.csv"), points);
    return CommandRun.of(
        folder.resolve(command),
        Stream.concat(Stream.of(command, "--points", "--input", input), Arrays.stream(flags))
            .toArray());
  }

  /** By row number. */
  private static int[] clusters(CommandRun run) {
    assertThat(run.code()).as(run.err()).isZero();
    Map<String, Integer> labels = run.labels("clusters");
    return IntStream.range(0, labels.size())
        .map(row -> labels.get(Integer.toString(row)))
        .toArray();
  }

  @Test
  void penDigitsAreFoundWithDefaults() {
    Path input = TestSpark.sharedData("points/pendigits.csv.gz");
    CommandRun run =
        CommandRun.of(
            folder.resolve("out"),
            "cluster",
            "--points",
            "--input",
            input,
            "--features",
            "c1..c16",
            "-k",
            10);
    int[] digits =
        TestSpark.session()
            .read()
            .option("header", true)
            .csv(input.toString())
            .collectAsList()
            .stream()
            .mapToInt(row -> Integer.parseInt(row.getString(16)))
            .toArray();
    assertThat(adjustedRand(clusters(run), digits)).isGreaterThan(0.72);
    assertThat(run.out()).contains("c15, c16 (16 dimensions); not used: label");
  }

  @ParameterizedTest
  @CsvSource({"MOONS, knn", "MOONS, gaussian", "CIRCLES, knn", "CIRCLES, gaussian"})
  void curvedClustersNeedNoTuning(Shape shape, String similarity) throws IOException {
    CommandRun run =
        run("cluster", TestPoints.of(shape, 600, 2, 2, 0.07), "-k", 2, "--similarity", similarity);
    assertThat(adjustedRand(clusters(run), TestPoints.labels(600, 2))).isGreaterThan(0.99);
  }

  @Test
  void theGaussianSparsifierHasTheErrorThatItAndVerifyReport() throws IOException {
    double[][] x = TestPoints.blobs(400, 4, 16, 1);
    CommandRun run = run("sparsify", x, "--similarity", "gaussian");
    assertThat(run.code()).as(run.err()).isZero();
    EdgeList kept = new EdgeList();
    run.table("sparsifier")
        .forEach(row -> kept.add((int) row.getLong(0), (int) row.getLong(1), row.getDouble(2)));
    double error =
        DenseOracle.range(
                x.length, TestPoints.gaussian(x, run.report("/points/sigma").asDouble()), kept)
            .error();
    assertThat(error).isLessThanOrEqualTo(0.3);
    assertThat(kept.size()).isLessThan(30 * x.length);
    assertThat(run.report("/graph/edges").asLong()).isEqualTo(400 * 399 / 2);
    CommandRun verify =
        run("verify", x, "--similarity", "gaussian", "--sparsifier", run.output(), "--seed", 9);
    assertThat(verify.report("/sparsifier/epsilonMeasured").asDouble())
        .isCloseTo(error, within(0.01));
  }

  @ParameterizedTest
  @ValueSource(strings = {"knn", "gaussian"})
  void copiesOutliersAndConstantColumnsAreOrdinary(String similarity) throws IOException {
    double[][] blobs = TestPoints.blobs(90, 3, 6, 0.1);
    // Thirty copies of each of the first six, and three far points, two of them side by side.
    double[][] x = new double[273][];
    Arrays.setAll(x, p -> Arrays.copyOf(blobs[p < 90 ? p : p % 6], 7));
    x[270][0] = 1e200;
    x[271][1] = 1e4;
    x[272] = x[271].clone();
    x[272][2] += 0.1;
    CommandRun run = run("cluster", x, "-k", 3, "--similarity", similarity, "--embedding");
    int[] clusters = clusters(run);
    assertThat(clusters).hasSize(273);
    assertThat(adjustedRand(Arrays.copyOf(clusters, 270), TestPoints.labels(270, 3))).isEqualTo(1);
    assertThat(clusters[270] < 0).isEqualTo(similarity.equals("gaussian"));
    assertThat(run.report("").toString() + run.table("embedding"))
        .doesNotContain("NaN", "Infinity");
  }

  @Test
  void cosineIgnoresLengthsAndStandardizingIgnoresUnits() throws IOException {
    double[][] x = TestPoints.blobs(150, 3, 8, 0.1);
    double[][] stretched = new double[x.length][];
    Arrays.setAll(
        stretched, p -> Arrays.stream(x[p]).map(value -> value * Math.pow(10, p % 7)).toArray());
    assertThat(
            adjustedRand(
                clusters(run("cluster", stretched, "-k", 3, "--distance", "cosine")),
                TestPoints.labels(150, 3)))
        .isEqualTo(1);
    Random random = new Random(1);
    Arrays.stream(x).forEach(row -> row[0] = 1e6 * random.nextDouble());
    assertThat(
            adjustedRand(
                clusters(run("cluster", x, "-k", 3, "--standardize", "--overwrite")),
                TestPoints.labels(150, 3)))
        .isEqualTo(1);
  }

  @Test
  void sparseDocumentsAreClusteredByTheirWords() {
    Random random = new Random(1);
    List<Row> documents = new ArrayList<>();
    for (int document = 0; document < 120; document++) {
      int topic = document % 3;
      int[] words =
          random
              .ints(0, 80)
              .distinct()
              .limit(12)
              .map(word -> (word + 70 * topic) * 1_000_000)
              .sorted()
              .toArray();
      documents.add(
          RowFactory.create(Vectors.sparse(1 << 30, words, random.doubles(12, 1, 3).toArray())));
    }
    Dataset<Row> rows =
        TestSpark.session()
            .createDataFrame(documents, new StructType().add("words", SQLDataTypes.VectorType()));
    List<Row> found =
        Spectrim.cluster(Points.of(rows).distance(Distance.COSINE))
            .k(3)
            .execute()
            .assignments()
            .collectAsList();
    assertThat(
            adjustedRand(
                found.stream().mapToInt(row -> row.getInt(1)).toArray(), TestPoints.labels(120, 3)))
        .isEqualTo(1);
  }

  @Test
  void aSmallSetInManyDimensionsGetsMoreNeighboursOnlyForItsClusters() throws IOException {
    double[][] x = TestPoints.blobs(150, 3, 10, 0.9);

    CommandRun auto = run("cluster", x, "-k", 3, "--overwrite");
    String reason = auto.report("/clustering/algorithmReason").asText();
    int[] found = clusters(auto);
    List<Row> graph = auto.table("sparsifier");

    assertThat(reason).contains("twice the neighbours");
    // The blobs overlap, so even the nearest true centre is sometimes the wrong one.
    double[][] centres = TestPoints.blobs(3, 3, 10, 0);
    int[] nearest = new int[x.length];
    for (int p = 0; p < x.length; p++) {
      for (int c = 1; c < 3; c++) {
        if (TestPoints.distance(x[p], centres[c])
            < TestPoints.distance(x[p], centres[nearest[p]])) {
          nearest[p] = c;
        }
      }
    }
    int[] truth = TestPoints.labels(150, 3);
    assertThat(adjustedRand(found, truth)).isGreaterThan(0.8 * adjustedRand(nearest, truth));
    assertThat(graph).isEqualTo(run("sparsify", x, "--overwrite").table("sparsifier"));
  }

  @Test
  void withNoKPointsFallIntoTheirBlobs() throws IOException {
    CommandRun run = run("cluster", TestPoints.blobs(1400, 14, 8, 0.1));

    assertThat(adjustedRand(clusters(run), TestPoints.labels(1400, 14))).isEqualTo(1);
  }

  @Test
  void generatedOutputIsInput() {
    CommandRun made =
        CommandRun.done(
            folder.resolve("made"),
            "generate",
            "blobs",
            "--vertices",
            200,
            "-k",
            4,
            "--dimensions",
            5);
    CommandRun run =
        CommandRun.of(
            folder.resolve("out"), "cluster", "--points", "--input", made.output(), "-k", 4);
    assertThat(adjustedRand(clusters(run), TestPoints.labels(200, 4))).isEqualTo(1);
    assertThat(run.report("/points/features")).hasSize(5);
  }

  @Test
  void aFrameKeepsTheTypeOfItsIdsAndNothingStaysCached() {
    SparkSession spark = TestSpark.session();
    int cached = spark.sparkContext().getPersistentRDDs().size();
    Dataset<Row> rows = spark.range(40).selectExpr("int(id) name", "id % 2 * 100 + sqrt(id) x");
    Dataset<Row> found =
        Spectrim.cluster(Points.of(rows).idCol("name")).k(2).execute().assignments();
    assertThat(found.schema().fields()[0].dataType()).isEqualTo(DataTypes.IntegerType);
    assertThat(found.collectAsList())
        .hasSize(40)
        .allMatch(row -> row.getInt(1) == row.getInt(0) % 2);
    assertThat(spark.sparkContext().getPersistentRDDs().size()).isEqualTo(cached);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--points --weight-col w | --weight-col is for edges",
        "--points --sites partitions | --sites is for edges",
        "--standardize | --standardize is for points",
        "--features x | --features is for points",
        "--similarity knn | --similarity is for points",
        "--points --sigma 1 | --sigma is for --similarity gaussian",
        "--points --similarity gaussian --neighbors 5 | --neighbors is for --similarity knn",
        "--points --similarity gaussian --sigma NaN | must be above 0",
        "--points --neighbors 0 | from 1 to 1000"
      })
  void aFlagThatDoesNotApplyIsAUsageError(String flags, String message) {
    CommandRun run =
        CommandRun.of(
            folder.resolve("out"), (Object[]) ("sparsify --input absent " + flags).split(" ", -1));
    assertThat(run.code()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }

  @Test
  void pointsWithNoGraphAreRefused() throws IOException {
    assertThat(run("sparsify", new double[][] {{1.5, 2}}).err()).contains("only one point");
    CommandRun narrow =
        run(
            "sparsify",
            TestPoints.blobs(20, 2, 2, 1),
            "--similarity",
            "gaussian",
            "--sigma",
            1e-300);
    assertThat(narrow.code()).isEqualTo(3);
    assertThat(narrow.err()).contains("underflows");
  }

  @ParameterizedTest
  @ValueSource(strings = {"knn", "gaussian"})
  void pointsInOnePlaceGetRowsAndAWarning(String similarity) throws IOException {
    double[][] x = Collections.nCopies(12, new double[] {1.5, 2}).toArray(double[][]::new);
    CommandRun run = run("cluster", x, "-k", 2, "--similarity", similarity, "--standardize");
    assertThat(clusters(run)).hasSize(12);
    assertThat(run.err()).contains("All points lie in one place");
  }
}
