package dev.spectrim.io;

import dev.spectrim.io.output.DriverColumn;
import dev.spectrim.option.OutputFormat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** A table that the driver holds. It streams to its files, with no Spark job and no copy. */
record DriverTable(String name, List<DriverColumn> columns, int rows) implements ResultTable {
  private static final int CELLS_PER_TASK = 1 << 17;

  @Override
  public void writeTo(OutputFolder output, OutputFormat format, SparkSession spark) {
    output.writeTable(name, columns, rows, format);
  }

  @Override
  public Dataset<Row> frame(SparkSession spark) {
    int rowsPerTask = Math.max(1, CELLS_PER_TASK / columns.size());
    List<Object[]> slices = new ArrayList<>();
    for (long from = 0; from < rows; from += rowsPerTask) {
      int first = (int) from;
      int end = (int) Math.min(rows, from + rowsPerTask);
      slices.add(columns.stream().map(column -> pack(column, first, end)).toArray());
    }
    StructType schema = new StructType();
    for (DriverColumn column : columns) {
      schema = schema.add(column.name(), packedType(column), false);
    }
    Dataset<Row> frame =
        spark.createDataFrame(
            JavaSparkContext.fromSparkContext(spark.sparkContext())
                .parallelize(slices, Math.max(1, slices.size()))
                .flatMap(DriverTable::unpack),
            schema);
    for (DriverColumn column : columns) {
      if (column instanceof DriverColumn.Ids ids) {
        frame = cellsOf(ids).restore(frame, ids.name());
      } else if (column instanceof DriverColumn.IdLists lists) {
        frame = cellsOf(lists).restoreLists(frame, lists.name());
      }
    }
    return frame;
  }

  private static DataType packedType(DriverColumn column) {
    if (column instanceof DriverColumn.Ids ends) {
      return cellsOf(ends).packedType();
    } else if (column instanceof DriverColumn.IdLists lists) {
      return DataTypes.createArrayType(cellsOf(lists).packedType(), false);
    }
    return column instanceof DriverColumn.Ints ? DataTypes.IntegerType : DataTypes.DoubleType;
  }

  private static IdCells cellsOf(DriverColumn.Ids column) {
    return new IdCells(column.ids().allNumbers(), column.type());
  }

  private static IdCells cellsOf(DriverColumn.IdLists column) {
    return new IdCells(column.ids().allNumbers(), column.type());
  }

  private static Object pack(DriverColumn column, int from, int to) {
    IntStream range = IntStream.range(from, to);
    if (column instanceof DriverColumn.Ids ends) {
      return cellsOf(ends).cells(ends.ids(), range.map(ends.vertex()));
    } else if (column instanceof DriverColumn.IdLists lists) {
      IdCells cells = cellsOf(lists);
      return range
          .mapToObj(lists.vertices())
          .map(list -> Arrays.stream(list).mapToObj(v -> cells.cell(lists.ids(), v)).toArray())
          .toArray();
    }
    return column instanceof DriverColumn.Ints ints
        ? range.map(ints.value()).toArray()
        : range.mapToDouble(((DriverColumn.Doubles) column).value()).toArray();
  }

  private static Iterator<Row> unpack(Object[] arrays) {
    IntFunction<Row> row =
        r ->
            RowFactory.create(
                Arrays.stream(arrays)
                    .map(cells -> java.lang.reflect.Array.get(cells, r))
                    .toArray());
    return IntStream.range(0, java.lang.reflect.Array.getLength(arrays[0]))
        .mapToObj(row)
        .iterator();
  }
}
