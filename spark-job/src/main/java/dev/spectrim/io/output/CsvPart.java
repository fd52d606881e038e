package dev.spectrim.io.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.spectrim.option.OutputFormat;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.StringJoiner;
import org.apache.spark.sql.types.NumericType;

/** Writes rows that the driver holds as one CSV file. */
public final class CsvPart {
  private static final int FLUSH_CHARS = 1 << 15;

  private CsvPart() {}

  /** Writes the rows {@code [from, to)}, under a header. */
  public static void write(
      OutputStream out, List<DriverColumn> columns, int from, int to, OutputFormat format)
      throws IOException {
    StringBuilder text = new StringBuilder(2 * FLUSH_CHARS);
    text.append(CsvCells.header(columns.stream().map(DriverColumn::name).toList(), format));
    text.append('\n');
    DriverColumn[] cells = columns.toArray(DriverColumn[]::new);
    for (int row = from; row < to; row++) {
      for (DriverColumn column : cells) {
        append(text, column, row, format);
        text.append(',');
      }
      text.setCharAt(text.length() - 1, '\n');
      if (text.length() >= FLUSH_CHARS) {
        out.write(text.toString().getBytes(UTF_8));
        text.setLength(0);
      }
    }
    out.write(text.toString().getBytes(UTF_8));
  }

  private static void append(
      StringBuilder text, DriverColumn column, int row, OutputFormat format) {
    if (column instanceof DriverColumn.Ids ends) {
      int vertex = ends.vertex().applyAsInt(row);
      if (ends.ids().allNumbers()) {
        text.append(ends.ids().number(vertex));
      } else {
        text.append(CsvCells.text(ends.ids().text(vertex), format));
      }
    } else if (column instanceof DriverColumn.IdLists lists) {
      text.append(CsvCells.text(json(lists, row), format));
    } else if (column instanceof DriverColumn.Ints ints) {
      text.append(ints.value().applyAsInt(row));
    } else if (column instanceof DriverColumn.Doubles doubles) {
      text.append(CsvCells.number(doubles.value().applyAsDouble(row)));
    }
  }

  private static String json(DriverColumn.IdLists lists, int row) {
    boolean numbers = lists.ids().allNumbers() && lists.type() instanceof NumericType;
    StringJoiner array = new StringJoiner(",", "[", "]");
    for (int vertex : lists.vertices().apply(row)) {
      String id = lists.ids().text(vertex);
      array.add(
          numbers ? id : '"' + new String(JsonStringEncoder.getInstance().quoteAsString(id)) + '"');
    }
    return array.toString();
  }
}
