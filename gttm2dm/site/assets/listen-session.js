// The votes, kept in the browser. They outlast a reload, a change of listener and a new build.
"use strict";

class Session {
  #storageKey = `gttm2dm-votes-${location.pathname}`;
  #pairs;
  /** Each vote is a row of the CSV file, with the `key` of its pair. */
  votes = [];
  /** The listener at work: { listener, seed, kinds, length }, or null. */
  sitting = null;
  isKept = true;

  constructor(pairs, onChange) {
    this.#pairs = pairs;
    this.#load();
    // Without this, two tabs would overwrite each other's votes.
    addEventListener("storage", (event) => {
      if (event.key !== this.#storageKey) return;
      this.#load();
      onChange();
    });
  }

  /** A listener who gives a name again goes on where they stopped. */
  start(name, kinds, length) {
    const seed = crypto.getRandomValues(new Uint32Array(1))[0].toString(16).padStart(8, "0");
    this.sitting = { listener: name.trim() || `listener-${seed}`, seed, kinds, length };
    this.#save();
  }

  /** Return the next pair, if any, and how far the listener has come. */
  get progress() {
    const { listener, seed, kinds, length } = this.sitting;
    const voted = new Set(this.votes.filter((v) => v.listener === listener).map((v) => v.key));
    const open = this.#pairs.filter((pair) => kinds.includes(pair.kind) && !voted.has(pair.key));
    const done = this.votes.filter((vote) => vote.seed === seed).length;
    const total = Math.min(done + open.length, length || Infinity);
    return { done, total, pair: done < total ? shuffled(open, seed)[0] : null };
  }

  vote({ piece, takes, key }, choice) {
    const { listener, seed } = this.sitting;
    const vote = { listener, seed, key, piece: piece.name, choice };
    SIDES.forEach((side, index) => {
      for (const name of LABELS) vote[`${side}_${name}`] = takes[index][name];
    });
    this.votes.push(vote);
    this.#save();
  }

  undo() {
    this.votes.pop();
    this.#save();
  }

  end({ erase = false } = {}) {
    this.sitting = null;
    if (erase) this.votes = [];
    this.#save();
  }

  /** The apostrophe keeps a spreadsheet from running a name as a formula. */
  csv(columns) {
    const cell = (text) => `"${text.replace(/^[=+\-@]/, "'$&").replaceAll('"', '""')}"`;
    const rows = this.votes.map((vote) => columns.map((column) => cell(vote[column])));
    return [columns, ...rows].map((row) => `${row.join(",")}\n`).join("");
  }

  #load() {
    try {
      const kept = JSON.parse(localStorage.getItem(this.#storageKey));
      [this.votes, this.sitting] = [kept?.votes ?? [], kept?.sitting ?? null];
    } catch {
      this.isKept = false;
    }
  }

  #save() {
    try {
      const { votes, sitting } = this;
      localStorage.setItem(this.#storageKey, JSON.stringify({ votes, sitting }));
      this.isKept = true;
    } catch {
      this.isKept = false;
    }
  }
}
