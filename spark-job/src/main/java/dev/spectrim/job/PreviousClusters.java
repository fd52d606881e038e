package dev.spectrim.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.spectrim.error.BadInputException;
import dev.spectrim.graph.IdDictionary;
import dev.spectrim.graph.IdValues;
import dev.spectrim.site.Leases;
import dev.spectrim.site.Parcel;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import scala.Tuple2;

/**
 * The clusters of an earlier run, whose numbers a new run keeps.
 *
 * @param parts the number of each id, packed and cached where they were read
 * @param used the numbers that any id has
 */
public record PreviousClusters(JavaRDD<Parcel<IdValues>> parts, BitSet used) {
  /** Far above the vertices that a driver holds. The set of numbers takes a bit for each. */
  private static final int MAX_NUMBER = 500_000_000;

  private static final Pattern NUMBER = Pattern.compile("-1|[0-9]{1,9}");

  /**
   * Where they come from.
   *
   * @param name for the report
   * @param table opens the columns id and cluster, as text
   */
  public record Source(String name, Function<SparkSession, Dataset<Row>> table) {}

  static PreviousClusters read(Source source, Run run) {
    run.report().option("previous", source.name());
    return run.progress()
        .stage("read previous", () -> of(source.table().apply(run.session()), run.leases()));
  }

  /** The earlier number of each vertex of a new graph. */
  EarlierNumbers of(Sparsified graph) {
    return new EarlierNumbers(graph.valuesOf(parts), used);
  }

  private static PreviousClusters of(Dataset<Row> table, Leases leases) {
    // By id, so that an id that is listed twice meets itself.
    JavaPairRDD<String, String> byId =
        table
            .toJavaRDD()
            .mapToPair(
                row ->
                    new Tuple2<>(
                        Objects.requireNonNullElse(row.getString(0), ""),
                        String.valueOf(row.get(1))));
    JavaRDD<Parcel<IdValues>> parts =
        leases.cache(
            leases
                .shuffled(
                    byId.partitionBy(new HashPartitioner(Math.max(1, byId.getNumPartitions()))))
                .mapPartitions(rows -> List.of(new Parcel<>(pack(rows))).iterator()));
    BitSet used = new BitSet();
    for (double[] numbers :
        parts.map(part -> Arrays.stream(part.content().values()).distinct().toArray()).collect()) {
      Arrays.stream(numbers)
          .filter(number -> number >= 0)
          .forEach(number -> used.set((int) number));
    }
    return new PreviousClusters(parts, used);
  }

  private static IdValues pack(Iterator<Tuple2<String, String>> rows) {
    IdDictionary dictionary = new IdDictionary();
    IntArrayList numbers = new IntArrayList();
    while (rows.hasNext()) {
      Tuple2<String, String> row = rows.next();
      String id = row._1();
      String number = row._2();
      if (!NUMBER.matcher(number).matches() || Integer.parseInt(number) > MAX_NUMBER) {
        throw new BadInputException(
            ("In the previous clusters, \"" + id + "\" has the cluster \"" + number + "\".")
                + (" Expected a whole number from -1 to " + MAX_NUMBER + "."));
      }
      byte[] utf8 = id.getBytes(UTF_8);
      if (dictionary.code(utf8, 0, utf8.length) < numbers.size()) {
        throw new BadInputException("The previous clusters list \"" + id + "\" more than once.");
      }
      numbers.add(Integer.parseInt(number));
    }
    IdDictionary.Sorted sorted = dictionary.sorted();
    double[] values = new double[numbers.size()];
    for (int code = 0; code < values.length; code++) {
      values[sorted.positionOfCode()[code]] = numbers.getInt(code);
    }
    return new IdValues(sorted.ids(), values);
  }
}
