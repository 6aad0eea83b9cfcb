// Averaging takes, and finding the taps that were missed or doubled. All times are seconds in the
// recording, in rising order. A session is { takes: [{ number, taps, used }], rulings }, where a
// ruling { time, isBeat } is the user's answer to a flag.
"use strict";

// These are multiples of the usual gap between taps at that place.
const SAME_BEAT = 0.4; // Taps of two takes that are closer than this mean the same beat.
const ROOM_FOR_A_BEAT = 1.4; // A beat needs more than this between its neighbours.
const MISSED = 1.7; // A gap longer than this has lost a tap.
const PAUSED = 5; // During a gap longer than this, a take has no say.

const NEIGHBOURING_GAPS = 4;
const BOUNCE_SECONDS = 0.12; // No finger means a second tap this soon.
const RULING_SECONDS = 0.08; // How far a beat may move and still be the one that was ruled on.

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const sorted = (values) => [...values].sort((a, b) => a - b);
const gapsOf = (times) => times.slice(1).map((time, index) => time - times[index]);
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

function median(values) {
  const ordered = sorted(values);
  return (ordered[(ordered.length - 1) >> 1] + ordered[ordered.length >> 1]) / 2;
}

/** The number of `times` that lie before `time`. */
function countBefore(times, time) {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (times[middle] < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

function nearestIndex(times, time) {
  const after = countBefore(times, time);
  return after === times.length || time - times[after - 1] < times[after] - time
    ? after - 1
    : after;
}

/** The median gap around `time`. One second stands in until there are two taps. */
function usualGap(times, time) {
  const after = countBefore(times, time);
  const near = times.slice(
    Math.max(after - NEIGHBOURING_GAPS - 1, 0),
    after + NEIGHBOURING_GAPS + 1,
  );
  return near.length < 2 ? 1 : median(gapsOf(near));
}

function hasSay(take, time) {
  const after = countBefore(take.taps, time);
  return take.taps[after] - take.taps[after - 1] <= PAUSED * usualGap(take.taps, time);
}

/** Group the taps that mean the same beat, as [{ time, taps: Map from take to its tap }]. */
function groupTaps(takes) {
  const groups = [];
  for (const take of takes) {
    const times = groups.map((group) => group.time);
    for (const tap of take.taps) {
      const index = nearestIndex(times, tap);
      const isMatch =
        Math.abs(times[index] - tap) < SAME_BEAT * usualGap(take.taps, tap) &&
        take.taps[nearestIndex(take.taps, times[index])] === tap;
      if (isMatch) groups[index].taps.set(take, tap);
      else groups.push({ taps: new Map([[take, tap]]) });
    }
    for (const group of groups) group.time = mean([...group.taps.values()]);
    groups.sort((a, b) => a.time - b.time);
  }
  return groups;
}

/** The user's ruling on whether there is a beat at `time`, if there is one. */
function ruling(session, time) {
  return session.rulings.findLast((each) => Math.abs(each.time - time) < RULING_SECONDS)?.isBeat;
}

/**
 * Average the takes that are in use. Returns { beats, flags }: the beats are groups of taps, and
 * a flag is { kind: "missed" | "doubled", take, times, outvoted }. Where takes disagree the
 * majority decides, and the rhythm breaks a tie; the average leaves out what was `outvoted`.
 */
function reconcile(session) {
  const takes = session.takes.filter((take) => take.used);
  const groups = groupTaps(takes);
  const [beats, flags] = [[], []];
  groups.forEach((group, index) => {
    const tapping = [...group.taps.keys()];
    const silent = takes.filter((take) => !group.taps.has(take) && hasSay(take, group.time));
    const room = (groups[index + 1]?.time ?? Infinity) - (beats.at(-1)?.time ?? -Infinity);
    const margin =
      tapping.length - silent.length ||
      room - ROOM_FOR_A_BEAT * usualGap(silent[0].taps, group.time);
    const isBeat = !silent.length || (ruling(session, group.time) ?? margin > 0);
    if (isBeat) beats.push(group);
    const [kind, atFault] = isBeat ? ["missed", silent] : ["doubled", tapping];
    flags.push(...atFault.map((take) => ({ kind, take, times: [group.time], outvoted: true })));
  });
  const isUnwitnessed = ({ take, times }) =>
    !takes.some((other) => other !== take && hasSay(other, times[0]));
  const isOpen = ({ kind, times }) => ruling(session, times[0]) !== (kind === "doubled");
  flags.push(...rhythmFlags(beats).filter(isUnwitnessed).filter(isOpen));
  return { beats, flags: flags.sort((a, b) => a.times[0] - b.times[0]) };
}

/** What the rhythm alone makes doubtful. It may be rubato, so the beats are left as they are. */
function rhythmFlags(beats) {
  const times = beats.map((beat) => beat.time);
  const flags = [];
  const flag = (kind, beat, at) =>
    flags.push({ kind, take: [...beat.taps.keys()][0], times: at, outvoted: false });
  if (times.length < NEIGHBOURING_GAPS) return flags;
  for (let index = 1; index < times.length; index++) {
    const [start, end] = [times[index - 1], times[index]];
    const [gap, usual] = [end - start, usualGap(times, end)];
    const extra = extraTap(times, index, usual);
    if (extra !== null && flags.at(-1)?.times[0] !== times[index - 1]) {
      flag("doubled", beats[extra], [times[extra]]);
    } else if (gap > MISSED * usual) {
      const parts = Math.round(gap / usual);
      const lost = Array.from({ length: parts - 1 }, (_, n) => start + ((n + 1) * gap) / parts);
      flag("missed", beats[index], lost);
    }
  }
  return flags;
}

/** Which end of the gap before `index` is a tap too many, or null if neither is. */
function extraTap(times, index, usual) {
  const roomAt = (at) => (times[at + 1] ?? Infinity) - (times[at - 1] ?? -Infinity);
  if (times[index] - times[index - 1] < Math.min(BOUNCE_SECONDS, SAME_BEAT * usual)) return index;
  const tighter = roomAt(index - 1) < roomAt(index) ? index - 1 : index;
  const isTightest = roomAt(tighter) <= Math.min(roomAt(tighter - 1), roomAt(tighter + 1));
  return isTightest && roomAt(tighter) < ROOM_FOR_A_BEAT * usual ? tighter : null;
}

function mend({ kind, take, times }) {
  if (kind === "missed") take.taps = sorted([...take.taps, ...times]);
  else take.taps.splice(nearestIndex(take.taps, times[0]), 1);
}

/** Let the take stand: there is no beat where it has no tap, and there is one where it has. */
function overrule(session, { kind, times }) {
  session.rulings.push({ time: times[0], isBeat: kind === "doubled" });
}

/** `old` with the stretch that `fresh` covers replaced by it. */
function punchIn(old, fresh) {
  const [first, last] = [fresh[0], fresh.at(-1)];
  const before = old.filter((tap) => tap < first - usualGap(old, first) / 2);
  const after = old.filter((tap) => tap > last + usualGap(old, last) / 2);
  return [...before, ...fresh, ...after];
}

/** The averaged times in the column `time`, and beside them each take's own. */
function beatsCsv(beats, takes) {
  const header = ["time", ...takes.map((take) => `take_${take.number}`)];
  const rows = beats.map((beat) =>
    [beat.time, ...takes.map((take) => beat.taps.get(take))].map((time) => time?.toFixed(3)),
  );
  return [header, ...rows].map((row) => row.join(",") + "\n").join("");
}
