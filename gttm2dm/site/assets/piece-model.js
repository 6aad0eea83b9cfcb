// A piece's data, and which of its variants is chosen. Places are quarters of the score as played.
"use strict";

const FLAT = "flat";
/** Places are rounded, so this much early counts as on time. */
const EARLY = 0.002;

class Piece extends EventTarget {
  #phrasedPalette;

  /**
   * `data` has `bars`, the written `notes`, `trees` by label, the distinct `phrasings`, and the
   * `renderings`: a phrasing under a palette, with the trees and Algs that give it as `origins`.
   * A rendering's `seconds` go with `positions`, and its `curves` with the steps of `grid`.
   */
  constructor(data) {
    super();
    Object.assign(this, data);
    this.length = this.positions.at(-1);
    this.barStarts = this.bars.map((bar) => bar.start);
    this.variants = this.renderings.flatMap((rendering) =>
      rendering.origins.map(([tree, alg]) => ({
        tree,
        alg,
        palette: rendering.palette,
        rendering,
      })),
    );
    const [{ tree, alg, palette }] = this.variants;
    this.choice = { tree, alg: alg || this.variants.find((each) => each.alg)?.alg, palette };
    this.#phrasedPalette = palette;
  }

  /** Change the tree, the Alg or the palette. Choosing a tree or an Alg ends flat playing. */
  choose(changes) {
    Object.assign(this.choice, { palette: this.#phrasedPalette }, changes);
    if (this.choice.palette !== FLAT) this.#phrasedPalette = this.choice.palette;
    this.dispatchEvent(new Event("change"));
  }

  /** Flat has neither tree nor Alg, and a .mus file's own marks have no Alg. */
  get variant() {
    const fits = (variant) => (name) => ["", this.choice[name]].includes(variant[name]);
    return this.variants.find((variant) => ["tree", "alg", "palette"].every(fits(variant)));
  }

  get rendering() {
    return this.variant.rendering;
  }

  /** Each is [start, end, level]. */
  get phrases() {
    return this.phrasings[this.rendering.phrasing]?.phrases ?? [];
  }

  barIndexAt(place) {
    return indexAt(this.barStarts, place + EARLY);
  }

  barNameAt(place) {
    return this.bars[this.barIndexAt(place)].name;
  }

  levelClass(level) {
    return level ? `level-${(level - 1) % this.colours}` : "other-rules";
  }

  /** Return a level's number on a disc of its colour. */
  badge(x, y, level) {
    const disc = svg("circle", { cx: x, cy: y, r: 7.5 });
    const number = svg("text", { x, y: y + 3.5 }, String(level));
    return svg("g", { class: `badge ${this.levelClass(level)}` }, disc, number);
  }

  nameOf({ tree, alg }) {
    return [this.trees[tree].title, alg && `Alg.${alg}`].filter(Boolean).join(", ");
  }
}
