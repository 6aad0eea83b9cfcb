// Drawing the piano roll, the waveform and the tempo on one axis of time.
// A scene is { time, start, span, beats, takes, chosen, flags }; all times are in seconds.
"use strict";

const RULER_PIXELS = 20;
const LABEL_PIXELS = 22;
const RULER_STEPS_SECONDS = [1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600];

function formatTime(seconds, decimals = 0) {
  const rounded = Number(Math.max(seconds, 0).toFixed(decimals));
  const rest = (rounded % 60).toFixed(decimals);
  return `${Math.floor(rounded / 60)}:${rest < 10 ? "0" : ""}${rest}`;
}

/** A cleared canvas with the page's colours, on which x is a time. */
class Sheet {
  constructor(canvas, start, span) {
    [this.width, this.height] = [canvas.clientWidth, canvas.clientHeight];
    [this.start, this.end] = [start, start + span];
    canvas.width = Math.round(this.width * devicePixelRatio);
    canvas.height = Math.round(this.height * devicePixelRatio);
    this.style = getComputedStyle(canvas);
    this.context = canvas.getContext("2d");
    this.context.scale(devicePixelRatio, devicePixelRatio);
    this.context.font = `12px ${this.style.fontFamily}`;
  }

  x(time) {
    return ((time - this.start) / (this.end - this.start)) * this.width;
  }

  /** Those of `times` that are in view, and two more on each side for lines to run to. */
  visible(times) {
    return times.slice(
      Math.max(countBefore(times, this.start) - 2, 0),
      countBefore(times, this.end) + 2,
    );
  }

  use(colour, opacity = 1) {
    this.context.fillStyle = this.context.strokeStyle = this.style.getPropertyValue(`--${colour}`);
    this.context.globalAlpha = opacity;
  }

  upright(time, top, height, width = 1) {
    this.context.fillRect(Math.round(this.x(time) - width / 2), top, width, height);
  }

  /** Write on a patch of the background, so that lines do not run through the letters. */
  label(text, x, y) {
    this.use("surface", 0.85);
    this.context.fillRect(x - 3, y - 12, this.context.measureText(text).width + 6, 16);
    this.use("muted");
    this.context.fillText(text, x, y);
  }
}

class Chart {
  constructor(canvas, overview, { peaks, peaksPerSecond, audible, roll }) {
    Object.assign(this, { canvas, overview, peaksPerSecond, audible, roll });
    this.peaks = decodeBase64(peaks);
    this.duration = this.peaks.length / peaksPerSecond;
    const pitches = sorted(new Set(roll?.notes.map(([, , pitch]) => pitch)));
    [this.lowest, this.highest] = [pitches[0], pitches.at(-1)];
  }

