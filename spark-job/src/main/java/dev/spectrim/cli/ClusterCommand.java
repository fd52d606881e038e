package dev.spectrim.cli;

import dev.spectrim.ClusterAction;
import dev.spectrim.Spectrim;
import dev.spectrim.error.UsageException;
import dev.spectrim.option.Algorithm;
import dev.spectrim.option.Laplacian;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "cluster", description = "Find a graph's communities, or k clusters.")
final class ClusterCommand extends ActionCommand {
  @Mixin GraphFlags graph;
  @Mixin SparsifyFlags sparsify;

  @Option(
      names = "-k",
      paramLabel = "K",
      description =
          "The number of clusters, or auto to read it from the eigengap. Without it, the clusters are the communities, however many.")
  @Nullable String k;

  @Option(
      names = "--resolution",
      paramLabel = "R",
      description =
          "With no -k: modularity's resolution, in place of the one chosen from the graph.")
  @Nullable Double resolution;

  @Option(
      names = "--max-size",
      paramLabel = "S",
      description =
          "With no -k: cluster again until no cluster has over S vertices, and write DIR/hierarchy.")
  @Nullable Integer maxSize;

  @Option(
      names = "--algorithm",
      paramLabel = "NAME",
      description =
          "auto (default), spectral: eigenvectors over all vertices, or multilevel: coarsen first.")
  Algorithm algorithm = Algorithm.AUTO;

  @Option(names = "--clusters-only", description = "Neither measure nor write a sparsifier.")
  boolean clustersOnly;

  @Option(
      names = "--max-k",
      paramLabel = "K",
      description = "With -k auto, the most clusters to look for. Default: 50.")
  @Nullable Integer maxK;

  @Option(
      names = "--laplacian",
      paramLabel = "KIND",
      description =
          "auto (default: the better of the next two), normalized, regularized or unnormalized.")
  @Nullable Laplacian laplacian;

  @Option(
      names = "--refine",
      paramLabel = "PASSES",
      description =
          "The most passes over the full graph that may sharpen the clusters, or auto (default).")
  @Nullable String refine;

  @Option(names = "--embedding", description = "Also write DIR/embedding.")
  boolean embedding;

  @Option(
      names = "--previous",
      paramLabel = "DIR",
      description =
          "An earlier output, whose cluster numbers to keep. With no -k, also the starting point.")
  @Nullable String previous;

  @Override
  ClusterAction action() {
    ClusterAction action =
        Spectrim.cluster(graph.open())
            .algorithm(algorithm)
            .clustersOnly(clustersOnly)
            .embedding(embedding);
    if (maxK != null && (k == null || Values.numberOrAuto("-k", k).isPresent())) {
      throw new UsageException(
          "--max-k is for -k auto, and -k is " + (k == null ? "not given" : k) + ".");
    }
    Values.ifGiven(
        k, text -> Values.numberOrAuto("-k", text).ifPresentOrElse(action::k, action::autoK));
    Values.ifGiven(maxK, action::autoK);
    Values.ifGiven(resolution, action::resolution);
    Values.ifGiven(maxSize, action::maxSize);
    Values.ifGiven(laplacian, action::laplacian);
    Values.ifGiven(
        refine,
        text ->
            Values.numberOrAuto("--refine", text)
                .ifPresentOrElse(action::refine, action::autoRefine));
    Values.ifGiven(previous, action::previous);
    return sparsify.applyTo(action);
  }
}
