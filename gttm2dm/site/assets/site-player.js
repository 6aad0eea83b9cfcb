// Plays one recording of a piece at a time, and keeps the place in the score when it changes.
"use strict";

class Player extends EventTarget {
  #audios = new Map();
  #audio = null;
  #timing = null;
  #place = 0;
  #frame = 0;
  isPlaying = false;

  /** Dispatches "move" as the place changes, and "toggle" as it starts or stops. */
  constructor(notice) {
    super();
    this.notice = notice;
  }

  /** The place in the score, in the unit of `places`. */
  get place() {
    const audio = this.#audio;
    if (this.isPlaying && audio.readyState >= audio.HAVE_CURRENT_DATA && !audio.seeking) {
      const { places, seconds } = this.#timing;
      this.#place = Math.max(this.#place, interpolate(audio.currentTime, seconds, places));
    }
    return this.#place;
  }

  get seconds() {
    return interpolate(this.place, this.#timing.places, this.#timing.seconds);
  }

  get audio() {
    return this.#audio;
  }

  /** Go on in another recording, which reaches `places` at `seconds`. */
  load(url, places, seconds) {
    this.#place = this.place;
    const audio = this.#audioFor(url);
    this.#timing = { places, seconds };
    if (audio === this.#audio) return;
    const previous = this.#audio;
    this.#audio = audio;
    this.notice.hidden = true;
    previous?.pause();
    if (this.isPlaying) this.#sound();
  }

  seek(place) {
    this.#place = clamp(place, 0, this.#timing.places.at(-1));
    if (this.isPlaying) this.#sound();
    this.dispatchEvent(new Event("move"));
  }

  toggle(play = !this.isPlaying) {
    this.#place = this.place;
    this.isPlaying = play;
    cancelAnimationFrame(this.#frame);
    if (play) {
      if (this.#place >= this.#timing.places.at(-1)) this.#place = 0;
      this.#sound();
      this.#follow();
    } else {
      this.#audio?.pause();
    }
    this.dispatchEvent(new Event("toggle"));
  }

  #sound() {
    const audio = this.#audio;
    audio.currentTime = interpolate(this.#place, this.#timing.places, this.#timing.seconds);
    audio.play().catch((error) => {
      // A switch or a pause interrupts the start, which is no fault.
      if (error.name !== "AbortError" && audio === this.#audio) this.#fail();
    });
  }

  #follow() {
    this.#frame = requestAnimationFrame(() => this.#follow());
    this.dispatchEvent(new Event("move"));
  }

  #fail() {
    this.toggle(false);
    this.notice.hidden = false;
    this.notice.textContent =
      "The audio cannot be played. Either its file is missing, or this browser does not know " +
      "the format: build the site again with --audio mp3.";
  }

  #audioFor(url) {
    if (!this.#audios.has(url)) {
      const audio = new Audio(url);
      // Media keys and the system act on the element, not on this class.
      const mirror = () => {
        if (audio !== this.#audio || audio.paused !== this.isPlaying) return;
        this.toggle(!audio.paused);
        if (audio.ended) this.seek(0);
      };
      for (const name of ["play", "pause"]) audio.addEventListener(name, mirror);
      this.#audios.set(url, audio);
    }
    return this.#audios.get(url);
  }
}
