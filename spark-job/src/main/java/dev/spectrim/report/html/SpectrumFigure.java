package dev.spectrim.report.html;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** The least eigenvalues, and the gap after the k-th. */
final class SpectrumFigure {
  private static final int MOST_SHOWN = 60;
  private static final double HEIGHT = 300;
  private static final double LEFT = 58;
  private static final double RIGHT = Svg.WIDTH - 12;
  private static final double BOTTOM = HEIGHT - 40;

  private SpectrumFigure() {}

  static Optional<Tag> of(JsonNode clustering) {
    List<Double> values = new ArrayList<>();
    clustering.path("eigenvalues").forEach(value -> values.add(value.asDouble()));
    // -k auto reports all that it looked at.
    boolean auto = clustering.has("gapIsClear");
    int used = auto ? Math.min(values.size(), clustering.path("k").asInt()) : values.size();
    values.subList(Math.min(values.size(), used + MOST_SHOWN / 2), values.size()).clear();
    if (used == 0) {
      return Optional.empty();
    }
    if (!auto && clustering.has("nextEigenvalue")) {
      values.add(clustering.get("nextEigenvalue").asDouble());
    }
    int first = Math.max(0, values.size() - MOST_SHOWN);
    double greatest = Collections.max(values);
    Svg.Scale x = new Svg.Scale(first - 0.5, values.size() - 0.5, LEFT, RIGHT);
    Svg.Scale y = new Svg.Scale(0, greatest > 0 ? 1.08 * greatest : 1, BOTTOM, 10);
    Svg svg = new Svg(HEIGHT, "The least eigenvalues in order");
    boolean ritz = clustering.path("ritzValues").asBoolean();
    String caption =
        ritz
            ? "The least eigenvalues of a coarse graph. They are Ritz values of the whole graph's"
                + " Laplacian: each is at least the true eigenvalue of its rank."
            : "The least eigenvalues of the Laplacian.";
    if (values.size() > used) {
      caption += drawGap(svg, y, values.get(used - 1), values.get(used));
    }
    for (double tick : y.ticks()) {
      svg.draw(
          Svg.rule(LEFT, y.at(tick), RIGHT, y.at(tick)),
          Svg.label(LEFT - 6, y.at(tick), "end", Parts.real(tick)));
    }
    int every = 1 + (values.size() - first) / 13;
    for (int i = first; i < values.size(); i++) {
      svg.draw(
          Svg.circle(x.at(i), y.at(values.get(i)), 4.5, i < used ? Parts.ACCENT : Parts.GREY)
              .add(Tag.of("title", Parts.real(values.get(i)))));
      if ((used - 1 - i) % every == 0) {
        svg.draw(Svg.label(x.at(i), BOTTOM + 14, "middle", Integer.toString(i + 1)));
      }
    }
    svg.draw(Svg.label((LEFT + RIGHT) / 2, HEIGHT - 8, "middle", "rank, from the least"));
    return Optional.of(
        Parts.card("eigenvalues", ritz ? "Ritz values" : "Eigenvalues", svg.tag(), caption));
  }

  /** Returns what the caption says of it. */
  private static String drawGap(Svg svg, Svg.Scale y, double last, double next) {
    double top = y.at(next);
    double height = Math.max(1, y.at(last) - top);
    String gap = Parts.real(Math.max(0, next - last));
    svg.draw(
        Svg.box(LEFT, top, RIGHT - LEFT, height, "#fdf0d5"),
        Svg.label(LEFT + 8, height < 18 ? top - 9 : top + height / 2, "start", "gap " + gap)
            .styled("strong"));
    return " The first k are blue, and grey marks what comes next. A wide"
        + " gap between them says that k suits the graph.";
  }
}
