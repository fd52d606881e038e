package dev.spectrim.job;

import dev.spectrim.option.ExecutionPath;
import java.util.List;

/** The sparsifier alone. */
public record SparsifyJob(GraphSupply supply, SparsifyStep step, ExecutionPath path)
    implements Job {
  @Override
  public String command() {
    return "sparsify";
  }

  @Override
  public List<String> inputPaths() {
    return supply.paths();
  }

  @Override
  public void run(Run run) {
    LoadedGraph graph = supply.load(run);
    run.report().option("path", path);
    run.deliver(Sparsified.of(graph, step, path, 1, run).sparsifier());
  }
}
