// The lists of takes and of flags. `actions` says what their controls do.
"use strict";

const MOST_FLAGS_LISTED = 8;

const byId = (id) => document.getElementById(id);
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
const newRow = (template) => byId(template).content.firstElementChild.cloneNode(true);

/** Replace a list's rows. The keyboard's focus stays in its place, or falls to the heading. */
function refill(name, rows) {
  const list = byId(name);
  const controls = () => [...list.querySelectorAll("button, input")];
  const focused = controls().indexOf(document.activeElement);
  list.replaceChildren(...rows);
  byId(`no-${name}`).hidden = rows.length > 0;
  if (focused >= 0) (controls()[focused] ?? byId(`${name}-heading`)).focus({ preventScroll: true });
}

function listTakes(takes, chosen, actions) {
  const rows = takes.map((take) => {
    const row = newRow("take-row");
    const [choose, use, remove] = row.querySelectorAll("input, button");
    row.querySelector("span").textContent =
      `Take ${take.number}: ${counted(take.taps.length, "tap")}`;
    Object.assign(choose, { checked: take === chosen, onchange: () => actions.choose(take) });
    Object.assign(use, { checked: take.used, onchange: () => actions.use(take, use.checked) });
    remove.onclick = () => actions.deleteTake(take);
    use.ariaLabel = `Use take ${take.number} in the average`;
    remove.ariaLabel = `Delete take ${take.number}`;
    return row;
  });
  refill("takes", rows);
}

function describeFlag({ kind, take, times, outvoted }) {
  const fault = kind === "missed" ? `missed ${counted(times.length, "tap")}` : "doubled a tap";
  const verdict = outvoted ? fault : `may have ${fault}`;
  return `${formatTime(times[0], 1)} · Take ${take.number} ${verdict}`;
}

function listFlags(flags, actions) {
  const rows = flags.slice(0, MOST_FLAGS_LISTED).map((flag) => {
    const row = newRow("flag-row");
    row.querySelector(".name").textContent = describeFlag(flag);
    row.querySelector(".mend").textContent = flag.kind === "missed" ? "Add" : "Remove";
    for (const button of row.querySelectorAll("button")) {
      button.onclick = () => actions[button.className](flag);
      button.ariaLabel = `${button.textContent}: ${describeFlag(flag)}`;
    }
    return row;
  });
  refill("flags", rows);
  byId("more-flags").hidden = rows.length === flags.length;
  byId("more-flags").textContent = `And ${flags.length - rows.length} more.`;
  byId("mend-all").hidden = !flags.some((flag) => flag.outvoted);
}

function summarise({ beats, flags }, takeCount, scoreBeatCount) {
  if (!beats.length) return "No beats yet.";
  const doubts = flags.filter((flag) => !flag.outvoted).length;
  return [
    `${counted(beats.length, "beat")} from ${counted(takeCount, "take")}.`,
    scoreBeatCount ? `The score has ${scoreBeatCount}.` : "",
    doubts ? `${counted(doubts, "place")} still to check.` : "",
  ]
    .filter(Boolean)
    .join(" ");
}
