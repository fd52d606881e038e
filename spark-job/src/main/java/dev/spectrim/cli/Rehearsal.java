package dev.spectrim.cli;

import dev.spectrim.site.SiteUnion;
import java.io.PrintWriter;
import java.io.Writer;
import org.apache.spark.sql.SparkSession;

/**
 * Runs typical commands in one JVM, so that the launcher can archive the classes that they load.
 */
final class Rehearsal {
  private Rehearsal() {}

  /** The one argument is a folder to work in. */
  public static void main(String[] args) {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    String graph = args[0] + "/graph";
    String text = args[0] + "/text";
    String[][] commands = {
      {
        "generate",
        "blocks",
        "--vertices",
        "600",
        "--weighted",
        "--output",
        graph,
        "--conf",
        SiteUnion.SMALL_INPUT_SETTING + "=10000"
      },
      {"cluster", "--input", graph, "-k", "4", "--output", text, "--output-format", "csv"},
      {"cluster", "--input", text, "-k", "4", "--output", args[0] + "/clusters"},
      {"cluster", "--input", graph, "--previous", args[0] + "/clusters", "--output", text + "2"}
    };
    for (String[] command : commands) {
      Main.run(nowhere, nowhere, command);
    }
    SparkSession.active().stop();
  }
}
