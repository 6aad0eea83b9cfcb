// The controls: transport, the choice of variant, keys, and what names or saves the variant.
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
    const known = asked.filter(([name, value]) => name in this.#piece.choice && this.#values(name).includes(value));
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
    this.#describe();
    this.#offerFiles();
  }

  move(place, isPlaying) {
    const clock = (seconds) => `${Math.floor(seconds / 60)}:${`${Math.floor(seconds % 60)}`.padStart(2, "0")}`;
    const bar = `Bar ${this.#piece.barNameAt(place)}`;
    const time = `${clock(this.#player.seconds)} / ${clock(this.#piece.rendering.seconds.at(-1))}`;
    for (const [id, text] of [["bar", bar], ["time", time]]) {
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
    const justNow = interpolate(player.seconds - 0.5, rendering.seconds, positions);
    const from = direction > 0 ? player.place + EARLY : player.isPlaying ? justNow : player.place - EARLY;
    player.seek(places[indexAt(places, from) + (direction > 0 ? 1 : 0)] ?? player.place);
  }

  #choosePhrasing(phrasing) {
    const { origins } = this.#piece.renderings.find((each) => each.phrasing === phrasing);
    const [tree, alg] = origins.find(([label]) => label === this.#piece.choice.tree) ?? origins[0];
    this.#piece.choose(alg ? { tree, alg } : { tree });
  }

  #describe() {
    const piece = this.#piece;
    const { variant, rendering, phrases } = piece;
    if (variant.palette === FLAT) {
      byId("variant").replaceChildren(html("b", {}, "Flat"), " The written marks alone, without phrases.");
      return;
    }
    const levels = new Set(phrases.map(([, , level]) => level)).size;
    const others = piece.variants.filter((each) => each !== variant && each.palette === variant.palette);
    const twins = others.filter((each) => each.rendering === rendering);
    const alike = others.filter((each) => !twins.includes(each) && each.rendering.audio === rendering.audio);
    const tag = (text, variants) =>
      variants.length ? html("span", { class: "same" }, `${text} ${this.#list(variants)}`) : "";
    byId("variant").replaceChildren(
      html("b", {}, piece.nameOf(variant)),
      phrases.length ? ` ${counted(phrases.length, "phrase")} on ${counted(levels, "level")}. ` : " No phrases. ",
      tag("Same phrases as", twins),
      " ",
      tag("Sounds the same as", alike),
    );
  }

  #list(variants) {
    const trees = [...new Set(variants.map(({ tree }) => tree))];
    const named = trees.map((tree) => {
      const alg = variants.filter((each) => each.tree === tree).map((each) => each.alg).join(", ");
      return tree === this.#piece.choice.tree ? `Alg.${alg}` : this.#piece.nameOf({ tree, alg });
    });
    return named.join("; ");
  }

  #offerFiles() {
    const { slug, phrasings, rendering } = this.#piece;
    const phrasing = phrasings[rendering.phrasing];
    const special = { audio: rendering.audio, pdf: phrasing ? `${phrasing.stem}.pdf` : null };
    for (const link of document.querySelectorAll("[data-file]")) {
      const kind = link.dataset.file;
      const name = kind in special ? special[kind] : `${rendering.stem}.${kind}`;
      link.hidden = !name;
      if (name) Object.assign(link, { href: name, download: `${slug}-${name}` });
    }
    const remarks = rendering.export_remarks.map((remark) => html("li", {}, remark));
    byId("export-remarks").querySelector("ul").replaceChildren(...remarks);
    byId("export-remarks").hidden = !remarks.length;
  }
}
