package dev.spectrim.job;

import dev.spectrim.generate.GeneratedTables;
import dev.spectrim.generate.GraphModel;
import dev.spectrim.generate.PointModel;
import dev.spectrim.generate.Sharding;
import dev.spectrim.io.ResultTable;
import dev.spectrim.report.Report;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongFunction;

/**
 * Writes a seeded graph or point set, and its known clusters.
 *
 * @param settings what was asked for, for the report
 * @param tables makes the data and then its labels
 */
public record GenerateJob(
    Map<String, Object> settings,
    Sharding sharding,
    Function<GeneratedTables, List<ResultTable>> tables)
    implements Job {
  /** The model may depend on the run's seed. */
  public static GenerateJob of(
      Map<String, Object> settings,
      Sharding sharding,
      LongFunction<GraphModel> modelOfSeed,
      boolean weighted) {
    return new GenerateJob(
        settings,
        sharding,
        made -> {
          GraphModel model = modelOfSeed.apply(made.seed());
          return List.of(
              new ResultTable.Frame("edges", made.edges(model, weighted)),
              new ResultTable.Frame("labels", made.labels(model.vertices(), model::clusterOf)));
        });
  }

  public static GenerateJob of(Map<String, Object> settings, Sharding sharding, PointModel model) {
    return new GenerateJob(
        settings,
        sharding,
        made ->
            List.of(
                new ResultTable.Frame("points", made.points(model)),
                new ResultTable.Frame("labels", made.labels(model.points(), model::clusterOf))));
  }

  @Override
  public String command() {
    return "generate";
  }

  @Override
  public List<String> inputPaths() {
    return List.of();
  }

  @Override
  public void run(Run run) {
    settings.forEach(run.report()::option);
    List<ResultTable> made = tables.apply(new GeneratedTables(run.session(), sharding, run.seed()));
    made.forEach(run::deliver);
    run.report()
        .say(
            "Generated",
            "%s/ in %s, and their clusters in labels/",
            made.get(0).name(),
            Report.count(sharding.shards(), "shard", "shards"));
  }
}
