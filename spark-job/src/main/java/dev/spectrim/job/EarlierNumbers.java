package dev.spectrim.job;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.spectrim.clustering.Clustering;
import dev.spectrim.clustering.Matching;
import dev.spectrim.linalg.Block;
import dev.spectrim.report.Report;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The cluster numbers of an earlier run, which a new one keeps.
 *
 * @param ofVertex one column: each new vertex's earlier number, or -1 if it had none
 * @param used the numbers that had a vertex, also one that the new graph lacks
 */
record EarlierNumbers(Block ofVertex, BitSet used) {
  /** Gives each cluster a number, and adds the changes to the report. */
  int[] numbersFor(Clustering fresh, Report report) {
    Matching.Overlaps overlaps =
        Matching.Overlaps.sum(
            fresh
                .assignment()
                .each(
                    in ->
                        Matching.Overlaps.count(
                            IntStream.range(0, in[0].rows())
                                .filter(v -> in[0].get(v, 0) >= 0 && in[1].get(v, 0) >= 0)
                                .mapToLong(
                                    v ->
                                        Matching.Overlaps.pair(
                                            (int) in[0].get(v, 0), (int) in[1].get(v, 0)))
                                .toArray()),
                    ofVertex));
    int[] numbers = Matching.numbers(fresh.k(), overlaps, used);
    describe(overlaps, numbers, report);
    return numbers;
  }

  private void describe(Matching.Overlaps overlaps, int[] numbers, Report report) {
    long shared = Arrays.stream(overlaps.counts()).asLongStream().sum();
    long stayed =
        IntStream.range(0, numbers.length).mapToLong(c -> overlaps.of(c, numbers[c])).sum();
    int[] added = Arrays.stream(numbers).filter(number -> !used.get(number)).toArray();
    BitSet gone = (BitSet) used.clone();
    Arrays.stream(numbers).forEach(gone::clear);
    ObjectNode section = report.section("previous");
    section.put("sharedVertices", shared).put("movedVertices", shared - stayed);
    Arrays.stream(added).limit(Report.MOST_LISTED).forEach(section.putArray("newClusters")::add);
    gone.stream().limit(Report.MOST_LISTED).forEach(section.putArray("goneClusters")::add);
    if (Math.max(added.length, gone.cardinality()) > Report.MOST_LISTED) {
      section.put("listsTruncated", true);
    }
    report.say(
        "Previous",
        "%,d of %s changed cluster; %s, %,d gone",
        shared - stayed,
        Report.count(shared, "shared vertex", "shared vertices"),
        Report.count(added.length, "new cluster", "new clusters"),
        gone.cardinality());
    if (shared == 0) {
      report.warn("The previous clusters share no id with this graph, so every number is new.");
    }
  }
}
