package dev.spectrim.io;

import dev.spectrim.graph.VertexIds;
import java.io.Serializable;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** Puts ids into a DataFrame as longs or texts, and then gives them the type that they came in. */
public final class IdCells implements Serializable {
  private static final long serialVersionUID = 1L;

  private final DataType type;
  private final boolean asLong;

  /** Where the input has no type, ids are longs if all are integers, and otherwise text. */
  public IdCells(boolean allNumbers, @Nullable DataType inputType) {
    type = ResultTables.outputIdType(allNumbers, inputType);
    asLong = allNumbers && !type.equals(DataTypes.BinaryType);
  }

  /** The type that the ids are written in. */
  public DataType type() {
    return type;
  }

  public DataType packedType() {
    return asLong ? DataTypes.LongType : DataTypes.StringType;
  }

  public Object cell(VertexIds ids, int vertex) {
    return asLong ? (Object) ids.number(vertex) : ids.text(vertex);
  }

  /** An array of the cells of these vertices. */
  Object cells(VertexIds ids, IntStream vertices) {
    return asLong
        ? vertices.mapToLong(ids::number).toArray()
        : vertices.mapToObj(ids::text).toArray(String[]::new);
  }

  public Dataset<Row> restore(Dataset<Row> frame, String column) {
    return frame.withColumn(column, functions.col(column).cast(type));
  }

  Dataset<Row> restoreLists(Dataset<Row> frame, String column) {
    return frame.withColumn(column, functions.col(column).cast(DataTypes.createArrayType(type)));
  }
}
