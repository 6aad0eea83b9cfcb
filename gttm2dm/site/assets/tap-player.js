// Playing the recording, with a click on each beat if that is wanted.
"use strict";

const CLICK_HZ = 1600;
const CLICK_SECONDS = 0.03;
const CLICK_LOOKAHEAD_SECONDS = 0.15;

function decodeBase64(text) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let index = 0; index < letters.length; index++) bytes[index] = letters.charCodeAt(index);
  return bytes;
}

class Player {
  #audio;
  #leadIn;
  #clicker = null;
  #clickedUntil = 0;
  #stopAt = Infinity;

  constructor(audio, mp3, leadIn) {
    this.#audio = audio;
    this.#leadIn = leadIn;
    audio.src = URL.createObjectURL(new Blob([mp3], { type: "audio/mpeg" }));
  }

  /** Seconds in the original recording: below 0 during the silence that leads in. */
  get time() {
    return this.#audio.currentTime - this.#leadIn;
  }

  /** The place in the recording at the moment of an input event, which may have had to wait. */
  timeOf(event) {
    const waited = (performance.now() - event.timeStamp) / 1000;
    return this.time - waited * this.#audio.playbackRate;
  }

  seek(time) {
    this.#audio.currentTime = Math.max(time + this.#leadIn, 0);
    this.#clickedUntil = time;
    this.#stopAt = Infinity;
  }

  play({ until = Infinity } = {}) {
    this.#stopAt = until;
    this.#clickedUntil = -Infinity;
    this.#clicker ??= new AudioContext(); // Browsers allow one only after a user's gesture.
    // A pause before the sound starts rejects the promise; a real fault fires the event `error`.
    this.#audio.play().catch(() => {});
  }

  /** Call this often during playback. It sounds those of `clickTimes` that are nearly due. */
  advance(clickTimes) {
    const [now, { playbackRate, paused }] = [this.time, this.#audio];
    if (paused || !this.#clicker) return;
    if (now >= this.#stopAt) this.#audio.pause();
    const from = Math.max(this.#clickedUntil, now - CLICK_SECONDS);
    this.#clickedUntil = Math.max(from, now + CLICK_LOOKAHEAD_SECONDS);
    const due = clickTimes.slice(
      countBefore(clickTimes, from),
      countBefore(clickTimes, this.#clickedUntil),
    );
    for (const time of due) this.#click((time - now) / playbackRate);
  }

  #click(secondsFromNow) {
    const context = this.#clicker;
    const start = context.currentTime + Math.max(secondsFromNow - (context.outputLatency ?? 0), 0);
    const tone = new OscillatorNode(context, { frequency: CLICK_HZ });
    const fade = new GainNode(context);
    fade.gain.setValueAtTime(0.4, start).exponentialRampToValueAtTime(0.01, start + CLICK_SECONDS);
    tone.connect(fade).connect(context.destination);
    tone.start(start);
    tone.stop(start + CLICK_SECONDS);
  }
}
