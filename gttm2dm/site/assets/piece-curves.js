// Tempo and loudness against the flat rendering, with each level's share (Goto et al., Fig. 8).
"use strict";

const signed = (value) =>
  (Math.round(value) > 0 ? "+" : "") + `${Math.round(value)}`.replace("-", "−");

/** Tempo is kept as its logarithm, in which shares add. `ticks` are in the unit shown. */
const FEATURES = {
  tempo: {
    title: "Tempo",
    ticks: [-80, -60, -40, -30, -20, -10, -5, 5, 10, 20, 30, 40, 60, 100],
    fromTick: (percent) => Math.log2(1 + percent / 100),
    difference: (value) => `${signed(100 * (2 ** value - 1))}%`,
    absolute: (value) => `♩ = ${Math.round(2 ** value)}`,
    leastReach: 0.1,
  },
  loudness: {
    title: "Loudness",
    ticks: [-60, -40, -30, -20, -10, -5, 5, 10, 20, 30, 40, 60],
    fromTick: (velocity) => velocity,
    difference: signed,
    absolute: (value) => `velocity ${Math.round(value)}`,
    leastReach: 6,
  },
};

class CurvesView {
  static #ROW = 13;
  static #CHART = 150;
  static #GAP = 30;

  #piece;
  #strip;
  #levels;
  #step = -1;

  constructor(piece, player) {
    this.#piece = piece;
    this.#strip = new Strip(byId("curves"), piece, player);
    const levels = piece.phrasings.flatMap(({ phrases }) => phrases.map(([, , level]) => level));
    this.#levels = [...new Set(levels)].sort((first, second) => first - second);
  }

  draw() {
    this.#step = -1;
    this.#strip.draw(() => {
      let top = Strip.RULER + CurvesView.#ROW * this.#levels.length;
      const labels = [Strip.label("Phrases", Strip.RULER + 13, "title")];
      const marks = [this.#arches()];
      for (const feature of Object.keys(FEATURES)) {
        top += CurvesView.#GAP;
        const chart = this.#chart(feature, top);
        labels.push(...chart.labels);
        marks.push(chart.marks);
        top += CurvesView.#CHART;
      }
      return { height: top + 12, labels, marks: marks.flat() };
    });
  }

  move(place) {
    this.#strip.move(place);
    const { grid } = this.#piece;
    const step = Math.min(indexAt(grid, place + EARLY), grid.length - 2);
    if (step !== this.#step) this.#legend((this.#step = step));
  }

  #arches() {
    return this.#piece.phrases.map(([start, end, level]) => {
      const [left, right] = [this.#strip.x(start), this.#strip.x(end)];
      const y = Strip.RULER + CurvesView.#ROW * (this.#levels.indexOf(level) + 1);
      const [shoulder, top] = [Math.min((right - left) / 5, 50), y - CurvesView.#ROW];
      const d = `M${left} ${y}C${left + shoulder} ${top} ${right - shoulder} ${top} ${right} ${y}`;
      return svg("path", { d, class: `phrase ${this.#piece.levelClass(level)}` });
    });
  }

  static #whole({ played, levels }) {
    return played.map((_, step) => levels.reduce((sum, [, share]) => sum + share[step], 0));
  }

  /** One scale serves all variants, so that a switch shows what differs. */
  #reach(feature) {
    const { leastReach } = FEATURES[feature];
    let [low, high] = [-leastReach, leastReach];
    for (const { curves } of this.#piece.renderings) {
      const shares = curves[feature].levels.flatMap(([, share]) => share);
      for (const value of [...shares, ...CurvesView.#whole(curves[feature])]) {
        [low, high] = [Math.min(low, value), Math.max(high, value)];
      }
    }
    return [low, high];
  }

  #chart(feature, top) {
    const { title, ticks, fromTick, difference } = FEATURES[feature];
    const [piece, strip] = [this.#piece, this.#strip];
    const [low, high] = this.#reach(feature);
    const y = (value) => +(top + (CurvesView.#CHART * (high - value)) / (high - low)).toFixed(1);
    const xs = piece.grid.slice(1).map((end, step) => strip.x((piece.grid[step] + end) / 2));
    const line = (values) => `M${values.map((value, step) => `${xs[step]} ${y(value)}`).join("L")}`;
    const rule = (value) => `M${strip.x(0)} ${y(value)}H${strip.x(piece.length)}`;

    const shown = [0];
    for (const value of ticks.map(fromTick).sort((a, b) => Math.abs(b) - Math.abs(a))) {
      const isClear = shown.every((other) => Math.abs(y(other) - y(value)) > 20);
      if (isClear && low <= value && value <= high) shown.push(value);
    }
    const tick = (value) =>
      svg(
        "text",
        { x: "100%", y: y(value) + 4, class: "axis end" },
        value ? difference(value) : "flat",
      );
    const share = ([level, values]) =>
      svg(
        "g",
        { class: `share ${piece.levelClass(level)}` },
        svg("path", { d: `${line(values)}V${y(0)}H${xs[0]}z`, class: "area" }),
        svg("path", { d: line(values) }),
      );
    const curves = piece.rendering.curves[feature];
    return {
      labels: [Strip.label(title, top - 10, "title"), ...shown.map(tick)],
      marks: [
        svg("path", { d: shown.map(rule).join(""), class: "gridline" }),
        ...curves.levels.map(share),
        svg("path", { d: rule(0), class: "zero" }),
        svg("path", {
          d: line(CurvesView.#whole(curves)),
          class: "whole",
          "data-feature": feature,
        }),
      ],
    };
  }

  /** The key to the colours, which also gives each curve's value at the playhead. */
  #legend(step) {
    const { curves } = this.#piece.rendering;
    const present = Object.values(curves).flatMap((curve) => curve.levels.map(([level]) => level));
    const levels = [...new Set(present)].sort((a, b) => (a || Infinity) - (b || Infinity));
    const item = (name, value) => {
      const values = Object.entries(FEATURES).map(([feature, each]) =>
        value(curves[feature], each),
      );
      return html("div", {}, html("dt", {}, name), html("dd", {}, values.join(" · ")));
    };
    const key = (name, className, includes) =>
      item([html("span", { class: `swatch ${className}` }), name], (curve, { difference }) =>
        difference(curve.levels.reduce((sum, [l, share]) => sum + includes(l) * share[step], 0)),
      );
    const bar = `Bar ${this.#piece.barNameAt(this.#piece.grid[step])}`;
    byId("legend").replaceChildren(
      item(bar, (curve, { absolute }) => absolute(curve.played[step])),
      key("Whole", "", () => true),
      ...levels.map((level) =>
        key(
          level ? `Level ${level}` : "Other rules",
          this.#piece.levelClass(level),
          (l) => l === level,
        ),
      ),
    );
  }
}
