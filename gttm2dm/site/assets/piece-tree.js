// The tree, drawn as Lerdahl and Jackendoff do: a head's branch runs straight on, and the other
// ends on it. What does not fit the width is folded into triangles, which open on a click.
"use strict";

class TreeView {
  static #NOTE_WIDTH = 16;
  static #FOLD_WIDTH = 58;
  static #PADDING = 14;
  static #LEAST_WIDTH = 200;
  static #TALLEST = 360;

  #piece;
  #player;
  #picture = null;
  #onsets = [];
  #path = [0];
  #tips = [];
  #lit = null;

  constructor(piece, player) {
    [this.#piece, this.#player] = [piece, player];
  }

  draw() {
    const { title, origin, picture } = this.#piece.trees[this.#piece.choice.tree];
    byId("tree-section").hidden = !picture;
    if (picture !== this.#picture) [this.#picture, this.#path] = [picture, [0]];
    this.#tips = [];
    if (!picture) return;
    this.#onsets = picture.notes.map(([onset]) => onset);
    byId("tree-heading").textContent = `Tree: ${title}`;
    byId("tree-origin").textContent = `This tree was ${origin}.`;
    const width = Math.max(byId("tree").clientWidth, TreeView.#LEAST_WIDTH);
    const root = this.#unfold(this.#path.at(-1), width - 2 * TreeView.#PADDING);
    const rise = Math.min(42, TreeView.#TALLEST / Math.max(root.rank, 1));
    const ground = 12 + rise * (root.rank + 0.6);
    const marks = this.#branches(root, { x: width / 2, y: 12 }, (rank) => ground - rise * rank);
    const tips = this.#tips.map((tip, index) => this.#tip(tip, this.#tips[index - 1], ground));
    const frame = { width, height: ground + 46, role: "group", "aria-label": `The ${title} tree` };
    byId("tree").replaceChildren(svg("svg", frame, tips, marks));
    this.#drawPath();
  }

  move(place) {
    if (!this.#picture) return;
    const note = indexAt(this.#onsets, place + EARLY);
    const isUnderway = place > 0 || this.#player.isPlaying;
    const lit = this.#tips.find(
      (tip) => isUnderway && tip.first <= note && note <= tip.last,
    )?.element;
    if (lit === this.#lit) return;
    this.#lit?.classList.remove("is-sounding");
    lit?.classList.add("is-sounding");
    this.#lit = lit;
  }

  #node(index) {
    const [first, last, head, ...children] = this.#picture.nodes[index];
    return { index, first, last, head, children, branches: [], rank: 0 };
  }

  /** Open the largest subtrees first, for as long as there is room, and space the tips out. */
  #unfold(index, room) {
    const size = (node) => node.last - node.first + 1;
    const need = (node) => Math.min(size(node) * TreeView.#NOTE_WIDTH, TreeView.#FOLD_WIDTH);
    const root = this.#node(index);
    const [opened, waiting] = [[], [root]];
    let used = need(root);
    while (waiting.length) {
      const node = waiting.sort((a, b) => size(a) - size(b)).pop();
      const branches = node.children.map((child) => this.#node(child));
      const more = branches.reduce((sum, branch) => sum + need(branch), -need(node));
      if (branches.length && (more <= 0 || used + more <= room)) {
        used += more;
        node.branches = branches;
        opened.push(node);
        waiting.push(...branches);
      } else {
        this.#tips.push(node);
      }
    }
    let left = TreeView.#PADDING;
    for (const tip of this.#tips.sort((a, b) => a.first - b.first)) {
      tip.width = (need(tip) * room) / used;
      tip.x = left + tip.width / 2;
      tip.rank = tip.children.length ? 1 : 0;
      left += tip.width;
    }
    for (const node of opened.reverse()) {
      node.rank = 1 + Math.max(...node.branches.map((branch) => branch.rank));
    }
    return root;
  }

  /** Draw the line from the tip that heads `node` up to `end`, and all that hangs from it. */
  #branches(node, end, y) {
    const spine = [node];
    while (spine.at(-1).branches.length) spine.push(spine.at(-1).branches[0]);
    const foot = { x: spine.at(-1).x, y: y(spine.at(-1).rank) };
    const lines = [svg("path", { d: `M${foot.x} ${foot.y}L${end.x} ${end.y}`, class: "branch" })];
    const badges = [];
    for (const each of spine) {
      const share = (foot.y - y(each.rank)) / (foot.y - end.y || 1);
      const joint = { x: foot.x + share * (end.x - foot.x), y: y(each.rank) };
      if (each.branches.length) lines.push(...this.#branches(each.branches[1], joint, y));
      const level = this.#levelOf(each);
      if (level) badges.push(this.#piece.badge(joint.x, joint.y, level));
    }
    spine.at(-1).top = foot.y;
    return [...lines, ...badges];
  }

  /** Return the level of the phrase that has just this subtree's notes, if there is one. */
  #levelOf({ first, last }) {
    const onset = (note) => this.#onsets[note] ?? Infinity;
    const fits = ([start, end]) =>
      Math.abs(start - onset(first)) < EARLY && end > onset(last) && end <= onset(last + 1) + EARLY;
    return this.#piece.phrases.find(fits)?.[2];
  }

  #bars({ first, last }) {
    const [from, to] = [first, last].map((note) => this.#piece.barNameAt(this.#onsets[note]));
    return from === to ? from : `${from}–${to}`;
  }

  #tip(tip, previous, ground) {
    const { x, width, top } = tip;
    const [onset, name] = this.#picture.notes[tip.first];
    const target = svg("rect", {
      x: x - width / 2,
      y: top,
      width,
      height: ground + 24 - top,
      rx: 4,
    });
    const text = (content, y, className = "") => svg("text", { x, y, class: className }, content);
    if (!tip.children.length) {
      const letter = name
        .replace(/-?\d+$/, "")
        .replaceAll("#", "♯")
        .replaceAll("b", "♭");
      const bar = this.#bars(tip);
      const isNewBar =
        !previous || this.#bars({ first: previous.last, last: previous.last }) !== bar;
      const number = isNewBar ? text(bar, ground + 36, "axis") : [];
      tip.element = svg("g", { class: "tip" }, target, text(letter, ground + 16), number);
      tip.element.addEventListener("click", () => this.#player.seek(onset));
      return tip.element;
    }
    const reach = width / 2 - 4;
    tip.element = svg(
      "g",
      { class: "tip", role: "button", tabindex: 0, "aria-label": `Open bars ${this.#bars(tip)}` },
      target,
      svg("path", { d: `M${x} ${top}L${x + reach} ${ground}H${x - reach}z`, class: "fold" }),
      text(this.#bars(tip), ground + 16, "axis"),
    );
    const open = () => this.#goTo([...this.#path, tip.index]);
    tip.element.addEventListener("click", open);
    tip.element.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      open();
    });
    return tip.element;
  }

  #goTo(path) {
    this.#path = path;
    this.draw();
    this.move(this.#player.place);
    byId("tree-path").querySelector("[aria-current]").focus({ preventScroll: true });
  }

  #drawPath() {
    const buttons = this.#path.map((index, depth) => {
      const name = depth ? `Bars ${this.#bars(this.#node(index))}` : "Whole piece";
      const button = html("button", { type: "button" }, name);
      button.addEventListener("click", () => this.#goTo(this.#path.slice(0, depth + 1)));
      return button;
    });
    buttons.at(-1).setAttribute("aria-current", "true");
    const isFolded = this.#tips.some((tip) => tip.children.length);
    const advice = isFolded
      ? [html("span", { class: "muted" }, "Click a triangle to open its bars.")]
      : [];
    byId("tree-path").replaceChildren(...buttons, ...advice);
    byId("tree-path").hidden = !isFolded && buttons.length === 1;
  }
}
