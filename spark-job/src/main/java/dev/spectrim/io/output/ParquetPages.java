package dev.spectrim.io.output;

import dev.spectrim.graph.VertexIds;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.column.values.ValuesWriter;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridValuesWriter;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DecimalType;
import org.xerial.snappy.Snappy;

/** Writes the pages of one column, with plain values that Snappy compresses. */
final class ParquetPages {
  private static final int LEVEL_BYTES = 1 << 12;

  private final ParquetFileWriter file;
  private final PrimitiveType type;
  private ByteBuffer page = ByteBuffer.allocate(0);
  private byte[] compressed = new byte[0];
  private Statistics<?> bounds;

  ParquetPages(ParquetFileWriter file, PrimitiveType type) {
    this.file = file;
    this.type = type;
    bounds = Statistics.createStats(type);
  }

  /** Writes the rows {@code [from, to)} as one page. */
  void write(DriverColumn column, int from, int to) throws IOException {
    page.clear();
    bounds = Statistics.createStats(type);
    int values = to - from;
    if (column instanceof DriverColumn.IdLists lists) {
      values = putLists(lists, from, to);
    } else if (column instanceof DriverColumn.Ids ends) {
      putIds(ends, from, to);
    } else if (column instanceof DriverColumn.Ints ints) {
      makeRoom(Integer.BYTES * values);
      for (int row = from; row < to; row++) {
        put(ints.value().applyAsInt(row));
      }
    } else if (column instanceof DriverColumn.Doubles doubles) {
      makeRoom(Double.BYTES * values);
      for (int row = from; row < to; row++) {
        put(doubles.value().applyAsDouble(row));
      }
    }
    int most = Snappy.maxCompressedLength(page.position());
    compressed = most <= compressed.length ? compressed : new byte[most];
    int length = Snappy.compress(page.array(), 0, page.position(), compressed, 0);
    file.writeDataPage(
        values,
        page.position(),
        BytesInput.from(compressed, 0, length),
        bounds,
        to - from,
        Encoding.RLE,
        Encoding.RLE,
        Encoding.PLAIN);
  }

  /** Returns the number of values. */
  private int putLists(DriverColumn.IdLists lists, int from, int to) throws IOException {
    IntArrayList vertices = new IntArrayList();
    // Before the values, Parquet lists whether each goes on with a list, and whether it is there.
    ValuesWriter repetitions = levels();
    ValuesWriter definitions = levels();
    for (int row = from; row < to; row++) {
      int[] list = lists.vertices().apply(row);
      for (int i = 0; i < list.length; i++) {
        repetitions.writeInteger(Math.min(i, 1));
        definitions.writeInteger(1);
        vertices.add(list[i]);
      }
    }
    ByteArrayOutputStream both = new ByteArrayOutputStream();
    BytesInput.concat(repetitions.getBytes(), definitions.getBytes()).writeAllTo(both);
    makeRoom(both.size());
    page.put(both.toByteArray());
    putIds(
        new DriverColumn.Ids(lists.name(), vertices::getInt, lists.ids(), lists.type()),
        0,
        vertices.size());
    return vertices.size();
  }

  private static ValuesWriter levels() {
    return new RunLengthBitPackingHybridValuesWriter(
        1, LEVEL_BYTES, LEVEL_BYTES, new HeapByteBufferAllocator());
  }

  private void putIds(DriverColumn.Ids column, int from, int to) {
    VertexIds ids = column.ids();
    PrimitiveType.PrimitiveTypeName kind = type.getPrimitiveTypeName();
    if (kind == PrimitiveType.PrimitiveTypeName.BINARY) {
      for (int row = from; row < to; row++) {
        put(binary(ids.text(column.vertex().applyAsInt(row)), column.type()));
      }
      return;
    }
    // In a loop of their own, the processor fetches many ids from memory at the same time.
    long[] numbers = new long[to - from];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = ids.number(column.vertex().applyAsInt(from + i));
    }
    makeRoom(Long.BYTES * numbers.length);
    for (long number : numbers) {
      switch (kind) {
        case INT32 -> put(Math.toIntExact(number));
        case FLOAT -> put((float) number);
        case DOUBLE -> put((double) number);
        default -> put(number);
      }
    }
  }

  private static Binary binary(String id, DataType idType) {
    return idType instanceof DecimalType decimal
        ? Binary.fromConstantByteArray(
            new BigDecimal(id).setScale(decimal.scale()).unscaledValue().toByteArray())
        : Binary.fromString(id);
  }

  private void put(int value) {
    page.putInt(value);
    bounds.updateStats(value);
  }

  private void put(long value) {
    page.putLong(value);
    bounds.updateStats(value);
  }

  private void put(float value) {
    page.putFloat(value);
    bounds.updateStats(value);
  }

  private void put(double value) {
    page.putDouble(value);
    bounds.updateStats(value);
  }

  private void put(Binary value) {
    makeRoom(Integer.BYTES + value.length());
    page.putInt(value.length()).put(value.toByteBuffer());
    bounds.updateStats(value);
  }

  private void makeRoom(int bytes) {
    if (page.remaining() < bytes) {
      int size = Math.max(2 * page.capacity(), Math.addExact(page.position(), bytes));
      page = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN).put(page.flip());
    }
  }
}
