package dev.spectrim;

import dev.spectrim.error.UsageException;
import dev.spectrim.generate.CommunityModel;
import dev.spectrim.generate.GraphModel;
import dev.spectrim.generate.PointModel;
import dev.spectrim.generate.Sharding;
import dev.spectrim.job.GenerateJob;
import dev.spectrim.job.Job;
import dev.spectrim.job.Outcome;
import dev.spectrim.option.Generated;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalInt;

/** Makes a graph or a point set with known clusters. The seed decides every row. */
public final class GenerateAction extends Action<GenerateAction, GenerateResult> {
  private final Generated kind;
  private int vertices = 1000;
  private OptionalInt k = OptionalInt.empty();
  private int shards = 4;
  private double overlap;
  private boolean weighted;
  private double inside = 0.5;
  private double across = 0.05;
  private double degree = 20;
  private double mixing = 0.4;
  private int width = 50;
  private int dimensions = 2;
  private double noise = 0.05;

  GenerateAction(Generated kind) {
    super(null);
    this.kind = kind;
  }

  /** The number of vertices or points, at least 2. Default: 1,000. */
  public GenerateAction vertices(int vertices) {
    this.vertices = vertices;
    return this;
  }

  /**
   * The number of clusters, but for communities. Default: 2 moons or circles, 1 in a complete
   * graph, and else 4.
   */
  public GenerateAction k(int k) {
    this.k = OptionalInt.of(k);
    return this;
  }

  /** The number of partitions, and of files. It does not change the graph. Default: 4. */
  public GenerateAction shards(int shards) {
    this.shards = shards;
    return this;
  }

  /** The chance that an edge is in one more shard, and then again in one more. Default: 0. */
  public GenerateAction overlap(double overlap) {
    this.overlap = overlap;
    return this;
  }

  /** Whether weights are uniform from 0.5 to 1.5, or else all 1. Default: false. */
  public GenerateAction weighted(boolean weighted) {
    this.weighted = weighted;
    return this;
  }

  /** For blocks, the chance of an edge inside a cluster. Default: 0.5. */
  public GenerateAction inside(double probability) {
    inside = probability;
    return this;
  }

  /** For blocks, the chance of an edge across clusters. Default: 0.05. */
  public GenerateAction across(double probability) {
    across = probability;
    return this;
  }

  /** For communities, the mean degree, from 1 to 1,000. Default: 20. */
  public GenerateAction degree(double degree) {
    this.degree = degree;
    return this;
  }

  /** For communities, the share of each vertex's edges that leave its own. Default: 0.4. */
  public GenerateAction mixing(double mixing) {
    this.mixing = mixing;
    return this;
  }

  /** For a band, how many of the following vertices each is tied to. Default: 50. */
  public GenerateAction width(int width) {
    this.width = width;
    return this;
  }

  /** For points, the number of coordinates, at least 2. Default: 2. */
  public GenerateAction dimensions(int dimensions) {
    this.dimensions = dimensions;
    return this;
  }

  /** For points, the standard deviation of the noise on each coordinate. Default: 0.05. */
  public GenerateAction noise(double noise) {
    this.noise = noise;
    return this;
  }

  @Override
  Job job() {
    int clusters = k.orElse(usualClusters());
    if (vertices < 2 || clusters < 1 || clusters > vertices) {
      throw new UsageException(
          ("--vertices " + vertices + " with -k " + clusters)
              + ": there must be at least 2 vertices, and from 1 cluster to one for each.");
    }
    Sharding sharding = new Sharding(shards, overlap);
    Map<String, Object> settings = new LinkedHashMap<>();
    settings.put("kind", kind);
    settings.put("vertices", vertices);
    settings.put("k", clusters);
    settings.put("shards", shards);
    return switch (kind) {
      case BLOBS, MOONS, CIRCLES -> points(settings, sharding, clusters);
      case COMMUNITIES -> communities(settings, sharding);
      default -> graph(settings, sharding, clusters);
    };
  }

  @Override
  GenerateResult result(Outcome outcome) {
    return new GenerateResult(outcome);
  }

  private int usualClusters() {
    return switch (kind) {
      case COMPLETE -> 1;
      case MOONS, CIRCLES -> 2;
      default -> Math.min(4, vertices);
    };
  }

  private Job graph(Map<String, Object> settings, Sharding sharding, int clusters) {
    settings.put("overlap", overlap);
    settings.put("weighted", weighted);
    GraphModel model =
        switch (kind) {
          case COMPLETE -> new GraphModel.Blocks(vertices, clusters, 1, 1);
          case GRID -> new GraphModel.Grid(vertices, clusters);
          case BAND -> {
            settings.put("width", width);
            yield new GraphModel.Band(vertices, clusters, width);
          }
          default -> {
            settings.put("inside", inside);
            settings.put("across", across);
            yield new GraphModel.Blocks(vertices, clusters, inside, across);
          }
        };
    return GenerateJob.of(settings, sharding, seed -> model, weighted);
  }

  private Job communities(Map<String, Object> settings, Sharding sharding) {
    if (k.isPresent()) {
      throw new UsageException(
          "-k does not apply to communities, whose number follows from --vertices. Leave it out.");
    }
    CommunityModel.check(degree, mixing);
    settings.remove("k");
    settings.put("overlap", overlap);
    settings.put("weighted", weighted);
    settings.put("degree", degree);
    settings.put("mixing", mixing);
    return GenerateJob.of(
        settings, sharding, seed -> new CommunityModel(vertices, degree, mixing, seed), weighted);
  }

  private Job points(Map<String, Object> settings, Sharding sharding, int clusters) {
    if (overlap != 0) {
      throw new UsageException("--overlap is for graphs. Each point is in one shard.");
    }
    settings.put("dimensions", dimensions);
    settings.put("noise", noise);
    PointModel.Shape shape = PointModel.Shape.valueOf(kind.name());
    return GenerateJob.of(
        settings, sharding, new PointModel(shape, vertices, clusters, dimensions, noise));
  }
}
