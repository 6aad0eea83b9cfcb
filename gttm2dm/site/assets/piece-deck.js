// The controls: transport, the choice of variant, and keys.
"use strict";

class Deck {
  #piece;
  #player;
  #form = byId("deck");

  constructor(piece, player) {
    [this.#piece, this.#player] = [piece, player];
    this.#form.addEventListener("submit", (event) => event.preventDefault());
    // A click, unlike a change, also comes from the tree or Alg that stays checked under flat.
    this.#form.addEventListener("click", ({ target }) => {
      if (target.type === "radio") piece.choose({ [target.name]: target.value });
    });
    // What was clicked with a pointer must not keep Space and the arrows from the player.
    addEventListener("click", ({ detail, target }) => {
      if (detail) target.closest("[type=radio], [data-choose]")?.blur();
    });
    byId("play").addEventListener("click", () => player.toggle());
    byId("place").addEventListener("input", ({ target }) => player.seek(target.valueAsNumber));
    byId("print")?.addEventListener("click", () => print());
    for (const button of document.querySelectorAll("[data-choose]")) {
      button.addEventListener("click", () => this.#choosePhrasing(Number(button.dataset.choose)));
    }
    onKeys({
      " ": () => player.toggle(),
      arrowleft: () => this.#step(piece.barStarts, -1),
      arrowright: () => this.#step(piece.barStarts, 1),
      ",": () => this.#step(piece.positions, -1),
      ".": () => this.#step(piece.positions, 1),
      0: () => player.seek(0),
      t: () => this.#cycle("tree"),
      a: () => this.#cycle("alg"),
      p: () => this.#cycle("palette"),
      f: () => piece.choose(piece.choice.palette === FLAT ? {} : { palette: FLAT }),
    });
  }

  /** Choose the variant that the address names, as far as this piece has it. */
  followAddress() {
    const asked = [...new URLSearchParams(location.hash.slice(1))];
    const known = asked.filter(
      ([name, value]) => name in this.#piece.choice && this.#values(name).includes(value),
    );
    this.#piece.choose(Object.fromEntries(known));
  }

  draw() {
    const { choice, variant, rendering } = this.#piece;
    for (const [name, value] of Object.entries(choice)) {
      for (const input of this.#inputs(name)) input.checked = input.value === value;
      byId(`${name}-choice`).classList.toggle("is-idle", !variant[name]);
    }
    for (const button of document.querySelectorAll("[data-choose]")) {
      button.setAttribute("aria-current", Number(button.dataset.choose) === rendering.phrasing);
    }
    history.replaceState(null, "", `#${new URLSearchParams(choice)}`);
  }

  move(place, isPlaying) {
    const clock = (seconds) =>
      `${Math.floor(seconds / 60)}:${`${Math.floor(seconds % 60)}`.padStart(2, "0")}`;
    const bar = `Bar ${this.#piece.barNameAt(place)}`;
    const time = `${clock(this.#player.seconds)} / ${clock(this.#piece.rendering.seconds.at(-1))}`;
    for (const [id, text] of Object.entries({ bar, time })) {
      if (byId(id).textContent !== text) byId(id).textContent = text;
    }
    byId("place").value = place;
    byId("place").setAttribute("aria-valuetext", bar);
    byId("play").classList.toggle("is-playing", isPlaying);
    byId("play").setAttribute("aria-label", isPlaying ? "Pause" : "Play");
  }

  #inputs(name) {
    return [...this.#form.querySelectorAll(`[type=radio][name=${name}]`)];
  }

  #values(name) {
    return this.#inputs(name).map((input) => input.value);
  }

  #cycle(name) {
    const values = this.#values(name);
    const next = (values.indexOf(this.#piece.choice[name]) + 1) % values.length;
    this.#piece.choose({ [name]: values[next] });
  }

  /** Going back from within a bar or a note leads to its start, unless that has just passed. */
  #step(places, direction) {
    const player = this.#player;
    const { positions, rendering } = this.#piece;
    const grace = player.isPlaying ? 0.5 : 0;
    const before = interpolate(player.seconds - grace, rendering.seconds, positions) - EARLY;
    const next = places[indexAt(places, player.place + EARLY) + 1] ?? player.place;
    player.seek(direction > 0 ? next : places[indexAt(places, before)]);
  }

  #choosePhrasing(phrasing) {
    const { origins } = this.#piece.renderings.find((each) => each.phrasing === phrasing);
    const [tree, alg] = origins.find(([label]) => label === this.#piece.choice.tree) ?? origins[0];
    this.#piece.choose(alg ? { tree, alg } : { tree });
  }
}
