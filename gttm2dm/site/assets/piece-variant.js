// Names the chosen variant and those that equal it, and offers its files.
"use strict";

class VariantView {
  #piece;

  constructor(piece) {
    this.#piece = piece;
  }

  draw() {
    this.#describe();
    this.#offerFiles();
  }

  #describe() {
    const piece = this.#piece;
    const { variant, rendering, phrases } = piece;
    if (variant.palette === FLAT) {
      byId("variant").replaceChildren(
        html("b", {}, "Flat"),
        " The written marks alone, without phrases.",
      );
      return;
    }
    const levels = new Set(phrases.map(([, , level]) => level)).size;
    const others = piece.variants.filter(
      (each) => each !== variant && each.palette === variant.palette,
    );
    const twins = others.filter((each) => each.rendering === rendering);
    const alike = others.filter(
      (each) => !twins.includes(each) && each.rendering.audio === rendering.audio,
    );
    const tag = (text, variants) =>
      variants.length ? html("span", { class: "same" }, `${text} ${this.#list(variants)}`) : "";
    byId("variant").replaceChildren(
      html("b", {}, piece.nameOf(variant)),
      phrases.length
        ? ` ${counted(phrases.length, "phrase")} on ${counted(levels, "level")}. `
        : " No phrases. ",
      tag("Same phrases as", twins),
      " ",
      tag("Sounds the same as", alike),
    );
  }

  #list(variants) {
    const trees = [...new Set(variants.map(({ tree }) => tree))];
    const named = trees.map((tree) => {
      const alg = variants
        .filter((each) => each.tree === tree)
        .map((each) => each.alg)
        .join(", ");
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
    const details = byId("export-remarks");
    details.querySelector("ul").replaceChildren(...remarks);
    details.hidden = !remarks.length;
  }
}
