// A chart along the piece as it is played, with bar numbers, labels that stay put, and a playhead.
"use strict";

class Strip {
  static RULER = 24;
  static #PADDING = 10;
  static #LEAST_STEP = 9;

  #piece;
  #labels = svg("svg", { class: "labels", "aria-hidden": true });
  #plot = svg("svg");
  #playhead = html("div", { class: "playhead" });
  #scroller;
  #scale = 1;
  #playheadX = 0;

  constructor(element, piece, player) {
    this.#piece = piece;
    const attributes = { class: "scroller", role: "img", "aria-label": element.dataset.label };
    this.#scroller = html("div", attributes, this.#plot, this.#playhead);
    element.append(this.#labels, this.#scroller);
    this.#plot.addEventListener("click", (event) => {
      const x = event.clientX - this.#plot.getBoundingClientRect().left - Strip.#PADDING;
      player.seek(piece.positions[indexAt(piece.positions, x / this.#scale)]);
    });
  }

  x(place) {
    return Math.round(10 * (Strip.#PADDING + place * this.#scale)) / 10;
  }

  /** `paint` is called once `x` is right, and returns the height, the labels and the marks. */
  draw(paint) {
    const { grid, length } = this.#piece;
    const room = this.#scroller.clientWidth - 2 * Strip.#PADDING - 1;
    this.#scale = Math.max(room, grid.length * Strip.#LEAST_STEP) / length;
    const { height, labels, marks } = paint();
    const width = this.x(length) + Strip.#PADDING;
    this.#labels.replaceChildren();
    this.#plot.replaceChildren();
    filled(this.#labels, { height }, [Strip.label("Bar", 16, "axis"), labels]);
    filled(this.#plot, { width, height }, [this.#ruler(height), marks]);
  }

  move(place) {
    const x = this.x(place);
    if (x === this.#playheadX) return;
    this.#playheadX = x;
    this.#playhead.style.transform = `translateX(${x}px)`;
    const { scrollLeft, clientWidth } = this.#scroller;
    if (x < scrollLeft || x > scrollLeft + clientWidth - Strip.#PADDING) {
      this.#scroller.scrollLeft = x - clientWidth / 8;
    }
  }

  static label(text, y, className = "") {
    return svg("text", { x: 12, y, class: className }, text);
  }

  #ruler(height) {
    const { bars, length } = this.#piece;
    const every =
      2 ** Math.max(0, Math.ceil(Math.log2((30 * bars.length) / (length * this.#scale))));
    const lines = [...bars.map((bar) => bar.start), length].map((q) => `M${this.x(q)} 6V${height}`);
    const names = bars
      .filter((bar, index) => (Number(bar.name) - 1) % every === 0 && this.#isRoomy(index, every))
      .map((bar) => svg("text", { x: this.x(bar.start) + 3, y: 16, class: "axis" }, bar.name));
    return [svg("path", { d: lines.join(""), class: "gridline" }), names];
  }

  /** A pickup may be too short to hold its number. */
  #isRoomy(index, every) {
    const { bars, length } = this.#piece;
    return this.x(bars[index + every]?.start ?? length) - this.x(bars[index].start) > 18;
  }
}
