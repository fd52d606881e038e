package dev.spectrim.io.output;

import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.BINARY;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.DOUBLE;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.FLOAT;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT32;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT64;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.DelegatingPositionOutputStream;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DecimalType;

/**
 * Writes rows that the driver holds as one Parquet file, with no Spark job. It goes a column at a
 * time, which is several times as fast as handing the library one record after another.
 */
public final class ParquetPart {
  private static final int ROWS_PER_GROUP = 1 << 20;
  private static final int ROWS_PER_PAGE = 1 << 14;

  /** The library's default for the bounds of texts in a column's index. */
  private static final int INDEXED_BYTES = 64;

  private ParquetPart() {}

  /** Writes the rows {@code [from, to)}. */
  public static void write(OutputStream out, List<DriverColumn> columns, int from, int to)
      throws IOException {
    MessageType schema =
        new MessageType("spectrim", columns.stream().map(ParquetPart::typeOf).toList());
    ParquetFileWriter file =
        new ParquetFileWriter(
            new StreamFile(out),
            schema,
            ParquetFileWriter.Mode.CREATE,
            0,
            0,
            INDEXED_BYTES,
            Integer.MAX_VALUE,
            true);
    file.start();
    for (long first = from; first < to; first += ROWS_PER_GROUP) {
      int end = (int) Math.min(to, first + ROWS_PER_GROUP);
      file.startBlock(end - first);
      for (int c = 0; c < columns.size(); c++) {
        writeChunk(file, schema.getColumns().get(c), columns.get(c), (int) first, end);
      }
      file.endBlock();
    }
    file.end(Map.of());
  }

  private static void writeChunk(
      ParquetFileWriter file, ColumnDescriptor descriptor, DriverColumn column, int from, int to)
      throws IOException {
    long values =
        column instanceof DriverColumn.IdLists lists
            ? IntStream.range(from, to).mapToLong(row -> lists.vertices().apply(row).length).sum()
            : to - from;
    file.startColumn(descriptor, values, CompressionCodecName.SNAPPY);
    ParquetPages pages = new ParquetPages(file, descriptor.getPrimitiveType());
    for (long first = from; first < to; first += ROWS_PER_PAGE) {
      pages.write(column, (int) first, (int) Math.min(to, first + ROWS_PER_PAGE));
    }
    file.endColumn();
  }

  private static Type typeOf(DriverColumn column) {
    if (column instanceof DriverColumn.Ids ends) {
      return idType(ends.type()).named(column.name());
    } else if (column instanceof DriverColumn.IdLists lists) {
      return Types.requiredList()
          .element(idType(lists.type()).named("element"))
          .named(lists.name());
    }
    return Types.required(column instanceof DriverColumn.Ints ? INT32 : DOUBLE)
        .named(column.name());
  }

  private static Types.PrimitiveBuilder<PrimitiveType> idType(DataType type) {
    if (type instanceof DecimalType decimal) {
      return Types.required(BINARY)
          .as(LogicalTypeAnnotation.decimalType(decimal.scale(), decimal.precision()));
    }
    return switch (type.typeName()) {
      case "byte" -> Types.required(INT32).as(LogicalTypeAnnotation.intType(8, true));
      case "short" -> Types.required(INT32).as(LogicalTypeAnnotation.intType(16, true));
      case "integer" -> Types.required(INT32);
      case "long" -> Types.required(INT64);
      case "float" -> Types.required(FLOAT);
      case "double" -> Types.required(DOUBLE);
      case "binary" -> Types.required(BINARY);
      default -> Types.required(BINARY).as(LogicalTypeAnnotation.stringType());
    };
  }

  private record StreamFile(OutputStream out) implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSize) {
      FSDataOutputStream counted =
          new FSDataOutputStream(new BufferedOutputStream(out, 1 << 16), null);
      return new DelegatingPositionOutputStream(counted) {
        @Override
        public long getPos() {
          return counted.getPos();
        }
      };
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) {
      return create(blockSize);
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
