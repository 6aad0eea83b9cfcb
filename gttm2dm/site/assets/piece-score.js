// The score: shows the chosen arches, lights what sounds, and seeks to a note on a click.
"use strict";

class ScoreView {
  #piece;
  #frame = byId("score");
  #notesInBar = new Map();
  #heads = new Map();
  #arches = new Map();
  #lit = new Set();
  #system = null;

  constructor(piece, player) {
    this.#piece = piece;
    piece.notes.forEach(([bar], note) => ScoreView.#add(this.#notesInBar, bar, note));
    for (const head of this.#frame.querySelectorAll("[data-note]")) {
      ScoreView.#add(this.#heads, Number(head.dataset.note), head);
    }
    // Systems out of sight are not painted (piece.css), and must keep their size all the same.
    for (const system of this.#frame.querySelectorAll(".system")) {
      const { width, height } = system.viewBox.baseVal;
      system.style.aspectRatio = `${width} / ${height}`;
    }
    this.#frame.addEventListener("click", (event) => {
      const head = event.target.closest("[data-note]") ?? ScoreView.#nearestHead(event);
      if (head) player.seek(this.#placeOf(Number(head.dataset.note), player.place));
    });
  }

  draw() {
    this.#arches.clear();
    let hasDashes = false;
    for (const layer of this.#frame.querySelectorAll("[data-phrasing]")) {
      const isChosen = Number(layer.dataset.phrasing) === this.#piece.rendering.phrasing;
      layer.classList.toggle("is-chosen", isChosen);
      if (!isChosen) continue;
      hasDashes ||= layer.querySelector("[stroke-dasharray]") !== null;
      for (const arch of layer.querySelectorAll("[data-phrases]")) {
        for (const phrase of arch.dataset.phrases.split(" ")) {
          ScoreView.#add(this.#arches, Number(phrase), arch);
        }
      }
    }
    byId("repeat-hint").hidden = !hasDashes;
  }

  move(place, isPlaying) {
    const piece = this.#piece;
    const bar = piece.bars[piece.barIndexAt(place)];
    const covers = (start, end) => start <= place + EARLY && place + EARLY < end;
    const heads = (this.#notesInBar.get(bar.written) ?? [])
      .filter((note) => covers(bar.start + piece.notes[note][1], bar.start + piece.notes[note][2]))
      .flatMap((note) => this.#heads.get(note) ?? []);
    const arches = piece.phrases.flatMap(([start, end], phrase) =>
      covers(start, end) ? (this.#arches.get(phrase) ?? []) : [],
    );
    const lit = new Set(isPlaying || place > 0 ? [...heads, ...arches] : []);
    for (const element of this.#lit) if (!lit.has(element)) element.classList.remove("is-sounding");
    for (const element of lit) if (!this.#lit.has(element)) element.classList.add("is-sounding");
    this.#lit = lit;
    this.#reveal(heads.map((head) => head.ownerSVGElement).find((system) => system.clientWidth));
  }

  /** Scroll only as the system changes, so that a reader can look elsewhere meanwhile. */
  #reveal(system) {
    if (!system || system === this.#system) return;
    this.#system = system;
    const [inner, outer, deck] = [system, this.#frame, byId("deck")].map((each) =>
      each.getBoundingClientRect(),
    );
    // The deck covers the top of a desktop's window, and the bottom of a phone's.
    const [from, to] = deck.top > innerHeight / 2 ? [0, deck.top] : [deck.bottom, innerHeight];
    const shown = { top: Math.max(outer.top, from), bottom: Math.min(outer.bottom, to) };
    const isInView = shown.bottom - shown.top > inner.height;
    const { top, bottom } = isInView ? shown : outer;
    if (inner.top >= top && inner.bottom <= bottom) return;
    this.#frame.scrollBy(0, inner.top - top - 8);
    // The last systems cannot rise to the top of their frame, whose end may be below the window.
    if (isInView && system.getBoundingClientRect().bottom > to) scrollBy(0, outer.bottom - to);
  }

  /** A repeated note is played more than once: take the time that is nearest to the place. */
  #placeOf(note, place) {
    const [written, offset] = this.#piece.notes[note];
    const { bars } = this.#piece;
    const current = this.#piece.barIndexAt(place);
    const samePass = bars[current + written - bars[current].written];
    const distance = (bar) => (bar === samePass ? -1 : Math.abs(bar.start - place));
    const playings = bars.filter((bar) => bar.written === written);
    const [nearest] = playings.sort((first, second) => distance(first) - distance(second));
    return nearest ? nearest.start + offset : place;
  }

  static #nearestHead({ target, clientX, clientY }) {
    const heads = [...(target.closest(".system")?.querySelectorAll("[data-note]") ?? [])];
    const distances = heads.map((head) => {
      const { left, right, top, bottom } = head.getBoundingClientRect();
      const [x, y] = [clamp(clientX, left, right), clamp(clientY, top, bottom)];
      return Math.hypot(clientX - x, (clientY - y) / 4);
    });
    return heads[distances.indexOf(Math.min(...distances))];
  }

  static #add(lists, key, value) {
    if (!lists.has(key)) lists.set(key, []);
    lists.get(key).push(value);
  }
}
