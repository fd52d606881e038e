package dev.spectrim.cli;

import dev.spectrim.GenerateAction;
import dev.spectrim.Spectrim;
import dev.spectrim.option.Generated;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "generate", description = "Make a seeded graph or point set with known clusters.")
final class GenerateCommand extends ActionCommand {
  @Parameters(
      paramLabel = "KIND",
      description =
          "Graphs: blocks, communities, complete, band, grid. Points: blobs, moons, circles.")
  Generated kind = Generated.BLOCKS;

  @Option(
      names = "--vertices",
      paramLabel = "N",
      description = "The number of vertices or points. Default: 1000.")
  @Nullable Integer vertices;

  @Option(
      names = "-k",
      paramLabel = "K",
      description = "The number of clusters. Default: 4, or 2 moons or circles.")
  @Nullable Integer k;

  @Option(names = "--shards", paramLabel = "N", description = "The number of files. Default: 4.")
  @Nullable Integer shards;

  @Option(
      names = "--overlap",
      paramLabel = "P",
      description =
          "The chance that an edge is in one more shard, and then in one more. Default: 0.")
  @Nullable Double overlap;

  @Option(names = "--weighted", description = "Give edges weights from 0.5 to 1.5.")
  boolean weighted;

  @Option(
      names = "--inside",
      paramLabel = "P",
      description = "blocks: the chance of an edge inside a cluster. Default: 0.5.")
  @Nullable Double inside;

  @Option(
      names = "--across",
      paramLabel = "P",
      description = "blocks: the chance of an edge across clusters. Default: 0.05.")
  @Nullable Double across;

  @Option(
      names = "--degree",
      paramLabel = "D",
      description = "communities: the mean degree. Default: 20.")
  @Nullable Double degree;

  @Option(
      names = "--mixing",
      paramLabel = "SHARE",
      description = "communities: the share of a vertex's edges that leave its own. Default: 0.4.")
  @Nullable Double mixing;

  @Option(
      names = "--width",
      paramLabel = "N",
      description = "band: how many of the following vertices each is tied to. Default: 50.")
  @Nullable Integer width;

  @Option(
      names = "--dimensions",
      paramLabel = "N",
      description = "Points: the number of coordinates. Default: 2.")
  @Nullable Integer dimensions;

  @Option(
      names = "--noise",
      paramLabel = "S",
      description = "Points: the standard deviation on each coordinate. Default: 0.05.")
  @Nullable Double noise;

  @Override
  GenerateAction action() {
    GenerateAction action = Spectrim.generate(kind).weighted(weighted);
    Values.ifGiven(vertices, action::vertices);
    Values.ifGiven(k, action::k);
    Values.ifGiven(shards, action::shards);
    Values.ifGiven(overlap, action::overlap);
    Values.ifGiven(inside, action::inside);
    Values.ifGiven(across, action::across);
    Values.ifGiven(degree, action::degree);
    Values.ifGiven(mixing, action::mixing);
    Values.ifGiven(width, action::width);
    Values.ifGiven(dimensions, action::dimensions);
    Values.ifGiven(noise, action::noise);
    return action;
  }
}
