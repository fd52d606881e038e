package dev.spectrim.io.output;

import dev.spectrim.graph.VertexIds;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import org.apache.spark.sql.types.DataType;

/** A column of a table that the driver holds, as a function of the row's number. */
public sealed interface DriverColumn {
  String name();

  /** Vertices, written as their ids in the given type. */
  record Ids(String name, IntUnaryOperator vertex, VertexIds ids, DataType type)
      implements DriverColumn {}

  /** A list of one or more vertices in each row. In CSV it is a JSON array. */
  record IdLists(String name, IntFunction<int[]> vertices, VertexIds ids, DataType type)
      implements DriverColumn {}

  record Ints(String name, IntUnaryOperator value) implements DriverColumn {}

  record Doubles(String name, IntToDoubleFunction value) implements DriverColumn {}
}
