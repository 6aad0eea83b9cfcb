// The boundaries that each segmenter finds, under those that were rendered.
"use strict";

const METHODS = {
  bayes: "Bayesian arcs",
  dp: "Quadratic arcs",
  spline: "Splines",
  lmpd: "Local maxima",
};

class ReadingsView {
  static #ROW = 19;

  #piece;
  #strip;

  constructor(piece, player) {
    this.#piece = piece;
    this.#strip = new Strip(byId("readings"), piece, player);
  }

  draw() {
    this.#strip.draw(() => {
      const { readings, boundaries } = this.#piece.rendering;
      const [labels, marks] = [[Strip.label("Rendered", Strip.RULER + 14, "title")], []];
      let y = Strip.RULER + 14;
      for (const [feature, { title }] of Object.entries(FEATURES)) {
        y += ReadingsView.#ROW + 8;
        labels.push(Strip.label(`From ${title.toLowerCase()}`, y, "title"));
        for (const reading of readings.filter((each) => each.feature === feature)) {
          y += ReadingsView.#ROW;
          const score = `${reading.hits.length}/${boundaries.length}`;
          labels.push(
            Strip.label(METHODS[reading.method] ?? reading.method, y),
            svg("text", { x: "100%", y, class: "axis end" }, score),
          );
          marks.push(this.#row(reading, y - 4));
        }
      }
      const height = y + 14;
      return {
        height,
        labels,
        marks: [...boundaries.map((b) => this.#boundary(b, height)), ...marks],
      };
    });
  }

  move(place) {
    this.#strip.move(place);
  }

  #boundary([place, level], height) {
    const [x, y] = [this.#strip.x(place), Strip.RULER + 10];
    const line = svg("path", { d: `M${x} ${y}V${height}`, class: "boundary" });
    return svg("g", { class: this.#piece.levelClass(level) }, line, this.#piece.badge(x, y, level));
  }

  #row({ hits, strays }, y) {
    const x = (place) => this.#strip.x(place);
    const cross = (place) => `M${x(place) - 3.5} ${y - 3.5}l7 7m0 -7l-7 7`;
    return svg(
      "g",
      {},
      svg("path", { d: `M${x(0)} ${y}H${x(this.#piece.length)}`, class: "gridline" }),
      hits.map((place) => svg("circle", { cx: x(place), cy: y, r: 4, class: "hit" })),
      strays.map((place) => svg("path", { d: cross(place), class: "stray" })),
    );
  }
}