  draw(scene) {
    const sheet = new Sheet(this.canvas, scene.start, scene.span);
    const lanes = [
      ...(this.roll ? [[this.#drawRoll, 3, "Score"]] : []),
      [this.#drawSound, 2.4, scene.chosen ? `Take ${scene.chosen.number}` : "Sound"],
      [this.#drawTempo, 3, "Tempo"],
    ];
    const bottom = sheet.height - RULER_PIXELS;
    const pixelsPerShare = bottom / lanes.reduce((sum, [, share]) => sum + share, 0);
    let top = 0;
    this.#drawFlags(sheet, scene, bottom, 12, 0.16);
    for (const [drawLane, share, name] of lanes) {
      const height = Math.round(share * pixelsPerShare);
      drawLane.call(this, sheet, scene, top, height);
      sheet.label(name, 8, top + 16);
      top += height;
      sheet.use("rule");
      sheet.context.fillRect(0, top, sheet.width, 1);
    }
    this.#drawRuler(sheet, bottom);
    sheet.use("ink");
    sheet.upright(scene.time, 0, bottom, 2);
    this.#drawOverview(scene);
  }

  #drawOverview(scene) {
    const sheet = new Sheet(this.overview, 0, this.duration);
    sheet.use("accent-soft");
    sheet.context.fillRect(sheet.x(scene.start), 0, sheet.x(scene.span), sheet.height);
    this.#drawWaveform(sheet, sheet.height / 2, sheet.height / 2 - 4);
    this.#drawFlags(sheet, scene, sheet.height, 2, 1);
    sheet.use("ink");
    sheet.upright(scene.time, 0, sheet.height, 2);
  }

  #drawFlags(sheet, scene, height, width, opacity) {
    sheet.use("alert", opacity);
    for (const time of scene.flags.flatMap((flag) => flag.times))
      sheet.upright(time, 0, height, width);
  }

  #drawWaveform(sheet, middle, reach) {
    const perPixel = ((sheet.end - sheet.start) * this.peaksPerSecond) / sheet.width;
    // Columns are fixed to the recording, so that the outline does not shimmer as it scrolls.
    const firstColumn = Math.floor((sheet.start * this.peaksPerSecond) / perPixel);
    sheet.use("edge", 0.7);
    for (let x = 0; x < sheet.width; x++) {
      const from = (firstColumn + x) * perPixel;
      let peak = 0;
      for (let index = Math.floor(from); index < from + perPixel; index++) {
        peak = Math.max(peak, this.peaks[index] ?? 0);
      }
      const half = Math.max(reach * (peak / 255) ** 0.7, 0.5); // The power lifts soft passages.
      sheet.context.fillRect(x, middle - half, 1, 2 * half);
    }
  }

  #drawSound(sheet, scene, top, height) {
    this.#drawWaveform(sheet, top + height / 2, height / 2 - 6);
    const taps = sheet.visible(scene.chosen?.taps ?? []);
    const isCrowded = taps.length > sheet.width / 8;
    sheet.use("accent");
    for (const tap of taps) {
      if (isCrowded) sheet.upright(tap, top + height - 6, 6);
      else sheet.upright(tap, top + 1, height - 1, 2);
    }
  }

  /** The tempo at a beat is the inverse of the gap before it, as in Chuan and Chew (2007). */
  #drawTempo(sheet, scene, top, height) {
    const lead = scene.beats.length > 1 ? scene.beats : (scene.chosen?.taps ?? []);
    const gaps = sorted(gapsOf(lead));
    if (!gaps.length) return;
    // The scale ignores the extremes, which may be slips; they are drawn at its edge.
    const skipped = Math.floor(gaps.length / 40);
    const low = 10 * Math.floor((0.9 * 60) / gaps.at(-1 - skipped) / 10);
    const high = 10 * Math.ceil((1.1 * 60) / Math.max(gaps[skipped], median(gaps) / 2) / 10);
    const y = (tempo) =>
      top + height - 8 - clamp((tempo - low) / (high - low), 0, 1) * (height - 16);
    const curve = (times, width) => {
      const { context } = sheet;
      const points = gapsOf(times).map((gap, index) => [sheet.x(times[index + 1]), y(60 / gap)]);
      context.beginPath();
      for (const point of points) context.lineTo(...point);
      Object.assign(context, { lineWidth: width, lineJoin: "round" });
      context.stroke();
    };
    sheet.use("edge", 0.6);
    for (const take of scene.takes) if (take.used) curve(sheet.visible(take.taps), 1);
    sheet.use("accent");
    curve(sheet.visible(scene.beats), 2);
    for (const [tempo, baseline] of [
      [high, top + 16],
      [low, top + height - 5],
    ]) {
      const text = `${tempo} bpm`;
      sheet.label(text, sheet.width - sheet.context.measureText(text).width - 8, baseline);
    }
  }

  /** Return the time of a place in the score. Beyond the tapped beats, it is a guess. */
  #scoreClock(beats) {
    const [onset, end] = this.audible;
    const evenGap = (end - onset) / (this.roll.beatCount + 1);
    const known = beats.length ? beats : [onset];
    const gapAt = (time) => (known.length > 2 ? usualGap(known, time) : evenGap);
    const [gapBefore, gapAfter] = [gapAt(known[0]), gapAt(known.at(-1))];
    return (beat) => {
      const index = clamp(Math.floor(beat), 0, known.length - 1);
      const gap = beat < 0 ? gapBefore : known[index + 1] - known[index] || gapAfter;
      return known[index] + (beat - index) * gap;
    };
  }

  #drawRoll(sheet, scene, top, height) {
    const timeOf = this.#scoreClock(scene.beats);
    let freeFrom = 50; // Bar numbers keep clear of the lane's name and of each other.
    for (const [beat, number] of this.roll.bars) {
      const x = Math.round(sheet.x(timeOf(beat)));
      if (x < freeFrom || x > sheet.width) continue;
      sheet.use("rule");
      sheet.context.fillRect(x, top, 1, height);
      sheet.label(number, x + 5, top + 16);
      freeFrom = x + 32;
    }
    const step = (height - LABEL_PIXELS - 8) / Math.max(this.highest - this.lowest, 12);
    for (const [onset, end, pitch] of this.roll.notes) {
      const [from, to] = [timeOf(onset), timeOf(end)];
      if (to < sheet.start || from > sheet.end) continue;
      const isSounding = from <= scene.time && scene.time < to;
      sheet.use(
        isSounding ? "accent" : "ink",
        isSounding || onset < scene.beats.length ? 0.9 : 0.35,
      );
      const y = top + LABEL_PIXELS + (this.highest - pitch) * step;
      sheet.context.fillRect(
        sheet.x(from),
        y,
        Math.max(sheet.x(to) - sheet.x(from) - 1.5, 1),
        clamp(step, 2.5, 5),
      );
    }
  }

  #drawRuler(sheet, top) {
    const step =
      RULER_STEPS_SECONDS.find((seconds) => sheet.x(sheet.start + seconds) >= 60) ?? 7200;
    sheet.use("muted");
    for (
      let time = Math.ceil(Math.max(sheet.start, 0) / step) * step;
      time < sheet.end;
      time += step
    ) {
      sheet.upright(time, top, 5);
      sheet.context.fillText(formatTime(time), sheet.x(time) + 4, top + 15);
    }
  }
}
