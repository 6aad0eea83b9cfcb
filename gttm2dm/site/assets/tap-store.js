// The session of takes, kept in the browser's storage so that a reload loses nothing.
"use strict";

class Store {
  #key;
  #onChange;
  #history = [];
  /** False once the browser has refused to keep the session. */
  isKept = true;

  constructor(recordingKey, onChange) {
    this.#key = `gttm2dm-takes-${recordingKey}`;
    this.#onChange = onChange;
    this.session = this.#load();
    // Follow another tab that taps the same recording, or one of the two would overwrite the other.
    addEventListener("storage", (event) => {
      if (event.key !== this.#key || event.newValue === null) return;
      this.session = this.#load();
      this.#history = [];
      onChange();
    });
  }

  get canUndo() {
    return this.#history.length > 0;
  }

  /** Apply `edit` to the session. An edit that `continues` the last one is undone with it. */
  change(edit, { continues = false } = {}) {
    if (!continues) this.#history.push(JSON.stringify(this.session));
    edit(this.session);
    this.#save();
  }

  undo() {
    this.session = JSON.parse(this.#history.pop());
    this.#save();
  }

  #load() {
    let stored = null;
    try {
      stored = JSON.parse(localStorage.getItem(this.#key));
    } catch {
      this.isKept = false;
    }
    return stored ?? { takes: [], rulings: [] };
  }

  #save() {
    try {
      localStorage.setItem(this.#key, JSON.stringify(this.session));
    } catch {
      this.isKept = false;
    }
    this.#onChange();
  }
}
