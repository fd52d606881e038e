package dev.spectrim.cli;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/** Lays out {@code --help}: examples first, and then the options by topic. */
final class HelpText {
  private static final String OWN = "Options";

  /** The heading of each class of flags. Any other class holds a command's own. */
  private static final List<Map.Entry<Class<?>, String>> TOPICS =
      List.of(
          Map.entry(SparsifyFlags.class, "Sparsifier"),
          Map.entry(ReadFlags.class, "Input"),
          Map.entry(EdgeFlags.class, "Edges"),
          Map.entry(GraphFlags.class, "Points"),
          Map.entry(PointFlags.class, "Points"),
          Map.entry(ActionCommand.class, "Output and run"),
          Map.entry(SparkFlags.class, "Spark"));

  static final Map<String, List<String>> EXAMPLES =
      Map.of(
          "spectrim",
          List.of("generate blocks --output graph", "cluster --input graph -k 4 --output clusters"),
          "cluster",
          List.of(
              "cluster --input edges.csv --output out",
              "cluster --input edges.csv -k 10 --output out",
              "cluster --input pairs.parquet --max-size 50 --clusters-only --output out",
              "cluster --input shards --sites files -k auto --output today --previous yesterday",
              "cluster --input digits.csv --points --features c1..c64 -k 10 --output out"),
          "sparsify",
          List.of(
              "sparsify --input edges.parquet --epsilon 0.2 --output out",
              "sparsify --input clicks --duplicates sum --degree 40 --output out"),
          "verify",
          List.of("verify --input edges.csv --sparsifier small.csv --epsilon 0.3 --output check"),
          "merge",
          List.of(
              "merge --input monday --input tuesday --output week",
              "merge --input east --input west --max-occurrence 2 --epsilon 0.2 --output all"),
          "overlap",
          List.of("overlap --input shards --sites files --occurrences --output out"),
          "generate",
          List.of(
              "generate blocks --vertices 5000 -k 8 --shards 16 --overlap 0.3 --output graph",
              "generate moons --output points --output-format csv"));

  private HelpText() {}

  static void install(CommandLine root) {
    root.getCommandSpec()
        .usageMessage()
        .footer(
            "",
            "spectrim COMMAND --help lists a command's options.",
            "Exit codes: 0 done; 2 wrong usage; 3 bad input; 4 error not met; 1 anything else.");
    addExamples(root);
    for (CommandLine command : root.getSubcommands().values()) {
      addExamples(command);
      command.getCommandSpec().usageMessage().customSynopsis(synopsis(command.getCommandSpec()));
      command.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, HelpText::options);
    }
  }

  /** A command's options under their headings, without --help and --version. */
  static Map<String, List<OptionSpec>> byTopic(CommandSpec command) {
    Map<String, List<OptionSpec>> topics = new LinkedHashMap<>();
    topics.put(OWN, new ArrayList<>());
    TOPICS.forEach(topic -> topics.put(topic.getValue(), new ArrayList<>()));
    for (OptionSpec option : command.options()) {
      if (!option.usageHelp() && !option.versionHelp() && !option.hidden()) {
        Objects.requireNonNull(topics.get(topic(option))).add(option);
      }
    }
    topics.values().removeIf(List::isEmpty);
    return topics;
  }

  /** What must be given, and a word for the rest. */
  private static String synopsis(CommandSpec command) {
    Stream<String> positions =
        command.positionalParameters().stream().map(each -> each.paramLabel());
    Stream<String> required =
        byTopic(command).values().stream()
            .flatMap(List::stream)
            .filter(OptionSpec::required)
            .map(option -> option.longestName() + " " + option.paramLabel());
    return Stream.concat(positions, required)
        .collect(Collectors.joining(" ", command.qualifiedName() + " ", " [OPTIONS]"));
  }

  private static String topic(OptionSpec option) {
    return TOPICS.stream()
        .filter(
            topic ->
                option.userObject() instanceof Field field
                    && field.getDeclaringClass().equals(topic.getKey()))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(OWN);
  }

  private static void addExamples(CommandLine command) {
    String examples =
        EXAMPLES.getOrDefault(command.getCommandName(), List.of()).stream()
            .map(example -> "  spectrim " + example + "\n")
            .collect(Collectors.joining("", "\nExamples:\n", "\n"));
    command
        .getHelpSectionMap()
        .put(UsageMessageSpec.SECTION_KEY_DESCRIPTION, help -> help.description() + examples);
  }

  private static String options(Help help) {
    List<String> sections = new ArrayList<>();
    byTopic(help.commandSpec())
        .forEach(
            (topic, options) ->
                sections.add(topic + ":\n" + help.optionListExcludingGroups(options)));
    return String.join("\n", sections);
  }
}
