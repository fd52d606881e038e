package dev.spectrim.graph;

import java.io.Serializable;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A seeded permutation of the numbers from 0 below a count, which any task can apply and invert in
 * constant time and memory. It is a Feistel network, applied again until its result is in range.
 */
public record RandomPermutation(long count, long seed) implements Serializable {
  private static final int ROUNDS = 4;

  /** A permutation as an array, which is quicker where all of it is needed. */
  public static int[] shuffled(int count, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int[] order = IntStream.range(0, count).toArray();
    for (int i = count - 1; i > 0; i--) {
      int j = random.nextInt(i + 1);
      int kept = order[i];
      order[i] = order[j];
      order[j] = kept;
    }
    return order;
  }

  public long apply(long number) {
    return walk(number, 0, 1);
  }

  public long inverse(long number) {
    return walk(number, ROUNDS - 1, -1);
  }

  /** Each round changes one half of the bits by a hash of the other, and so undoes itself. */
  private long walk(long number, int firstRound, int direction) {
    int half = (65 - Long.numberOfLeadingZeros(count)) / 2;
    long mask = (1L << half) - 1;
    long value = number;
    do {
      for (int round = firstRound; round >= 0 && round < ROUNDS; round += direction) {
        int changed = round % 2 * half;
        long other = value >>> (half - changed) & mask;
        value ^= (Hashes.mix(seed + ROUNDS * other + round) & mask) << changed;
      }
    } while (value >= count);
    return value;
  }
}
